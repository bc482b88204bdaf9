package io.recsep.e2e;

import io.recsep.e2e.harness.Broker;
import io.recsep.e2e.harness.Cluster;
import io.recsep.e2e.harness.KafkaRelease;
import io.recsep.e2e.harness.Topics;
import io.recsep.e2e.harness.Worker;
import io.recsep.e2e.harness.WorkerPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The broker and the workers that all tests share, each started when it is first asked for. Their logs stay in
 * target/cluster, with the folders of the tests that failed.
 */
final class Site implements AutoCloseable {
    static final Path PLUGIN = Path.of(System.getProperty("e2e.plugin"));
    static final Path HOME = Path.of(System.getProperty("e2e.home"));

    /** The lock for tests that use {@link #exactlyOnceWorker}, since one of them kills it. */
    static final String EXACTLY_ONCE = "the exactly-once worker";

    static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    final Path home;

    private final Cluster cluster;
    private Worker usual;
    private Worker exactlyOnce;

    Site() throws IOException {
        this(HOME, startSharedBroker());
    }

    /** A site for one test alone, on a broker that the test has started in {@code home/broker}. */
    Site(Path home, Broker broker) throws IOException {
        this.home = home;
        cluster = new Cluster(KafkaRelease.ofBuild(), home, broker);
    }

    private static Broker startSharedBroker() throws IOException {
        Folders.delete(HOME);
        KafkaRelease kafka = KafkaRelease.ofBuild();
        if (!kafka.version().equals(System.getProperty("e2e.kafka"))) {
            throw new IllegalStateException("the harness was built for Kafka " + kafka.version());
        }
        List<String> flags = new ArrayList<>(QUICK_START);
        flags.add("-Xmx1g");
        return System.getProperty("e2e.broker").equals("container")
                ? new ContainerBroker(kafka.version())
                : Broker.start(kafka, HOME.resolve("broker"), flags);
    }

    Topics topics() {
        return cluster.topics();
    }

    String bootstrapServers() {
        return cluster.bootstrapServers();
    }

    /** A worker of a test's own, with the plugin's zip installed. */
    WorkerPlan plan(String group) {
        return cluster.worker(group)
                .plugin(PLUGIN)
                .heap("512m")
                .jvmFlags(QUICK_START)
                .jvmFlags(List.of("-Dorg.slf4j.simpleLogger.log.io.recsep=info"));
    }

    /** The same, for a group that is to notice the loss of a worker within seconds. */
    WorkerPlan watchfulPlan(String group) {
        return plan(group)
                .set("session.timeout.ms", 6000)
                .set("heartbeat.interval.ms", 500)
                .set("consumer.session.timeout.ms", 6000)
                .set("consumer.heartbeat.interval.ms", 500);
    }

    Worker usualWorker() throws IOException {
        synchronized (this) {
            if (usual == null) {
                usual = plan("usual")
                        .plugin(StandIns.packageIn(home.resolve("stand-ins")))
                        .set("consumer.heartbeat.interval.ms", 500)
                        .launch();
            }
        }
        return usual.awaitReady();
    }

    Worker exactlyOnceWorker() throws IOException {
        synchronized (this) {
            if (exactlyOnce == null) {
                exactlyOnce = watchfulPlan("exactly-once")
                        .set("exactly.once.source.support", "enabled")
                        .launch();
            }
        }
        return exactlyOnce.awaitReady();
    }

    @Override
    public void close() throws IOException {
        cluster.close();
        Folders.delete(home.resolve("broker/data"));
    }
}
