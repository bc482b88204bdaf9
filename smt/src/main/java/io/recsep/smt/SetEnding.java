package io.recsep.smt;

import org.apache.kafka.connect.connector.ConnectRecord;

/** Gives every terminated line another ending. An unterminated last line stays so. */
public final class SetEnding<R extends ConnectRecord<R>> extends EndingTransform<R> {
    public SetEnding() {
        super(KeyOrValue.VALUE);
    }

    /** Does the same to the key. */
    public static final class Key<R extends ConnectRecord<R>> extends EndingTransform<R> {
        public Key() {
            super(KeyOrValue.KEY);
        }
    }

    /** Another name for {@link SetEnding}, as Kafka's own transforms have. */
    public static final class Value<R extends ConnectRecord<R>> extends EndingTransform<R> {
        public Value() {
            super(KeyOrValue.VALUE);
        }
    }
}
