package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.StoredOffset;
import io.recsep.connect.source.internal.emit.Acks;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of an offset that says what became of the records up to it. After a restart, this decides whether the file
 * may be cleaned up or has to be sent again (K2, K3).
 *
 * @param destination the {@link SourceSettings#destination} that they were sent to; empty in an offset of format 1
 * @param strict a refused record would have stopped the task, which is not so under {@code errors.tolerance=all}
 * @param scattered they are not in one partition in order
 * @param lastWritten where one of the latest records was written, or null if that is not known
 * @param hadRemoveTransform see {@link StoredOffset#hadRemoveTransform}
 */
record AckEvidence(
        String destination,
        boolean strict,
        boolean scattered,
        Acks.@Nullable Location lastWritten,
        boolean hadRemoveTransform) {
    static final AckEvidence UNKNOWN = new AckEvidence("", false, false, null, false);

    static AckEvidence beforeFirstRecord(SourceSettings settings) {
        return new AckEvidence(settings.destination, !settings.toleratesErrors, false, null, settings.removesLines);
    }

    static AckEvidence read(StoredOffset stored) {
        long partition = stored.number("partition");
        return new AckEvidence(
                stored.text("topic"),
                stored.flag("strict"),
                stored.flag("scattered"),
                partition < 0 ? null : new Acks.Location((int) partition, stored.number("offset")),
                stored.hadRemoveTransform());
    }

    void putInto(Map<String, Object> fields) {
        fields.put("topic", destination);
        fields.put("strict", strict);
        fields.put("scattered", scattered);
        fields.put("partition", lastWritten == null ? -1L : (long) lastWritten.partition());
        fields.put("offset", lastWritten == null ? -1L : lastWritten.offset());
        StoredOffset.putHadRemoveTransform(fields, hadRemoveTransform);
    }

    /** Returns the evidence for a file that is resumed under these settings. */
    AckEvidence continued(SourceSettings settings) {
        boolean stillStrict = strict && !settings.toleratesErrors;
        boolean hadRemove = hadRemoveTransform || settings.removesLines;
        return new AckEvidence(destination, stillStrict, scattered, lastWritten, hadRemove);
    }

    AckEvidence with(Acks acks) {
        return new AckEvidence(
                destination, strict, scattered || acks.isScattered(), acks.lastWritten(), hadRemoveTransform);
    }
}
