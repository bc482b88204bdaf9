package io.recsep.cli.run;

import io.recsep.cli.console.CommandException;
import io.recsep.internal.util.Printable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/** A one-node KRaft broker in this process, on loopback. Its data is temporary, and is deleted on close. */
final class EmbeddedBroker implements AutoCloseable {
    private static final String CLUSTER_ID = "cmVjc2VwLWVtYmVkZGVkAA";
    private static final String LOOPBACK = "127.0.0.1";

    private final RunTempFolder tempFolder;
    private final String address;
    private final CompletableFuture<KafkaRaftServer> server;
    private volatile boolean halted;

    /** Starts the broker in the background. */
    EmbeddedBroker() throws IOException {
        Map<String, Object> settings;
        try (ServerSocket clients = freePort();
                ServerSocket controller = freePort()) {
            address = LOOPBACK + ":" + clients.getLocalPort();
            settings = settings(address, LOOPBACK + ":" + controller.getLocalPort());
        }
        tempFolder = new RunTempFolder();
        // On a disk error Kafka would halt the whole process, and the temporary data would never be deleted.
        Exit.setHaltProcedure(this::halt);
        Exit.setExitProcedure(this::halt);
        server = CompletableFuture.supplyAsync(
                () -> start(settings, tempFolder.folder().resolve("kafka")),
                task -> new Thread(task, "broker").start());
    }

    String address() {
        return address;
    }

    void awaitStart() {
        try {
            server.join();
        } catch (CompletionException e) {
            throw CommandException.failure("the embedded broker did not start: " + RootCause.of(e));
        }
    }

    /** Returns the bytes that the broker's logs take up just now. */
    long diskUse() {
        return size(tempFolder.folder().toFile());
    }

    void checkAlive() {
        if (halted) {
            throw CommandException.failure("the embedded broker stopped: is the disk of "
                    + tempFolder.folder().getParent() + " full? TMPDIR names another folder");
        }
    }

    /**
     * Deletes the broker's data, normally without stopping the broker, so the process must exit afterwards. A clean
     * shutdown syncs the data and takes seconds, so it is only used on systems that cannot delete open files.
     */
    @Override
    public void close() throws IOException {
        KafkaRaftServer started = server.exceptionally(failure -> null).join();
        try {
            tempFolder.close();
        } catch (IOException e) {
            if (started != null) {
                started.shutdown();
                started.awaitShutdown();
            }
            tempFolder.close();
        }
    }

    private void halt(int status, @Nullable String message) {
        halted = true;
        throw new IllegalStateException("the broker gave up with status " + status);
    }

    private static KafkaRaftServer start(Map<String, Object> settings, Path data) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                    .setClusterId(CLUSTER_ID)
                    .setNodeId(1)
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .addDirectory(data.toString())
                    .setMetadataLogDirectory(data.toString())
                    .run();
        } catch (Exception e) {
            throw new IllegalStateException(Printable.cause(e), e);
        }
        settings.put("log.dirs", List.of(data.toString()));
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
        return server;
    }

    /** Sums the log segments, but not the indexes, which are sparse. A file that is deleted meanwhile counts as 0. */
    private static long size(File file) {
        File[] children = file.listFiles();
        if (children == null) {
            return file.getName().endsWith(".log") ? file.length() : 0;
        }
        return Arrays.stream(children).mapToLong(EmbeddedBroker::size).sum();
    }

    private static ServerSocket freePort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    private static Map<String, Object> settings(String clients, String controller) {
        Map<String, Object> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "PLAINTEXT://" + clients + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "PLAINTEXT://" + clients);
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("server.max.startup.time.ms", "60000");

        // Start quickly: the controller unfences the broker at a heartbeat, and no other consumer will join the group.
        settings.put("broker.heartbeat.interval.ms", "100");
        settings.put("broker.session.timeout.ms", "600000");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("controller.quorum.append.linger.ms", "0");
        settings.put("controlled.shutdown.enable", "false");
        settings.put("num.network.threads", "2");
        settings.put("num.io.threads", "2");

        // Use little disk: records that the sink has committed are deleted within seconds, and no log grows while idle.
        settings.put("log.segment.bytes", String.valueOf(32 << 20));
        settings.put("log.segment.delete.delay.ms", "0");
        settings.put("log.initial.task.delay.ms", "0");
        settings.put("log.retention.check.interval.ms", "500");
        settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(2 << 20));
        settings.put("offsets.topic.segment.bytes", String.valueOf(1 << 20));
        settings.put("metadata.max.idle.interval.ms", "0");
        return settings;
    }
}
