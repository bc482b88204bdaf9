package io.recsep.e2e;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports;
import io.recsep.e2e.harness.Broker;
import java.util.Locale;
import org.testcontainers.kafka.KafkaContainer;

/** The broker under {@code -Pcontainers}: Apache's image, which exists from Kafka 3.7 on. */
final class ContainerBroker implements Broker {
    private final KafkaContainer container;

    ContainerBroker(String kafkaVersion) {
        container = new KafkaContainer("apache/kafka:" + kafkaVersion);
        SETTINGS.forEach((key, value) ->
                container.addEnv("KAFKA_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
        container.withCreateContainerCmdModifier(command -> command.getHostConfig()
                .withPortBindings(new PortBinding(Ports.Binding.bindIp("127.0.0.1"), ExposedPort.tcp(9092))));
        container.start();
    }

    @Override
    public String bootstrapServers() {
        return container.getBootstrapServers();
    }

    @Override
    public void close() {
        container.stop();
    }
}
