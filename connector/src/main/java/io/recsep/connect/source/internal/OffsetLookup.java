package io.recsep.connect.source.internal;

import io.recsep.internal.util.Printable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;

/** Reads stored offsets, many at a time, since each call reads Connect's offsets topic to its end. */
public final class OffsetLookup {
    private final SourceContext source;
    private long failures;

    public OffsetLookup(SourceContext source) {
        this.source = source;
    }

    /** Returns empty if the store cannot be read now. */
    public Optional<Map<Map<String, String>, Map<String, Object>>> read(List<Map<String, String>> partitions) {
        try {
            Map<Map<String, String>, Map<String, Object>> stored =
                    partitions.isEmpty() ? Map.of() : source.offsets().offsets(partitions);
            failures = 0;
            return Optional.of(stored);
        } catch (ConnectException e) {
            if (++failures == 2) { // one failure may only mean that the task is stopping
                source.warn(source.settings().connector, "cannot read its offsets, and waits: " + Printable.cause(e));
            }
            return Optional.empty();
        }
    }
}
