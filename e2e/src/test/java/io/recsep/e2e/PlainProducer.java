package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** A producer that speaks the record format with nothing but Kafka's client. */
final class PlainProducer implements AutoCloseable {
    private final Producer<String, String> producer;
    private final String topic;

    PlainProducer(Site site, String topic) {
        this.producer = new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", site.bootstrapServers()),
                new StringSerializer(),
                new StringSerializer());
        this.topic = topic;
    }

    /** A file's last line is the one that ends in {@code none}. */
    void line(int partition, String path, int number, String text, String ending)
            throws ExecutionException, InterruptedException {
        ProducerRecord<String, String> record = new ProducerRecord<>(topic, partition, path, text);
        record.headers()
                .add("recsep.file", ("v1-" + path.hashCode()).getBytes(UTF_8))
                .add("recsep.line", Integer.toString(number).getBytes(UTF_8))
                .add("recsep.eol", ending.getBytes(UTF_8));
        if (ending.equals("none")) {
            record.headers().add("recsep.last", "true".getBytes(UTF_8));
        }
        producer.send(record).get();
    }

    void untagged(String key, String text) throws ExecutionException, InterruptedException {
        producer.send(new ProducerRecord<>(topic, key, text)).get();
    }

    @Override
    public void close() {
        producer.close();
    }
}
