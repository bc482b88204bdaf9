package io.recsep.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.e2e.harness.Patience;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.management.ObjectName;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Measures follow mode: the CPU that idle logs cost, and the delay from an append to a busy log to a consumer. */
record FollowLoad(Testbed testbed) {
    private static final Map<String, Object> FOLLOW =
            Map.of("file.mode", "follow", "input.file.globs", "*.log", "scan.interval.ms", 250);
    private static final int IDLE_LOGS = 2000;
    private static final int LINES_OF_AN_IDLE_LOG = 20;
    private static final int BUSY_LOGS = 500;
    private static final int LINES_PER_SECOND = 10_000;
    private static final double MAX_IDLE_PERCENT = 5;
    private static final double MAX_DELAY_MILLIS = 1000;
    private static final String FILLER = "x".repeat(80);

    /** The length of each warm-up and each measurement. */
    private static final int PHASE_SECONDS = Integer.parseInt(System.getenv().getOrDefault("BENCH_SECONDS", "30"));

    /** Prints a table, and returns false if a target is missed. Throws if a line is lost or comes twice. */
    static boolean run(Path home) throws Exception {
        try (Testbed testbed = new Testbed(home)) {
            FollowLoad load = new FollowLoad(testbed);
            Row.print("work", "measure", "result", "target");
            System.out.println("|---|---|--:|--:|");
            boolean idleMet = load.idle(Files.createDirectory(home.resolve("idle")));
            boolean busyMet = load.busy(Files.createDirectory(home.resolve("busy")));
            return idleMet && busyMet;
        }
    }

    private boolean idle(Path folder) throws Exception {
        for (int log = 0; log < IDLE_LOGS; log++) {
            Files.writeString(folder.resolve(name(log)), (log + " " + FILLER + "\n").repeat(LINES_OF_AN_IDLE_LOG));
        }
        String topic = testbed.newTopic(1);
        testbed.startSource(topic, 1, folder, FOLLOW);
        ObjectName task = new ObjectName("io.recsep:type=source,connector=\"" + topic + "-source\",task=0");
        Patience.await("the idle logs' lines")
                .ignoreExceptions()
                .until(() -> (long) testbed.beans.getAttribute(task, "Lines") == IDLE_LOGS * LINES_OF_AN_IDLE_LOG);
        TimeUnit.SECONDS.sleep(PHASE_SECONDS);

        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(testbed.beans, ThreadMXBean.class);
        long thread = taskThread(threads, topic);
        long scans = (long) testbed.beans.getAttribute(task, "Scans");
        long start = System.nanoTime();
        long used = threads.getThreadCpuTime(thread);
        double with = workerPercent();
        double own = percent(threads.getThreadCpuTime(thread) - used, start);
        double scanRate = ((long) testbed.beans.getAttribute(task, "Scans") - scans) / Testbed.secondsSince(start);
        testbed.removeSource(topic);
        Patience.await("the task's end").until(() -> !testbed.beans.isRegistered(task));
        TimeUnit.SECONDS.sleep(Math.min(PHASE_SECONDS, 5));
        double without = workerPercent();

        String work = "2,000 idle logs";
        boolean met = own < MAX_IDLE_PERCENT;
        String target = target("%.0f%%", MAX_IDLE_PERCENT, met);
        Row.print(work, "the task's share of a core", Row.format("%.1f%%", own), target);
        Row.print(work, "the worker's", Row.format("%.1f%%", with), "");
        Row.print(work, "the worker's without the connector", Row.format("%.1f%%", without), "");
        Row.print(work, "scans a second", Row.format("%.1f", scanRate), "");
        return met;
    }

    private boolean busy(Path folder) throws Exception {
        for (int log = 0; log < BUSY_LOGS; log++) {
            Files.createFile(folder.resolve(name(log)));
        }
        String topic = testbed.newTopic(1);
        testbed.startSource(topic, 1, folder, FOLLOW);
        int warmUp = PHASE_SECONDS * LINES_PER_SECOND;
        long[] delays = new long[2 * warmUp];
        BitSet received = new BitSet();
        FutureTask<Double> writer = new FutureTask<>(() -> write(folder, delays.length));
        try (Consumer<String, byte[]> consumer = testbed.cluster.topics().consumer(topic)) {
            new Thread(writer, "log writer").start();
            long deadline = System.nanoTime()
                    + Patience.LIMIT.plusSeconds(2L * PHASE_SECONDS).toNanos();
            while (received.nextClearBit(0) < delays.length && System.nanoTime() - deadline < 0) {
                receive(consumer, received, delays);
            }
            for (long end = System.nanoTime(); Testbed.secondsSince(end) < 2; ) { // wait for duplicates
                receive(consumer, received, delays);
            }
        }
        double rate = writer.get();
        if (received.cardinality() < delays.length) {
            throw new IllegalStateException((delays.length - received.cardinality()) + " lines did not come");
        }
        testbed.removeSource(topic);

        long[] measured = Arrays.stream(delays).skip(warmUp).sorted().toArray();
        double p99 = measured[measured.length / 100 * 99] / 1e6;
        boolean met = p99 < MAX_DELAY_MILLIS;
        boolean keptPace = rate >= 0.98 * LINES_PER_SECOND;
        String work = "500 busy logs";
        Row.print(work, "lines written a second", Row.format("%,.0f", rate), keptPace ? "" : "10,000 MISSED");
        Row.print(work, "median delay", Row.format("%.0f ms", measured[measured.length / 2] / 1e6), "");
        Row.print(work, "99th percentile", Row.format("%.0f ms", p99), target("%.0f ms", MAX_DELAY_MILLIS, met));
        return met && keptPace;
    }

    /** Appends to the logs in turn, each line with its number and its time. Returns the lines a second. */
    private static double write(Path folder, int lines) throws IOException {
        List<OutputStream> logs = new ArrayList<>();
        try {
            for (int log = 0; log < BUSY_LOGS; log++) {
                logs.add(Files.newOutputStream(folder.resolve(name(log)), StandardOpenOption.APPEND));
            }
            long start = System.nanoTime();
            for (int line = 0; line < lines; line++) {
                LockSupport.parkNanos(start + line * 1_000_000_000L / LINES_PER_SECOND - System.nanoTime());
                logs.get(line % BUSY_LOGS)
                        .write((line + " " + System.nanoTime() + " " + FILLER + "\n").getBytes(UTF_8));
            }
            return lines / Testbed.secondsSince(start);
        } finally {
            for (OutputStream log : logs) {
                log.close();
            }
        }
    }

    private static void receive(Consumer<String, byte[]> consumer, BitSet received, long[] delays) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(50))) {
            String[] fields = new String(record.value(), UTF_8).split(" ", 3);
            int line = Integer.parseInt(fields[0]);
            if (received.get(line) || !record.key().equals(name(line % BUSY_LOGS))) {
                throw new IllegalStateException("line " + line + " came twice, or under another log's key");
            }
            received.set(line);
            delays[line] = System.nanoTime() - Long.parseLong(fields[1]);
        }
    }

    private double workerPercent() throws InterruptedException {
        long start = System.nanoTime();
        Duration before = testbed.worker.cpuTime();
        TimeUnit.SECONDS.sleep(PHASE_SECONDS);
        return percent(testbed.worker.cpuTime().minus(before).toNanos(), start);
    }

    private static long taskThread(ThreadMXBean threads, String topic) {
        return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(info -> info != null && info.getThreadName().equals("task-thread-" + topic + "-source-0"))
                .mapToLong(ThreadInfo::getThreadId)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("the worker has no thread for the task"));
    }

    private static double percent(long cpuNanos, long startNanos) {
        return 100.0 * cpuNanos / (System.nanoTime() - startNanos);
    }

    private static String name(int log) {
        return "service" + log + ".log";
    }

    private static String target(String pattern, double limit, boolean met) {
        return "under " + Row.format(pattern, limit) + (met ? "" : " MISSED");
    }
}
