package io.recsep.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.cli.Folder;
import io.recsep.cli.Launch;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged {@code recsep run} on a broker that demands TLS and SASL. */
@DisabledOnOs(OS.WINDOWS)
class SecuredRunIT {
    /** Part of every password here, right or wrong. */
    private static final String SECRET = "s3cret";

    /** A refused run takes a few seconds. The rest is room for a busy machine. */
    private static final int SOON_SECONDS = 60;

    private static SecuredBroker broker;

    private final Path root;
    private final Path out;

    SecuredRunIT(@TempDir Path root) throws IOException {
        this.root = root;
        out = root.resolve("out");
        new Folder(root).write("in/a.txt", "one\r\ntwo\r");
    }

    @BeforeAll
    static void startBroker(@TempDir Path home) throws Exception {
        broker = new SecuredBroker(home);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void theRightClientConfigGetsTheFilesThrough() throws Exception {
        run(clientConfig(broker.clientSettings()), "--to=lf", "--verbose").assertDone();

        assertThat(new Folder(out).contents()).containsOnly(entry("a.txt", "one\ntwo\n"));
    }

    @Test
    @Timeout(SOON_SECONDS)
    void aWrongPasswordIsReported() throws Exception {
        run(clientConfigWithPassword("\"wrong-" + SECRET + "\"")).assertOneLine(1, "Invalid username or password");

        assertThat(out).doesNotExist();
    }

    @Test
    @Timeout(SOON_SECONDS)
    void aWrongPasswordIsNotInTheVerboseLog() throws Exception {
        Outcome outcome = run(clientConfigWithPassword("\"wrong-" + SECRET + "\""), "--verbose");

        assertThat(outcome.assertStatus(1).err()).contains("WARN", "Invalid username or password");
    }

    /** Kafka's parser quotes the word that it stumbles on, which here is half of the password. */
    @Test
    @Timeout(SOON_SECONDS)
    void aPasswordThatLacksItsQuotesIsNotPrinted() throws Exception {
        run(clientConfigWithPassword("my " + SECRET), "--verbose").assertOneLine(2, "sasl.jaas.config");
    }

    @Test
    @Timeout(SOON_SECONDS)
    void anUntrustedCertificateIsReported() throws Exception {
        Map<String, String> settings = broker.clientSettings();
        settings.keySet().removeIf(key -> key.startsWith("ssl.truststore."));

        run(clientConfig(settings)).assertOneLine(1, "certification path");
    }

    @Test
    @Timeout(SOON_SECONDS)
    void withoutAClientConfigTheMessageAsksForOne() throws Exception {
        run().assertOneLine(1, broker.address(), "demands TLS", "--client-config");

        assertThat(out).doesNotExist();
    }

    /** Kafka's clients accept a listener's name in front of an address, and ignore it. */
    @Test
    @Timeout(SOON_SECONDS)
    void theMessageAlsoComesForAnAddressWithAListenerName() throws Exception {
        runAt("SASL_SSL://" + broker.address()).assertOneLine(1, "demands TLS", "--client-config");
    }

    @Test
    @Timeout(SOON_SECONDS)
    void aLoginWithoutTlsIsReported() throws Exception {
        Map<String, String> settings = broker.clientSettings();
        settings.put("security.protocol", "SASL_PLAINTEXT");

        run(clientConfig(settings)).assertOneLine(1, "demands TLS", "security.protocol");
    }

    private String clientConfigWithPassword(String password) throws IOException {
        Map<String, String> settings = broker.clientSettings();
        settings.put("sasl.jaas.config", SecuredBroker.login(password));
        return clientConfig(settings);
    }

    /** Writes the settings to a file, and returns the option that names it. */
    private String clientConfig(Map<String, String> settings) throws IOException {
        Properties properties = new Properties();
        properties.putAll(settings);
        Path file = root.resolve("client.properties");
        try (OutputStream stream = Files.newOutputStream(file)) {
            properties.store(stream, null);
        }
        return "--client-config=" + file;
    }

    private Outcome run(String... options) throws Exception {
        return runAt(broker.address(), options);
    }

    /**
     * Runs the command and checks that it prints no password. With this small heap, a client that read a TLS alert as a
     * size would run out of memory.
     */
    private Outcome runAt(String address, String... options) throws Exception {
        List<Object> command =
                new ArrayList<>(List.of(Launch.PACKAGED, "run", "in", out, "--bootstrap-server=" + address));
        command.addAll(List.of(options));
        Outcome outcome = Launch.run(root, Map.of("RECSEP_OPTS", "-Xmx384m"), command.toArray());
        assertThat(outcome.out() + outcome.err()).doesNotContain(SECRET);
        return outcome;
    }
}
