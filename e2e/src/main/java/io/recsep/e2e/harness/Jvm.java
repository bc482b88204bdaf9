package io.recsep.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** A child process that runs one of Kafka's main classes, on the same JDK as the caller. */
final class Jvm {
    /** How to start a process. {@code home} is its working folder, and holds its settings file and its log. */
    record Launch(KafkaRelease kafka, Path home, List<String> flags, Map<String, String> environment) {
        /** Writes a properties file, and returns its path. */
        String write(Map<String, String> settings) throws IOException {
            Properties properties = new Properties();
            properties.putAll(settings);
            Path file = Files.createDirectories(home).resolve("settings.properties");
            try (OutputStream out = Files.newOutputStream(file)) {
                properties.store(out, null);
            }
            return file.toString();
        }
    }

    private static final int LOG_TAIL = 4000;

    private final Process process;
    private final Path log;
    private final Path jmxAddress;

    Jvm(Launch launch, String mainClass, String... arguments) throws IOException {
        log = launch.home().resolve("output.log");
        jmxAddress = launch.home().resolve("jmx.address");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
        command.add("-Dorg.slf4j.simpleLogger.showDateTime=true");
        command.add("-Dorg.slf4j.simpleLogger.dateTimeFormat=HH:mm:ss.SSS");
        command.addAll(launch.flags());
        command.addAll(List.of("-cp", launch.kafka().classPath() + File.pathSeparator + ownClasses()));
        command.addAll(List.of(Tether.class.getName(), jmxAddress.toString(), mainClass));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(launch.home().toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(log.toFile()));
        builder.environment().putAll(launch.environment());
        process = builder.start();
    }

    /** Waits until {@code ready} is true. If the process dies first, throws with the end of its log. */
    void awaitReady(Callable<Boolean> ready) {
        Patience.await("the start of the process that logs to " + log).until(() -> {
            if (!process.isAlive()) {
                throw failure();
            }
            return ready.call();
        });
    }

    void awaitSuccess() throws IOException {
        awaitEnd();
        if (process.exitValue() != 0) {
            throw failure();
        }
    }

    /** Sends SIGTERM. {@link Process#destroy} would also close standard input, and {@link Tether} would then halt. */
    void stop() {
        process.toHandle().destroy();
        awaitEnd();
    }

    void kill() {
        process.destroyForcibly();
        awaitEnd();
    }

    void signal(String name) throws IOException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
        if (kill.onExit().join().exitValue() != 0) {
            throw new IOException("cannot send SIG" + name + " to the process that logs to " + log);
        }
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    @SuppressWarnings("BanJNDI") // the address is that of our own child
    JMXConnector jmx() throws IOException {
        return JMXConnectorFactory.connect(new JMXServiceURL(Files.readString(jmxAddress)));
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    private void awaitEnd() {
        Patience.await("the end of the process that logs to " + log).until(() -> !process.isAlive());
    }

    private IOException failure() throws IOException {
        String text = log();
        return new IOException("the process ended with status %d; %s ends:%n%s"
                .formatted(process.exitValue(), log, text.substring(Math.max(0, text.length() - LOG_TAIL))));
    }

    private static Path ownClasses() throws IOException {
        try {
            return Path.of(Tether.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }
}
