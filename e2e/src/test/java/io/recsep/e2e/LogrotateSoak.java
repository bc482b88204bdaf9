package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Following loses no line that is still on disk, and sends none twice, under logrotate in both its modes. */
@ExtendWith(OnKafka.class)
class LogrotateSoak {
    private static final int SCAN_INTERVAL_MILLIS = Integer.getInteger("soak.scan.interval.ms", 250);
    private static final int MILLIS_BETWEEN_LINES = 5;
    private static final int MILLIS_BETWEEN_ROTATIONS = 4700;

    /** In order of arrival. */
    private final Map<String, Long> delayNanos = new LinkedHashMap<>();

    private final List<String> repeated = new ArrayList<>();

    @Test
    void bothModes(Site site, Pipeline pipeline) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (RotatedLog renamed = new RotatedLog("create", pipeline);
                RotatedLog truncated = new RotatedLog("copytruncate", pipeline)) {
            List<RotatedLog> logs = List.of(renamed, truncated);
            pipeline.startSource(Map.of(
                    "file.mode",
                    "follow",
                    "input.file.globs",
                    "*.log",
                    "scan.interval.ms",
                    SCAN_INTERVAL_MILLIS,
                    "producer.override.linger.ms",
                    20));
            pipeline.startSink(Map.of());
            pipeline.api().awaitRunning(pipeline.source, 1);

            try (Consumer<String, byte[]> consumer = site.topics().consumer(pipeline.topic)) {
                receive(consumer);
                Soak soak = new Soak();
                Future<Integer> writing =
                        threads.submit(() -> repeat(soak, MILLIS_BETWEEN_LINES, logs, RotatedLog::append));
                Future<Integer> rotating =
                        threads.submit(() -> repeat(soak, MILLIS_BETWEEN_ROTATIONS, logs, RotatedLog::rotate));
                while (!writing.isDone() || !rotating.isDone()) {
                    receive(consumer);
                }
                writing.get();
                for (RotatedLog log : logs) {
                    List<String> onDisk = log.linesOnDisk();
                    pipeline.await("the lines of " + log.mode()).untilAsserted(() -> {
                        receive(consumer);
                        assertThat(onDisk.stream()
                                        .filter(line -> !delayNanos.containsKey(line))
                                        .limit(5))
                                .as("lines not sent")
                                .isEmpty();
                    });
                }
                pipeline.awaitSinkCaughtUp();
                receive(consumer);
                assertThat(repeated).isEmpty();
                for (RotatedLog log : logs) {
                    checkSinkAndReport(pipeline, log, rotating.get());
                }
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private interface Action {
        void on(RotatedLog log) throws IOException;
    }

    private static int repeat(Soak soak, int pauseMillis, List<RotatedLog> logs, Action action) throws Exception {
        int rounds = 0;
        for (; soak.goesOn(); rounds++) {
            Thread.sleep(pauseMillis);
            for (RotatedLog log : logs) {
                action.on(log);
            }
        }
        return rounds;
    }

    private void receive(Consumer<String, byte[]> consumer) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(50))) {
            String line = new String(record.value(), UTF_8);
            if (delayNanos.put(line, System.nanoTime() - RotatedLog.writtenAtNanos(line)) != null) {
                repeated.add(line);
            }
        }
    }

    private void checkSinkAndReport(Pipeline pipeline, RotatedLog log, int rotations) throws IOException {
        List<String> sent = delayNanos.keySet().stream()
                .filter(line -> line.startsWith(log.mode()))
                .toList();
        assertThat(Files.readAllLines(pipeline.out.resolve(log.mode() + ".log")))
                .isEqualTo(sent);
        long[] millis = sent.stream()
                .mapToLong(line -> delayNanos.get(line) / 1_000_000)
                .sorted()
                .toArray();
        System.out.printf(
                "logrotate soak, %s: %d rotations; %d lines written, %d on disk, %d sent, none twice;"
                        + " append to consumer: median %d ms, 99th percentile %d ms, with scan.interval.ms=%d%n",
                log.mode(),
                rotations,
                log.written(),
                log.linesOnDisk().size(),
                sent.size(),
                millis[millis.length / 2],
                millis[(int) (millis.length * 0.99)],
                SCAN_INTERVAL_MILLIS);
    }
}
