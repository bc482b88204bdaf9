package io.recsep.internal.rewrite;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Caches values for up to a second, so that the files of a folder share one costly lookup about that folder. */
final class ShortLivedCache<K, V> {
    private static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(1);

    interface Loader<V> {
        V load() throws IOException;
    }

    private final Map<K, Slot<V>> slots = new HashMap<>();
    private long lastCleared = System.nanoTime();

    /** A slow load blocks only the threads that want the same key. */
    V get(K key, Loader<V> loader) throws IOException {
        return slot(key).get(loader);
    }

    private synchronized Slot<V> slot(K key) {
        if (System.nanoTime() - lastCleared > LIFETIME_NANOS) {
            slots.clear();
            lastCleared = System.nanoTime();
        }
        return slots.computeIfAbsent(key, unused -> new Slot<>());
    }

    private static final class Slot<V> {
        private @Nullable V value;

        synchronized V get(Loader<V> loader) throws IOException {
            if (value == null) {
                value = loader.load();
            }
            return value;
        }
    }
}
