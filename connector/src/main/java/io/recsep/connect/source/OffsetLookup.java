package io.recsep.connect.source;

import io.recsep.internal.text.Printable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;

/** Reads stored offsets, many at a time, since each call reads Connect's offsets topic to its end. */
final class OffsetLookup {
    private final SourceContext source;
    private boolean failing;

    OffsetLookup(SourceContext source) {
        this.source = source;
    }

    /** The offsets of those files that have one, by name; or nothing if the store cannot be read now. */
    Optional<Map<String, FileOffset>> read(Collection<InputFile> files) {
        List<Map<String, String>> partitions =
                files.stream().map(file -> FileOffset.partition(file.name)).toList();
        return readStored(partitions).map(stored -> {
            Map<String, FileOffset> offsets = new HashMap<>();
            for (InputFile file : files) {
                Map<String, Object> fields = stored.get(FileOffset.partition(file.name));
                if (fields != null) {
                    offsets.put(file.name, FileOffset.read(file.name, fields));
                }
            }
            return offsets;
        });
    }

    Optional<Map<Map<String, String>, Map<String, Object>>> readStored(List<Map<String, String>> partitions) {
        try {
            Map<Map<String, String>, Map<String, Object>> stored =
                    partitions.isEmpty() ? Map.of() : source.offsets().offsets(partitions);
            failing = false;
            return Optional.of(stored);
        } catch (ConnectException e) {
            if (!failing) {
                source.metrics()
                        .warning(
                                source.settings().connector,
                                "cannot read its offsets, and waits: " + Printable.cause(e));
            }
            failing = true;
            return Optional.empty();
        }
    }
}
