package io.recsep.smt;

import org.apache.kafka.connect.connector.ConnectRecord;

/** Replaces a regex's matches inside lines, and keeps every byte outside them. */
public final class ReplaceText<R extends ConnectRecord<R>> extends ReplaceTransform<R> {
    public ReplaceText() {
        super(KeyOrValue.VALUE);
    }

    /** Does the same to the key. */
    public static final class Key<R extends ConnectRecord<R>> extends ReplaceTransform<R> {
        public Key() {
            super(KeyOrValue.KEY);
        }
    }

    /** Another name for {@link ReplaceText}, as Kafka's own transforms have. */
    public static final class Value<R extends ConnectRecord<R>> extends ReplaceTransform<R> {
        public Value() {
            super(KeyOrValue.VALUE);
        }
    }
}
