package io.recsep.connect.sink;

import io.recsep.connect.Folders;
import io.recsep.connect.ManualEnvironment;
import io.recsep.connect.Wire;
import io.recsep.connect.common.metrics.TaskMetricsMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import javax.management.JMX;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;

/** A real sink task on a real folder, called as a worker calls it, on a topic of one partition. */
public final class SinkRun implements AutoCloseable, SinkTaskContext {
    public static final TopicPartition PARTITION = new TopicPartition("lines", 0);

    private static final int BATCH = 500;
    private static final int MOST_PAUSED_CALLS = 20;
    private static final int QUIET_CALLS = 3;

    public final ManualEnvironment host;
    public final List<Wire> topic = new ArrayList<>();
    public final List<SinkRecord> deadLetters = new ArrayList<>();
    public long committed;

    /** The records before this offset have expired. A null in the topic is a transaction's marker. */
    public long start;

    /** The records that a transform drops before the task sees them. */
    public Predicate<Wire> filtered = record -> false;

    /** The transforms, for the records that are not {@link #filtered}. */
    public UnaryOperator<SinkRecord> transforms = UnaryOperator.identity();

    public boolean commitsFail;
    public boolean resetsToLatest;

    /** So many turns of the loop bring no record after a seek. */
    public int slowTurns;

    /** So many turns bring no record after a seek to offset 0, whatever seeks follow. */
    public int stallTurns;

    public final TopicPartition partition;

    private final Path output;
    private Map<String, String> settings;
    private RecsepSinkTask task;
    private long position;
    private long consumed;
    private Long seek;
    private int silentTurns;
    private int stalledTurns;
    private boolean paused;
    private boolean running;
    private boolean commitRequested;

    public SinkRun(Path output, String... more) {
        this(new ManualEnvironment(), output, PARTITION, more);
    }

    public SinkRun(ManualEnvironment host, Path output, TopicPartition partition, String... more) {
        this.host = host;
        this.partition = partition;
        this.output = output;
        settings = Map.of("name", "sink", "output.path", output.toString());
        restart(more);
    }

    /** Starts another task at the committed offset, and tells the former one nothing. */
    public void restart(String... more) {
        settings = Folders.settings(settings, more);
        position = consumed = committed;
        seek = null;
        paused = false;
        task = new RecsepSinkTask(host);
        running = true;
        task.initialize(this);
        task.start(settings);
        task.open(List.of(partition));
    }

    public Map<String, String> write(Wire... records) {
        return write(List.of(records));
    }

    /** Adds the records to the topic, delivers it to its end unless the task stays paused, and returns the files. */
    public Map<String, String> write(List<Wire> records) {
        topic.addAll(records);
        for (int pausedCalls = 0, quiet = 0; quiet < QUIET_CALLS && pausedCalls < MOST_PAUSED_CALLS; ) {
            boolean any = iterate();
            pausedCalls += paused ? 1 : 0;
            quiet = any || paused || seek != null ? 0 : quiet + 1;
            host.sleep(any ? 1 : paused ? 10_000 : 300);
        }
        return Folders.contents(output);
    }

    /** Runs a worker's loop for so many seconds, a turn each, and returns the files. */
    public Map<String, String> run(int seconds) {
        for (int left = seconds; left > 0; left--) {
            iterate();
            host.sleep(1000);
        }
        return Folders.contents(output);
    }

    /** The next so many turns bring no record, as when the connector is paused or the broker is away. */
    public void stall(int turns) {
        stalledTurns = turns;
    }

    /** Tells whether the task was given any record. */
    private boolean iterate() {
        if (commitRequested) {
            commit();
            commitRequested = false;
        }
        if (seek != null) {
            position = consumed = seek;
            seek = null;
            silentTurns = slowTurns;
            stalledTurns = position == 0 ? stallTurns : stalledTurns;
        }
        if (silentTurns > 0 || stalledTurns > 0) {
            silentTurns--;
            stalledTurns--;
            task.put(List.of());
            return false;
        }
        if (!paused && (position < start || position > topic.size())) {
            if ("none".equals(settings.get("consumer.override.auto.offset.reset"))) {
                throw new IllegalStateException("offset " + position + " is out of range");
            }
            position = resetsToLatest ? topic.size() : start;
        }
        List<SinkRecord> batch = new ArrayList<>();
        long reached = consumed;
        for (; !paused && position < topic.size() && batch.size() < BATCH; position++) {
            Wire record = topic.get((int) position);
            reached = record == null ? reached : position + 1;
            SinkRecord kept = record == null || filtered.test(record) ? null : transforms.apply(received(position));
            if (kept != null) {
                batch.add(kept);
            }
        }
        task.put(batch);
        consumed = reached;
        return !batch.isEmpty();
    }

    private SinkRecord received(long offset) {
        return topic.get((int) offset).toSink(partition, offset);
    }

    /** Deletes the published files, as the next program in line does, and returns their names. */
    public List<String> take() throws IOException {
        List<String> names = List.copyOf(Folders.contents(output).keySet());
        for (String name : names) {
            Files.delete(output.resolve(name));
        }
        return names;
    }

    /** One batch from the start of the topic, with no look at what the task asks of the consumer. */
    public void putFirstRecord() {
        task.put(List.of(received(0)));
        seek = null;
    }

    public void commit() {
        OffsetAndMetadata toCommit = task.preCommit(Map.of(partition, new OffsetAndMetadata(consumed)))
                .get(partition);
        committed = toCommit == null || commitsFail ? committed : toCommit.offset();
    }

    public TaskMetricsMXBean metrics() throws MalformedObjectNameException {
        ObjectName name = new ObjectName("io.recsep:type=sink,connector=\"" + settings.get("name") + "\",task=0");
        return JMX.newMXBeanProxy(ManagementFactory.getPlatformMBeanServer(), name, TaskMetricsMXBean.class);
    }

    /** The present task's warnings and errors. */
    public List<String> notices() {
        return task.metrics().getNotices();
    }

    /** What the REST API does to a stopped sink; null resets it. */
    public void alterOffset(Long offset) {
        new RecsepSinkConnector().alterOffsets(settings, Collections.singletonMap(partition, offset));
        committed = offset == null ? start : offset;
    }

    public Map<String, String> settings() {
        return settings;
    }

    @Override
    public void close() {
        stop();
    }

    /** Stops the task cleanly. */
    public void stop() {
        if (running) {
            running = false;
            commit();
            task.close(List.of(partition));
            task.stop();
        }
    }

    @Override
    public ErrantRecordReporter errantRecordReporter() {
        if (!settings.containsKey("errors.deadletterqueue.topic.name")) {
            return null;
        }
        return (record, error) -> {
            deadLetters.add(record);
            return CompletableFuture.completedFuture(null);
        };
    }

    @Override
    public Map<String, String> configs() {
        return settings;
    }

    @Override
    public void offset(Map<TopicPartition, Long> offsets) {
        seek = offsets.get(partition);
    }

    @Override
    public void offset(TopicPartition partition, long offset) {
        seek = offset;
    }

    @Override
    public Set<TopicPartition> assignment() {
        return Set.of(partition);
    }

    @Override
    public void timeout(long timeoutMs) {}

    @Override
    public void pause(TopicPartition... partitions) {
        paused = true;
    }

    @Override
    public void resume(TopicPartition... partitions) {
        paused = false;
    }

    @Override
    public void requestCommit() {
        commitRequested = true;
    }
}
