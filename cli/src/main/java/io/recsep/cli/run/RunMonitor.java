package io.recsep.cli.run;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.StopSignal;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Follows started connectors to the run's end: shows progress, keeps the topic small, and prints the summary. */
final class RunMonitor {
    private static final Duration TICK = Duration.ofMillis(50);
    private static final Duration WATCH_TICK = Duration.ofMillis(250);
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(2);
    private static final long PAUSE_ABOVE_BYTES = 512L << 20;

    private final RunSettings settings;
    private final EmbeddedWorker worker;
    private final RunTopic topic;
    private final @Nullable EmbeddedBroker broker;
    private final Console console;
    private final JmxReader meters;
    private RunSnapshot now = RunSnapshot.START;
    private Set<String> announced = Set.of();
    private boolean paused;

    RunMonitor(
            RunSettings settings,
            EmbeddedWorker worker,
            RunTopic topic,
            @Nullable EmbeddedBroker broker,
            Console console) {
        this.settings = settings;
        this.worker = worker;
        this.topic = topic;
        this.broker = broker;
        this.console = console;
        meters = new JmxReader(settings);
    }

    /** Returns the exit status. */
    int follow(StopSignal stop) {
        try {
            if (settings.watches()) {
                watch(stop);
            } else {
                runToEnd(stop);
            }
        } catch (CommandException e) {
            if (now.source().settled() + now.unfinished() > 0) {
                summarize();
            }
            throw e;
        }
        summarize();
        if (now.unfinished() > 0 && !stop.isRequested()) {
            throw CommandException.failure(Amounts.count(now.unfinished(), "file")
                    + " did not reach the sink whole; does a transform drop or reroute records?");
        }
        return now.rejected() > 0 ? CommandException.FAILED : 0;
    }

    private void runToEnd(StopSignal stop) {
        CompletionDetector finish = new CompletionDetector(settings.patience());
        long start = System.nanoTime();
        do {
            step();
        } while (!finish.isReached(now, Duration.ofNanos(System.nanoTime() - start)) && !stop.await(TICK));
    }

    private void watch(StopSignal stop) {
        console.message("watching " + settings.folders().in() + " until Ctrl-C");
        do {
            step();
            List<String> notices = meters.details().notices();
            notices.stream().filter(notice -> !announced.contains(notice)).forEach(console::message);
            announced = Set.copyOf(notices);
        } while (!stop.await(WATCH_TICK));
        // The topic is about to go, so the sink gets a moment for what is in it.
        long start = System.nanoTime();
        do {
            LockSupport.parkNanos(TICK.toNanos());
            step();
        } while (!now.sinkIsIdle() && System.nanoTime() - start < DRAIN_LIMIT.toNanos());
    }

    private void step() {
        if (broker != null) {
            broker.checkAlive();
            holdSourceBack(broker.diskUse());
        }
        ConnectorTotals source = meters.source(worker.checkTasks(ConnectorRole.SOURCE));
        long uncommitted = topic.uncommitted();
        now = new RunSnapshot(source, uncommitted, meters.sink(worker.checkTasks(ConnectorRole.SINK)));
        topic.trim();
        console.progress(RunSummary.progress(now));
    }

    /** Keeps a slow or stuck sink from filling the broker's disk. */
    private void holdSourceBack(long diskUse) {
        boolean pause = now.uncommitted() > 0 && diskUse > (paused ? PAUSE_ABOVE_BYTES / 2 : PAUSE_ABOVE_BYTES);
        if (pause != paused) {
            worker.pauseSource(pause);
            paused = pause;
        }
    }

    private void summarize() {
        RunSummary.lines(settings, now, meters.details()).forEach(console::result);
    }
}
