package io.recsep.connect.source;

import io.recsep.connect.Folders;
import io.recsep.connect.ManualEnvironment;
import io.recsep.connect.Wire;
import io.recsep.connect.common.metrics.SourceMetricsMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.management.JMX;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/** A real source task on a real folder, called as a worker calls it. Offsets are stored only when a test flushes. */
public final class SourceRun implements AutoCloseable, SourceTaskContext, OffsetStorageReader {
    public final ManualEnvironment host = new ManualEnvironment();
    public final List<Wire> topic = new ArrayList<>();
    public final Map<Map<String, ?>, Map<String, Object>> stored = new HashMap<>();
    public Predicate<SourceRecord> refused = record -> false;

    public int partition;
    private final Map<Map<String, ?>, Map<String, ?>> unflushed = new HashMap<>();
    private Map<String, String> settings;
    private RecsepSourceTask task;

    public SourceRun(Path input, String... more) {
        settings =
                Map.of("name", "source", "topic", "lines", "input.path", input.toString(), "file.minimum.age.ms", "0");
        restart(more);
    }

    /** As after a crash: what was not flushed is lost. */
    public void restart(String... more) {
        close();
        unflushed.clear();
        settings = Folders.settings(settings, more);
        task = new RecsepSourceTask(host);
        task.initialize(this);
        task.start(settings);
    }

    public List<SourceRecord> poll() throws InterruptedException {
        List<SourceRecord> polled = task.poll();
        List<SourceRecord> records = polled == null ? List.of() : polled;
        for (SourceRecord record : records) {
            boolean written = !refused.test(record);
            if (written && record.topic().equals(settings.get("topic"))) {
                topic.add(Wire.of(record));
            }
            unflushed.put(record.sourcePartition(), record.sourceOffset());
            TopicPartition place = new TopicPartition(record.topic(), partition);
            task.commitRecord(record, written ? new RecordMetadata(place, topic.size() - 1, 0, 0, 0, 0) : null);
        }
        return records;
    }

    public void pollUntilRecords() throws InterruptedException {
        for (int polls = 0; poll().isEmpty(); polls++) {
            if (polls > 10_000) {
                throw new AssertionError("no record came");
            }
        }
    }

    /** Polls until the task's clock has gone on so far, and returns the records of that time. */
    public List<Wire> run(long millis) throws InterruptedException {
        int before = topic.size();
        for (long end = host.elapsedMillis() + millis; host.elapsedMillis() < end; ) {
            poll();
        }
        return List.copyOf(topic.subList(before, topic.size()));
    }

    /** Runs for a few scans. */
    public List<Wire> run() throws InterruptedException {
        return run(2500);
    }

    public List<Object> values() throws InterruptedException {
        return run().stream().map(Wire::value).toList();
    }

    @SuppressWarnings("unchecked")
    public void flush() {
        try (JsonConverter json = new JsonConverter()) {
            json.configure(Map.of("schemas.enable", "false"), false);
            unflushed.forEach((partition, offset) -> stored.compute(
                    partition,
                    (key, old) -> offset == null
                            ? null
                            : (Map<String, Object>) json.toConnectData("", json.fromConnectData("", null, offset))
                                    .value()));
        }
        unflushed.clear();
    }

    public SourceMetricsMXBean metrics() throws MalformedObjectNameException {
        ObjectName name = new ObjectName("io.recsep:type=source,connector=\"source\",task=0");
        return JMX.newMXBeanProxy(ManagementFactory.getPlatformMBeanServer(), name, SourceMetricsMXBean.class);
    }

    /** The present task's warnings and errors. */
    public List<String> notices() {
        return task.metrics().getNotices();
    }

    /** For a test that plays another kind of worker. */
    public RecsepSourceTask task() {
        return task;
    }

    @Override
    public void close() {
        if (task != null) {
            task.stop();
        }
    }

    @Override
    public Map<String, String> configs() {
        return settings;
    }

    @Override
    public OffsetStorageReader offsetStorageReader() {
        return this;
    }

    @Override
    public <T> Map<String, Object> offset(Map<String, T> partition) {
        return stored.get(partition);
    }

    @Override
    public <T> Map<Map<String, T>, Map<String, Object>> offsets(Collection<Map<String, T>> partitions) {
        Map<Map<String, T>, Map<String, Object>> offsets = new HashMap<>();
        partitions.forEach(partition -> offsets.put(partition, offset(partition)));
        return offsets;
    }
}
