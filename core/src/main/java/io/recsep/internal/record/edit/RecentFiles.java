package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bounded map from file id to some state. When it is full, it drops the least recently used file. */
final class RecentFiles<V> {
    private static final int MAX_FILES = 16_384;

    private final Map<String, V> files = new LinkedHashMap<>(16, 0.75f, true);

    @Nullable
    V get(RecordHeaders headers) {
        return files.get(headers.file);
    }

    void remove(RecordHeaders headers) {
        files.remove(headers.file);
    }

    void put(RecordHeaders headers, V memory) {
        if (files.put(headers.file, memory) == null && files.size() > MAX_FILES) {
            files.remove(files.keySet().iterator().next());
        }
    }
}
