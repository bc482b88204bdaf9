package io.recsep.e2e.harness;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.Uuid;

/** A broker and its KRaft controller in one child process. */
final class ProcessBroker implements Broker {
    private final String address;
    private final Jvm jvm;

    /** Starts the broker with {@code overrides} on top of the usual settings. Its listeners are CLIENTS and CONTROLLER. */
    ProcessBroker(Jvm.Launch launch, Map<String, String> overrides) throws IOException {
        int port = Loopback.freePort();
        address = Loopback.HOST + ":" + port;
        String controller = Loopback.HOST + ":" + Loopback.freePort();
        Map<String, String> settings = new HashMap<>(SETTINGS);
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "CLIENTS://" + address + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "CLIENTS://" + address);
        settings.put("inter.broker.listener.name", "CLIENTS");
        settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("log.dirs", launch.home().resolve("data").toString());
        settings.putAll(overrides);
        String file = launch.write(settings);
        new Jvm(launch, "kafka.tools.StorageTool", "format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file)
                .awaitSuccess();
        jvm = new Jvm(launch, "kafka.Kafka", file);
        try {
            jvm.awaitReady(() -> Loopback.listens(port));
        } catch (RuntimeException e) {
            jvm.kill();
            throw e;
        }
    }

    @Override
    public String bootstrapServers() {
        return address;
    }

    @Override
    public void close() {
        jvm.kill();
    }
}
