package io.recsep.connect.sink;

import io.recsep.connect.Folders;
import io.recsep.connect.ManualHost;
import io.recsep.connect.Wire;
import io.recsep.connect.internal.metrics.SinkMetricsMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.management.JMX;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;

/** A real sink task on a real folder, called as a worker calls it, on a topic of one partition. */
public final class SinkRun implements AutoCloseable, SinkTaskContext {
    public static final TopicPartition PARTITION = new TopicPartition("lines", 0);

    private static final int BATCH = 500;
    private static final int MOST_RETRIES = 20;

    public final ManualHost host = new ManualHost();
    public final List<Wire> topic = new ArrayList<>();
    public final List<SinkRecord> deadLetters = new ArrayList<>();
    public long committed;

    private final Path output;
    private Map<String, String> settings;
    private RecsepSinkTask task;
    private long position;
    private Long seek;

    public SinkRun(Path output, String... more) {
        this.output = output;
        settings = Map.of("name", "sink", "output.path", output.toString());
        restart(more);
    }

    /** Starts another task at the committed offset, and tells the former one nothing. */
    public void restart(String... more) {
        settings = Folders.settings(settings, more);
        position = committed;
        task = new RecsepSinkTask(host);
        task.initialize(this);
        task.start(settings);
        task.open(List.of(PARTITION));
    }

    public Map<String, String> write(Wire... records) {
        return write(List.of(records));
    }

    /** Adds the records to the topic, delivers it to its end unless the task keeps refusing, and returns the files. */
    public Map<String, String> write(List<Wire> records) {
        topic.addAll(records);
        for (int retries = 0, idle = 0; idle < 2 && retries < MOST_RETRIES; ) {
            position = seek == null ? position : seek;
            seek = null;
            List<SinkRecord> batch = new ArrayList<>();
            for (long offset = position; offset < Math.min(topic.size(), position + BATCH); offset++) {
                batch.add(topic.get((int) offset).toSink(PARTITION.topic(), offset));
            }
            try {
                task.put(batch);
                position += batch.size();
                idle = batch.isEmpty() && seek == null ? idle + 1 : 0;
            } catch (RetriableException e) {
                retries++;
            }
            host.sleep(batch.isEmpty() || retries > 0 ? 10_000 : 1);
        }
        return Folders.contents(output);
    }

    /** The calls of a worker with nothing to deliver, a second apart. */
    public void idle() {
        for (int call = 0; call < 2; call++) {
            task.put(List.of());
            host.sleep(1000);
        }
    }

    /** One batch from the start of the topic, with no look at what the task asks of the consumer. */
    public void putFirstRecord() {
        task.put(List.of(topic.get(0).toSink(PARTITION.topic(), 0)));
        seek = null;
    }

    public void commit() {
        OffsetAndMetadata offer = task.preCommit(Map.of(PARTITION, new OffsetAndMetadata(position)))
                .get(PARTITION);
        committed = offer == null ? committed : offer.offset();
    }

    public SinkMetricsMXBean metrics() throws MalformedObjectNameException {
        ObjectName name = new ObjectName("io.recsep:type=sink,connector=\"" + settings.get("name") + "\",task=0");
        return JMX.newMXBeanProxy(ManagementFactory.getPlatformMBeanServer(), name, SinkMetricsMXBean.class);
    }

    public Map<String, String> settings() {
        return settings;
    }

    /** Stops the task cleanly. */
    @Override
    public void close() {
        commit();
        task.close(List.of(PARTITION));
        task.stop();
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
        seek = offsets.get(PARTITION);
    }

    @Override
    public void offset(TopicPartition partition, long offset) {
        seek = offset;
    }

    @Override
    public Set<TopicPartition> assignment() {
        return Set.of(PARTITION);
    }

    @Override
    public void timeout(long timeoutMs) {}

    @Override
    public void pause(TopicPartition... partitions) {}

    @Override
    public void resume(TopicPartition... partitions) {}

    @Override
    public void requestCommit() {}
}
