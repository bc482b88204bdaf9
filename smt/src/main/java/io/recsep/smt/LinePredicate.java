package io.recsep.smt;

import io.recsep.internal.format.MalformedRecordException;
import io.recsep.smt.internal.Release;
import java.io.IOException;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/** What the predicates share. None holds for a tombstone. */
abstract class LinePredicate<R extends ConnectRecord<R>> implements Predicate<R>, Versioned {
    abstract boolean holds(R record) throws IOException;

    @Override
    public boolean test(R record) {
        try {
            return record.value() != null && holds(record);
        } catch (IOException | MalformedRecordException e) {
            throw LineTransform.failure(this, record, e);
        }
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void close() {}
}
