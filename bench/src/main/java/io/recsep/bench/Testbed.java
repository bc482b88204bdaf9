package io.recsep.bench;

import io.recsep.e2e.harness.Cluster;
import io.recsep.e2e.harness.Patience;
import io.recsep.e2e.harness.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** A broker and a worker with a 384 MB heap, on which to time recsep's, FileStream's and the bare connectors. */
final class Testbed implements AutoCloseable {
    private static final String STRING = "org.apache.kafka.connect.storage.StringConverter";
    private static final Map<String, Object> BATCHED = Map.of(
            "producer.override.batch.size", 262_144,
            "producer.override.linger.ms", 20,
            "producer.override.compression.type", "lz4");

    final Cluster cluster;
    final Worker worker;
    final MBeanServerConnection beans;

    private final Path home;
    private final Admin admin;
    private final JMXConnector jmx;
    private int runs;

    Testbed(Path home) throws IOException {
        this.home = home;
        cluster = Cluster.start(home.resolve("cluster"));
        admin = cluster.topics().admin();
        String jvmFlags = System.getenv().getOrDefault("BENCH_WORKER_OPTS", "");
        worker = cluster.worker("bench")
                .plugin(Path.of("connector/target/kafka-connect-recsep"))
                .plugin(Path.of("bench/target/file-stream"))
                .plugin(Path.of("bench/target/classes"))
                .heap("384m")
                .jvmFlags(Arrays.stream(jvmFlags.split(" "))
                        .filter(flag -> !flag.isEmpty())
                        .toList())
                .set("key.converter", STRING)
                .set("value.converter", STRING)
                .set("header.converter", STRING)
                .set("offset.flush.interval.ms", 2000)
                .start();
        jmx = worker.jmx();
        beans = jmx.getMBeanServerConnection();
    }

    /** Returns the seconds from the first record on the broker until FileStream's sink has written the file. */
    double fileStream(Path file) throws Exception {
        String topic = newTopic(1);
        Path out = home.resolve(topic);
        deploySink(topic, 1, Map.of("connector.class", "FileStreamSink", "file", out));
        deploySource(topic, 1, Map.of("connector.class", "FileStreamSource", "file", file));
        double seconds = secondsFromFirstRecord(topic, () -> Files.size(out) >= Files.size(file));
        Samples.requireSame(file, out);
        removeSource(topic);
        removeSink(topic, out);
        return seconds;
    }

    /** Returns the seconds from the first record on the broker until the bare sink has counted them all. */
    double bare(Path file, long records) throws Exception {
        String topic = newTopic(1);
        Path done = home.resolve(topic);
        deploySink(topic, 1, Map.of("connector.class", "BareSink", "file", done, "records", records));
        deploySource(topic, 1, Map.of("connector.class", "BareSource", "file", file, "records", records));
        double seconds = secondsFromFirstRecord(topic, () -> Files.exists(done));
        removeSource(topic);
        removeSink(topic, done);
        return seconds;
    }

    /** Moves the folder under a running source, and returns the seconds until its last file is published. */
    double recsep(Path folder, int tasks, Map<String, ?> sourceSettings) throws Exception {
        return recsep(folder, tasks, sourceSettings, () -> {});
    }

    double recsep(Path folder, int tasks, Map<String, ?> sourceSettings, Runnable beforeRemoval) throws Exception {
        int count = Samples.files(folder).size();
        String topic = newTopic(tasks == 1 ? 1 : 2 * tasks);
        Path in = Files.createDirectory(home.resolve(topic + "-in"));
        Map<String, Object> shared = new HashMap<>(sourceSettings);
        shared.keySet().retainAll(List.of("value.converter"));
        Path out = startSink(topic, tasks, shared);
        startSource(topic, tasks, in, merge(sourceSettings, Map.of("file.minimum.age.ms", 0, "scan.interval.ms", 10)));
        long start = System.nanoTime();
        Files.move(folder, in.resolve("files"));
        awaitPublished(topic, count);
        double seconds = secondsSince(start);
        beforeRemoval.run();
        removeSource(topic);
        Files.move(in.resolve("files"), folder);
        Samples.requireSame(folder, out.resolve("files"));
        removeSink(topic, out);
        return seconds;
    }

    String newTopic(int partitions) {
        String topic = "run" + ++runs;
        cluster.topics().create(topic, partitions, Map.of());
        return topic;
    }

    /** Starts recsep's source, and waits until its tasks run. */
    void startSource(String topic, int tasks, Path in, Map<String, ?> more) {
        deploySource(topic, tasks, merge(more, Map.of("connector.class", "RecsepSourceConnector", "input.path", in)));
        worker.api().awaitRunning(topic + "-source", tasks);
    }

    /** Starts recsep's sink, and returns its folder. */
    Path startSink(String topic, int tasks, Map<String, ?> more) {
        Path out = home.resolve(topic + "-out");
        deploySink(topic, tasks, merge(more, Map.of("connector.class", "RecsepSinkConnector", "output.path", out)));
        return out;
    }

    void awaitPublished(String topic, int count) {
        await(() -> {
            long published = 0;
            for (ObjectName task : sinkBeans(topic)) {
                published += (long) beans.getAttribute(task, "FilesDone");
            }
            return published >= count;
        });
    }

    void removeSource(String topic) {
        worker.api().remove(topic + "-source");
    }

    void removeSink(String topic, Path out) throws Exception {
        worker.api().remove(topic + "-sink");
        await(() -> sinkBeans(topic).isEmpty());
        admin.deleteTopics(List.of(topic)).all().get();
        Samples.delete(out);
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    /** The worker is stopped and not killed, so that it writes any flight recording. */
    @Override
    public void close() throws IOException {
        try (cluster) {
            jmx.close();
            worker.stop();
        }
    }

    private double secondsFromFirstRecord(String topic, Callable<Boolean> finished) {
        TopicPartition partition = new TopicPartition(topic, 0);
        Map<TopicPartition, OffsetSpec> latest = Map.of(partition, OffsetSpec.latest());
        await(() -> admin.listOffsets(latest).partitionResult(partition).get().offset() > 0);
        long start = System.nanoTime();
        await(finished);
        return secondsSince(start);
    }

    private void deploySource(String topic, int tasks, Map<String, ?> own) {
        worker.api().deploy(topic + "-source", merge(BATCHED, own, Map.of("topic", topic, "tasks.max", tasks)));
    }

    private void deploySink(String topic, int tasks, Map<String, ?> own) {
        var common = Map.of("topics", topic, "tasks.max", tasks, "consumer.override.heartbeat.interval.ms", 200);
        worker.api().deploy(topic + "-sink", merge(own, common));
        String group = "connect-" + topic + "-sink";
        worker.api().awaitRunning(topic + "-sink", tasks);
        Patience.await("the sink's partitions").ignoreExceptions().until(() -> tasksWithPartitions(group) == tasks);
    }

    private long tasksWithPartitions(String group) throws Exception {
        return admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
                .flatMap(description -> description.members().stream())
                .filter(member -> !member.assignment().topicPartitions().isEmpty())
                .count();
    }

    private Set<ObjectName> sinkBeans(String topic) throws IOException, JMException {
        return beans.queryNames(new ObjectName("io.recsep:type=sink,connector=\"" + topic + "-sink\",*"), null);
    }

    @SafeVarargs
    private static Map<String, Object> merge(Map<String, ?>... parts) {
        Map<String, Object> merged = new HashMap<>();
        for (Map<String, ?> part : parts) {
            merged.putAll(part);
        }
        return merged;
    }

    private static void await(Callable<Boolean> condition) {
        Patience.await("the pipeline")
                .atMost(Duration.ofMinutes(15))
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }
}
