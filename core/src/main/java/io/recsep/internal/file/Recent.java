package io.recsep.internal.file;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Remembers answers for up to a second, so that the files of a folder can share one costly question about it. */
final class Recent<K, V> {
    private static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(1);

    interface Question<V> {
        V ask() throws IOException;
    }

    private final Map<K, V> answers = new HashMap<>();
    private long firstAnswered;

    synchronized V get(K key, Question<V> question) throws IOException {
        if (System.nanoTime() - firstAnswered > LIFETIME_NANOS) {
            answers.clear();
        }
        V answer = answers.get(key);
        if (answer == null) {
            answer = question.ask();
            if (answers.isEmpty()) {
                firstAnswered = System.nanoTime();
            }
            answers.put(key, answer);
        }
        return answer;
    }
}
