package io.recsep.e2e.harness;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A builder for Connect workers, which are distributed by default. One plan can start several workers. */
public final class WorkerPlan {
    private final Cluster cluster;
    private final String group;
    private final List<Path> plugins = new ArrayList<>();
    private final List<String> jvmFlags = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>();
    private final Map<String, String> settings = new HashMap<>();
    private String heap = "1g";
    private String mainClass = "org.apache.kafka.connect.cli.ConnectDistributed";

    WorkerPlan(Cluster cluster, String group) {
        this.cluster = cluster;
        this.group = group;
        set("bootstrap.servers", cluster.bootstrapServers());
        set("group.id", group);
        set("key.converter", "org.apache.kafka.connect.json.JsonConverter");
        set("value.converter", "org.apache.kafka.connect.json.JsonConverter");
        set("plugin.discovery", "service_load");
        set("offset.flush.interval.ms", 1000);
        set("scheduled.rebalance.max.delay.ms", 0);
        set("offset.storage.partitions", 1);
        set("status.storage.partitions", 1);
        for (String kind : List.of("config", "offset", "status")) {
            set(kind + ".storage.topic", "connect-" + group + "-" + kind);
            set(kind + ".storage.replication.factor", 1);
        }
    }

    /** Adds a plugin to {@code plugin.path}. A zip is unpacked there, and a folder of jars is linked. */
    public WorkerPlan plugin(Path zipOrFolder) {
        plugins.add(zipOrFolder.toAbsolutePath());
        return this;
    }

    /** The largest heap, as {@code -Xmx} takes it. */
    public WorkerPlan heap(String size) {
        heap = size;
        return this;
    }

    public WorkerPlan jvmFlags(List<String> flags) {
        jvmFlags.addAll(flags);
        return this;
    }

    public WorkerPlan environment(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Sets one of the worker's own properties. */
    public WorkerPlan set(String key, Object value) {
        settings.put(key, value.toString());
        return this;
    }

    public WorkerPlan standalone() {
        mainClass = "org.apache.kafka.connect.cli.ConnectStandalone";
        return set("offset.storage.file.filename", "offsets");
    }

    /** Starts a worker and waits until it answers REST calls. */
    public Worker start() throws IOException {
        return launch().awaitReady();
    }

    /** Starts a worker without waiting for it, so that several can start in parallel. */
    public Worker launch() throws IOException {
        Path home = cluster.newWorkerHome(group);
        String address = Loopback.HOST + ":" + Loopback.freePort();
        Map<String, String> all = new HashMap<>(settings);
        all.put("listeners", "http://" + address);
        all.put("plugin.path", install(home.resolve("plugins")).toString());
        List<String> flags = new ArrayList<>(jvmFlags);
        flags.add("-Xmx" + heap);
        Worker worker = new Worker(
                new Jvm.Launch(cluster.kafka(), home, flags, Map.copyOf(environment)), mainClass, all, address);
        cluster.adopt(worker);
        return worker;
    }

    private Path install(Path pluginPath) throws IOException {
        Files.createDirectories(pluginPath);
        for (Path plugin : plugins) {
            if (Files.isDirectory(plugin)) {
                Files.createSymbolicLink(pluginPath.resolve("plugin-" + plugins.indexOf(plugin)), plugin);
            } else {
                unzip(plugin, pluginPath);
            }
        }
        return pluginPath;
    }

    private static void unzip(Path archive, Path folder) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                Path target = folder.resolve(entry.getName()).normalize();
                if (!target.startsWith(folder.normalize())) {
                    throw new IOException(archive + " has an entry outside its folder: " + entry.getName());
                }
                if (!entry.isDirectory()) {
                    Files.createDirectories(target.resolve("..").normalize());
                    try (InputStream content = zip.getInputStream(entry)) {
                        Files.copy(content, target);
                    }
                }
            }
        }
    }
}
