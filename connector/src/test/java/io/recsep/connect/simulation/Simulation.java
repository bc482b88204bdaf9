package io.recsep.connect.simulation;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Runs one seed: a phase with faults, and then one without, in which everything has to arrive. */
final class Simulation {
    private static final int MOST_CALM_ROUNDS = 400;
    private static final int QUIET_ROUNDS = 4;

    /** What has not come after so many rounds with no new record has been lost, or waits for a timeout of minutes. */
    private static final int PATIENT_ROUNDS = 50;

    private final Run run;
    private final World world;
    private final Cluster cluster;
    private final Operator operator;

    private Simulation(Run run, boolean follows) {
        this.run = run;
        world = new World(run, follows);
        cluster = new Cluster(world);
        operator = new Operator(world, cluster);
    }

    enum Input {
        COMPLETE,
        FOLLOWED,
        /** Followed, with some lines starting records, and a timeout so short that many of those end early. */
        FOLLOWED_RECORDS
    }

    /** Throws if a promise is broken. The trace may be null. */
    static void run(long seed, Input input, Consumer<String> trace) {
        Simulation simulation = new Simulation(new Run(seed, trace), input != Input.COMPLETE);
        if (input == Input.FOLLOWED_RECORDS) {
            simulation.world.scenario.source.put("record.start.pattern", "[0369] \u20ac");
            simulation.world.scenario.source.put("record.timeout.ms", "300");
        }
        try {
            simulation.runWithFaults();
            simulation.runWithoutFaults();
        } finally {
            simulation.world.shutDown();
            if (trace != null) {
                simulation.world.notices().forEach(notice -> trace.accept("said: " + notice));
            }
        }
    }

    private void runWithFaults() {
        cluster.restartSources();
        cluster.restartSinks();
        world.workload.act(false);
        int userPace = run.pick(6, 12, 25);
        for (int steps = 30 + run.below(220); steps > 0; steps--) {
            world.passTime(run.oneIn(12) ? run.below(5000) : run.below(200));
            world.betweenCalls();
            if (run.oneIn(userPace)) {
                world.workload.act(false);
            }
            operator.act();
            cluster.injectFault();
            cluster.turnOfAny();
            world.workload.check();
        }
    }

    private void runWithoutFaults() {
        boolean resets = run.strikes(Fault.OFFSET_RESET, 3);
        run.calmDown();
        world.mend();
        while (!world.frozen().isEmpty()) {
            world.wakeOne();
        }
        operator.tidyUp();
        world.workload.finish();
        runUntilQuiet();
        cluster.restartSources();
        cluster.restartSinks();
        runUntilQuiet();
        if (resets) {
            operator.resetSink();
            runUntilQuiet();
        }
        outwaitTimeouts();
        // C6: what no checkpoint counts has been deleted.
        Run.require(
                leftovers().isEmpty(),
                "leftovers in the work folder: %s",
                leftovers().keySet());
        world.workload.requireLossesReported();
        Run.require(
                world.broker.groupIsUnreliable || !world.warned("", Workload.REBUILDS),
                "Once: the sink guessed a reset, though every commit worked");
        Run.require(
                run.faults.contains(Fault.TOPIC_MADE_ANEW)
                        || run.faults.contains(Fault.EXPIRY)
                        || !world.warned("", "made anew or cut"),
                "the sink took the topic for a new one, though it has all its records");
    }

    private void runUntilQuiet() {
        String outstanding = null;
        long records = 0;
        for (int round = 0, quiet = 0, idleRounds = 0; quiet < QUIET_ROUNDS; round++) {
            Run.require(round < MOST_CALM_ROUNDS, "the faults have stopped, but %s", outstanding);
            world.passTime(round < 3 * PATIENT_ROUNDS ? 1000 : 20_000);
            cluster.turnOfEach();
            world.workload.check();
            idleRounds = records == world.broker.records() ? idleRounds + 1 : 0;
            records = world.broker.records();
            if (idleRounds == PATIENT_ROUNDS) {
                world.workload.writeOffLosses();
                // Under auto.offset.reset=latest, a check waits out several silences before it says what has expired,
                // and each of its seeks may need a new record.
                for (int left = (world.scenario.resetsToLatest ? 3 : 1) * PATIENT_ROUNDS; left > 0; left--) {
                    world.passTime(1000);
                    cluster.turnOfEach();
                    if (left % 10 == 0 && left > PATIENT_ROUNDS) {
                        world.broker.appendToEach();
                    }
                }
            }
            boolean reading = world.broker.partitions.stream()
                    .anyMatch(partition -> partition.owner == null || partition.owner.hasUnread());
            outstanding = reading ? "the sink does not reach the topic's end" : world.workload.outstanding();
            quiet = outstanding == null && idleRounds > 0 ? quiet + 1 : 0;
        }
    }

    /** A sink that was still checking the topic stages its last file after the wait has begun, so that is done again. */
    private void outwaitTimeouts() {
        for (boolean staging = true; staging; ) {
            long begun = run.nanos();
            world.passTime(8 * 24 * 3600_000L);
            runUntilQuiet();
            staging = leftovers().values().stream().anyMatch(file -> file.modified > begun);
        }
    }

    private Map<String, Node> leftovers() {
        Map<String, Node> files = new TreeMap<>(world.storage.files(Scenario.OUTPUT + "/.recsep"));
        files.keySet().removeIf(name -> name.matches(".*/(rejected/.*|checkpoint-.*|ids-.*)"));
        return files;
    }
}
