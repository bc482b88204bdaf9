package io.recsep.cli.run;

import io.recsep.cli.Launch;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * A broker in the test's own process, on loopback, whose listeners all demand TLS and a SASL/PLAIN login. It makes a
 * self-signed certificate for 127.0.0.1.
 */
final class SecuredBroker implements AutoCloseable {
    static final String PASSWORD = "right-s3cret";

    private static final String KEY_STORE_PASSWORD = "key-store-password";

    private final Path home;
    private final String address;
    private final KafkaRaftServer server;

    SecuredBroker(Path home) throws Exception {
        this.home = home;
        keytool("-genkeypair", "-keyalg", "EC", "-dname", "CN=broker", "-ext", "san=ip:127.0.0.1");
        keytool("-exportcert", "-rfc", "-file", "broker.pem");
        String data = home.resolve("data").toString();
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                .setClusterId(Uuid.randomUuid().toString())
                .setNodeId(1)
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.latestProduction())
                .addDirectory(data)
                .setMetadataLogDirectory(data)
                .run();
        Map<String, String> settings;
        try (ServerSocket clients = freePort();
                ServerSocket controller = freePort()) {
            address = "127.0.0.1:" + clients.getLocalPort();
            settings = brokerSettings("127.0.0.1:" + controller.getLocalPort(), data);
        }
        server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
    }

    /** The value of {@code sasl.jaas.config} for the broker's one user, with the password written exactly as given. */
    static String login(String password) {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=recsep password=" + password
                + ";";
    }

    String address() {
        return address;
    }

    /** A new map of the settings that let a client in. */
    Map<String, String> clientSettings() {
        Map<String, String> settings = trust();
        settings.put("security.protocol", "SASL_SSL");
        settings.put("sasl.mechanism", "PLAIN");
        settings.put("sasl.jaas.config", login('"' + PASSWORD + '"'));
        return settings;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private Map<String, String> trust() {
        Map<String, String> settings = new HashMap<>();
        settings.put("ssl.truststore.type", "PEM");
        settings.put("ssl.truststore.location", home.resolve("broker.pem").toString());
        return settings;
    }

    private Map<String, String> brokerSettings(String controller, String data) {
        Map<String, String> settings = trust();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("log.dirs", data);
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "CLIENTS://" + address + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "CLIENTS://" + address);
        settings.put("inter.broker.listener.name", "CLIENTS");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("controlled.shutdown.enable", "false");

        settings.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:SASL_SSL");
        settings.put("ssl.keystore.type", "PKCS12");
        settings.put("ssl.keystore.location", home.resolve("broker.p12").toString());
        settings.put("ssl.keystore.password", KEY_STORE_PASSWORD);
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put("sasl.mechanism.controller.protocol", "PLAIN");
        String users = login("\"%1$s\" user_recsep=\"%1$s\"".formatted(PASSWORD));
        settings.put("listener.name.clients.plain.sasl.jaas.config", users);
        settings.put("listener.name.controller.plain.sasl.jaas.config", users);
        return settings;
    }

    private void keytool(String... arguments) throws Exception {
        List<Object> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool"));
        command.addAll(List.of(arguments));
        command.addAll(List.of("-alias", "broker", "-keystore", "broker.p12", "-storepass", KEY_STORE_PASSWORD));
        Launch.run(home, Map.of(), command.toArray()).assertDone();
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }
}
