package io.recsep.e2e.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A running Kafka broker, the only one of its cluster. */
public interface Broker extends AutoCloseable {
    /** Settings that let a single broker host consumer groups and transactions, and rebalance without delay. */
    Map<String, String> SETTINGS = Map.of(
            "group.initial.rebalance.delay.ms", "0",
            "group.min.session.timeout.ms", "1000",
            "offsets.topic.num.partitions", "1",
            "offsets.topic.replication.factor", "1",
            "transaction.state.log.num.partitions", "1",
            "transaction.state.log.replication.factor", "1",
            "transaction.state.log.min.isr", "1");

    /** Starts a KRaft broker as a child process, with its data and log in {@code home}. */
    static Broker start(KafkaRelease kafka, Path home, List<String> jvmFlags) throws IOException {
        return new ProcessBroker(new Jvm.Launch(kafka, home.toAbsolutePath(), jvmFlags, Map.of()), Map.of());
    }

    String bootstrapServers();

    /** The settings that a Kafka client needs to connect. */
    default Map<String, String> clientSettings() {
        return Map.of("bootstrap.servers", bootstrapServers());
    }

    @Override
    void close();
}
