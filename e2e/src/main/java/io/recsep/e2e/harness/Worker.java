package io.recsep.e2e.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import javax.management.remote.JMXConnector;

/** A Connect worker's process. */
public final class Worker implements AutoCloseable {
    private final Jvm.Launch launch;
    private final String mainClass;
    private final String settingsFile;
    private final String id;
    private final ConnectApi api;
    private volatile Jvm jvm;

    Worker(Jvm.Launch launch, String mainClass, Map<String, String> settings, String address) throws IOException {
        this.launch = launch;
        this.mainClass = mainClass;
        this.settingsFile = launch.write(settings);
        this.id = address;
        this.api = new ConnectApi(address);
        this.jvm = new Jvm(launch, mainClass, settingsFile);
    }

    /** The {@code worker_id} that Connect reports for this worker's tasks. */
    public String id() {
        return id;
    }

    /** The worker's working folder, which also holds its settings and its log. */
    public Path home() {
        return launch.home();
    }

    public ConnectApi api() {
        return api;
    }

    public Worker awaitReady() {
        jvm.awaitReady(api::answers);
        return this;
    }

    /** Sends SIGKILL and waits for the process to end. Does nothing if it has already ended. */
    public void kill() {
        jvm.kill();
    }

    /** Sends SIGTERM and waits while the worker stops its tasks, commits their offsets and exits. */
    public void stop() {
        jvm.stop();
    }

    /** Kills the worker if it still runs, and starts it again with the same settings and port, without waiting. */
    public Worker relaunch() throws IOException {
        jvm.kill();
        jvm = new Jvm(launch, mainClass, settingsFile);
        return this;
    }

    /** Suspends the process with SIGSTOP, as a long garbage collection would. */
    public void freeze() throws IOException {
        jvm.signal("STOP");
    }

    /** Resumes a frozen process with SIGCONT. */
    public void wake() throws IOException {
        jvm.signal("CONT");
    }

    public ProcessHandle process() {
        return jvm.handle();
    }

    public Duration cpuTime() {
        return process().info().totalCpuDuration().orElseThrow();
    }

    /** Opens a JMX connection to the worker. The caller closes it. */
    public JMXConnector jmx() throws IOException {
        return jvm.jmx();
    }

    /** Everything that the worker has printed, including before a {@link #relaunch}. */
    public String log() throws IOException {
        return jvm.log();
    }

    @Override
    public void close() {
        kill();
    }
}
