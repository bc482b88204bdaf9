package io.recsep.cli.run;

import static io.recsep.cli.console.Amounts.breakdown;
import static io.recsep.cli.console.Amounts.bytes;
import static io.recsep.cli.console.Amounts.count;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.StopSignal;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Polls the running connectors until the run ends. It shows progress, keeps the topic small, and prints a summary. */
final class RunMonitor {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(50);
    private static final Duration WATCH_POLL_INTERVAL = Duration.ofMillis(250);
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);
    private static final long PAUSE_ABOVE_BYTES = 512L << 20;

    private final RunSettings settings;
    private final EmbeddedWorker worker;
    private final RunTopic topic;
    private final @Nullable EmbeddedBroker broker;
    private final Console console;
    private final MemoryWatch memory;
    private final JmxReader jmx;
    private final long totalBytes;
    private RunSnapshot snapshot = RunSnapshot.START;
    private Set<String> printedNotices = Set.of();
    private boolean paused;

    RunMonitor(Pipeline pipeline, EmbeddedWorker worker, RunTopic topic, @Nullable EmbeddedBroker broker) {
        this.settings = pipeline.settings();
        this.worker = worker;
        this.topic = topic;
        this.broker = broker;
        this.console = pipeline.console();
        this.memory = pipeline.memory();
        jmx = new JmxReader(settings);
        totalBytes = console.showsProgress() && !settings.watches()
                ? InputSurvey.of(settings).selectedBytes()
                : 0;
    }

    /** Returns the exit status. */
    int run(StopSignal stop) {
        try {
            if (settings.watches()) {
                watch(stop);
            } else {
                runToEnd(stop);
            }
        } catch (CommandException e) {
            memory.checkAfterFailure();
            if (snapshot.source().finished() + snapshot.unfinished() > 0) {
                printSummary();
            }
            throw e;
        }
        printSummary();
        if (snapshot.unfinished() > 0 && !stop.isRequested()) {
            throw CommandException.failure(count(snapshot.unfinished(), "file")
                    + " did not reach the sink whole; does a transform drop or reroute records?");
        }
        return snapshot.rejected() > 0 ? CommandException.FAILED : 0;
    }

    private void runToEnd(StopSignal stop) {
        CompletionDetector completion = new CompletionDetector(settings.stallTimeout());
        long start = System.nanoTime();
        do {
            poll();
        } while (!completion.isComplete(snapshot, Duration.ofNanos(System.nanoTime() - start))
                && !stop.await(POLL_INTERVAL));
    }

    private void watch(StopSignal stop) {
        console.message("watching " + settings.folders().in() + " until Ctrl-C");
        do {
            poll();
            List<String> notices = jmx.details().notices();
            notices.stream().filter(notice -> !printedNotices.contains(notice)).forEach(console::message);
            printedNotices = Set.copyOf(notices);
        } while (!stop.await(WATCH_POLL_INTERVAL));
        // The topic is about to be deleted, so give the sink a moment to write the records that are left.
        long start = System.nanoTime();
        do {
            LockSupport.parkNanos(POLL_INTERVAL.toNanos());
            poll();
        } while (!snapshot.sinkIsIdle() && System.nanoTime() - start < DRAIN_LIMIT.toNanos());
    }

    private void poll() {
        memory.check();
        if (broker != null) {
            broker.checkAlive();
            throttleSource(broker.diskUse());
        }
        ConnectorTotals source = jmx.source(worker.checkTasks(ConnectorRole.SOURCE));
        long uncommitted = topic.uncommitted();
        ConnectorTotals sink = jmx.sink(worker.checkTasks(ConnectorRole.SINK));
        snapshot = new RunSnapshot(source, uncommitted, sink);
        topic.trim();
        // The total is of the input, and a conversion changes the number of bytes that the sink writes.
        String progress = Amounts.progress(source.bytes(), totalBytes);
        String files = count(sink.done() + snapshot.unfinished(), "file");
        console.progress(
                "%d of %s published, %s, %s".formatted(sink.done(), files, count(sink.lines(), "line"), progress));
    }

    /** Keeps a slow or stuck sink from filling the broker's disk. */
    private void throttleSource(long diskUse) {
        boolean pause = snapshot.uncommitted() > 0 && diskUse > (paused ? PAUSE_ABOVE_BYTES / 2 : PAUSE_ABOVE_BYTES);
        if (pause != paused) {
            worker.pauseSource(pause);
            paused = pause;
        }
    }

    private void printSummary() {
        ConnectorTotals source = snapshot.source();
        JmxReader.Details details = jmx.details();
        console.result(count(snapshot.sink().done(), "file") + " published in "
                + settings.folders().out());
        console.result("  read:      " + count(source.lines(), "line") + ", " + bytes(source.bytes()));
        if (!details.endings().isEmpty()) {
            console.result("  endings:   " + breakdown(details.endings()));
        }
        if (!details.charsets().isEmpty()) {
            console.result("  charsets:  " + breakdown(details.charsets()));
        }
        InputSurvey.of(settings).leftOut().ifPresent(names -> console.result("  left out:  " + names));
        printIfAny("  skipped:   ", source.skipped() + snapshot.sink().skipped());
        printIfAny("  rejected:  ", snapshot.rejected());
        printIfAny(settings.follows() ? "  followed:  " : "  not done:  ", snapshot.unfinished());
        details.notices().forEach(console::result);
    }

    private void printIfAny(String label, long files) {
        if (files > 0) {
            console.result(label + count(files, "file"));
        }
    }
}
