package io.recsep.e2e.harness;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Creates and reads topics with Kafka's own clients. */
public final class Topics implements AutoCloseable {
    private final Map<String, Object> clientSettings;
    private final Admin admin;

    Topics(Map<String, String> clientSettings) {
        this.clientSettings = Map.copyOf(clientSettings);
        this.admin = Admin.create(this.clientSettings);
    }

    public Admin admin() {
        return admin;
    }

    public void create(String topic, int partitions, Map<String, String> settings) {
        admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(settings)))
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    /** Returns a {@code read_committed} consumer at the start of every partition. The caller closes it. */
    public KafkaConsumer<String, byte[]> consumer(String topic) {
        Map<String, Object> settings = new HashMap<>(clientSettings);
        settings.putAll(Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
        settings.putAll(Map.of("fetch.max.wait.ms", 50, "max.poll.records", 100_000));
        var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
        consumer.assign(Patience.await("the partitions of " + topic)
                .until(() -> consumer.partitionsFor(topic), partitions -> !partitions.isEmpty())
                .stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
        return consumer;
    }

    /** Reads every record that has been committed so far, in order within each partition. */
    public List<ConsumerRecord<String, byte[]>> read(String topic) {
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        forEach(topic, records::add);
        return records;
    }

    /** The offset after each partition's last committed record. A transaction marker may still follow it. */
    public Map<TopicPartition, Long> endsOfRecords(String topic) {
        Map<TopicPartition, Long> ends = new HashMap<>();
        forEach(topic, record -> ends.put(new TopicPartition(topic, record.partition()), record.offset() + 1));
        return ends;
    }

    private void forEach(String topic, Consumer<ConsumerRecord<String, byte[]>> action) {
        try (KafkaConsumer<String, byte[]> consumer = consumer(topic)) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            Patience.await("the end of " + topic)
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> {
                        consumer.poll(Duration.ofMillis(50)).forEach(action);
                        return ends.entrySet().stream()
                                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
                    });
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
