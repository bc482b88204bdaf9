package io.recsep.e2e.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A broker and its Connect workers. Closing the cluster kills them all, but leaves their logs and data on disk. */
public final class Cluster implements AutoCloseable {
    private final KafkaRelease kafka;
    private final Path home;
    private final Broker broker;
    private final Topics topics;
    private final List<Worker> workers = new CopyOnWriteArrayList<>();
    private final AtomicInteger workerCount = new AtomicInteger();

    /** Uses a broker that is already running, and will close it. Each worker gets a folder in {@code home}. */
    public Cluster(KafkaRelease kafka, Path home, Broker broker) {
        this.kafka = kafka;
        this.home = home.toAbsolutePath();
        this.broker = broker;
        this.topics = new Topics(broker.clientSettings());
    }

    /** Starts a broker of this build's Kafka release, with a heap of 1 GB. */
    public static Cluster start(Path home) throws IOException {
        KafkaRelease kafka = KafkaRelease.ofBuild();
        return new Cluster(kafka, home, Broker.start(kafka, home.resolve("broker"), List.of("-Xmx1g")));
    }

    public KafkaRelease kafka() {
        return kafka;
    }

    public String bootstrapServers() {
        return broker.bootstrapServers();
    }

    public Topics topics() {
        return topics;
    }

    /** Returns a builder for a worker. Workers with the same {@code group} share their connectors and offsets. */
    public WorkerPlan worker(String group) {
        return new WorkerPlan(this, group);
    }

    @Override
    public void close() {
        try (broker;
                topics) {
            workers.forEach(Worker::kill);
        }
    }

    Path newWorkerHome(String group) {
        return home.resolve(group + "-" + workerCount.incrementAndGet());
    }

    void adopt(Worker worker) {
        workers.add(worker);
    }
}
