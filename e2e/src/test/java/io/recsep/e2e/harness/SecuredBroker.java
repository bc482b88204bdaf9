package io.recsep.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A broker whose listeners all demand TLS and a SASL/PLAIN login. It makes a self-signed certificate for 127.0.0.1. */
public final class SecuredBroker implements Broker {
    private static final String PASSWORD = "right-password";
    private static final String KEY_STORE_PASSWORD = "key-store-password";

    private final Path keyStore;
    private final Path certificate;
    private final Broker broker;

    public SecuredBroker(Path home, List<String> jvmFlags) throws IOException {
        keyStore = Files.createDirectories(home).resolve("broker.p12");
        certificate = home.resolve("broker.pem");
        // Kafka 3.6 looks up the controller's address, and checks the certificate against the name that it finds.
        keytool("-genkeypair", "-keyalg", "EC", "-dname", "CN=broker", "-ext", "san=dns:localhost,ip:" + Loopback.HOST);
        keytool("-exportcert", "-rfc", "-file", certificate.toString());
        Map<String, String> settings = new HashMap<>();
        settings.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:SASL_SSL");
        settings.put("ssl.keystore.type", "PKCS12");
        settings.put("ssl.keystore.location", keyStore.toString());
        settings.put("ssl.keystore.password", KEY_STORE_PASSWORD);
        settings.put("ssl.truststore.type", "PEM");
        settings.put("ssl.truststore.location", certificate.toString());
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put("sasl.mechanism.controller.protocol", "PLAIN");
        String users = login(PASSWORD).replace(";", " user_recsep=\"" + PASSWORD + "\";");
        settings.put("listener.name.clients.plain.sasl.jaas.config", users);
        settings.put("listener.name.controller.plain.sasl.jaas.config", users);
        broker = new ProcessBroker(new Jvm.Launch(KafkaRelease.ofBuild(), home, jvmFlags, Map.of()), settings);
    }

    /** The value of {@code sasl.jaas.config} for the broker's one user. */
    public static String login(String password) {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"recsep\" password=\""
                + password + "\";";
    }

    @Override
    public String bootstrapServers() {
        return broker.bootstrapServers();
    }

    @Override
    public Map<String, String> clientSettings() {
        Map<String, String> settings = new HashMap<>(broker.clientSettings());
        settings.put("security.protocol", "SASL_SSL");
        settings.put("ssl.truststore.type", "PEM");
        settings.put("ssl.truststore.location", certificate.toString());
        settings.put("sasl.mechanism", "PLAIN");
        settings.put("sasl.jaas.config", login(PASSWORD));
        return settings;
    }

    @Override
    public void close() {
        broker.close();
    }

    private void keytool(String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(List.of(arguments));
        command.addAll(List.of("-alias", "broker", "-keystore", keyStore.toString(), "-storepass", KEY_STORE_PASSWORD));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        keytool.getOutputStream().close();
        String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
        if (keytool.onExit().join().exitValue() != 0) {
            throw new IOException("keytool failed: " + output);
        }
    }
}
