package io.recsep.connect.simulation;

import io.recsep.connect.internal.TaskConfigs;
import io.recsep.connect.sink.HostedSink;
import io.recsep.connect.source.RecsepSourceConnector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** One seed: a storm of faults, and then a calm in which everything has to arrive. */
final class Simulation {
    private static final int MOST_CALM_ROUNDS = 400;
    private static final int QUIET_ROUNDS = 4;

    private final Run run;
    private final World world;
    private final List<Worker> sources = new ArrayList<>();
    private final List<SinkWorker> sinks = new ArrayList<>();
    private final SinkWorker[] owners;
    private List<Map<String, String>> sourceConfigs;
    private List<Map<String, String>> sinkConfigs;

    private Simulation(Run run, boolean follows) {
        this.run = run;
        world = new World(run, follows);
        owners = new SinkWorker[world.scenario.partitions];
    }

    /** Throws if a promise is broken. The trace may be null. */
    static void run(long seed, boolean follows, Consumer<String> trace) {
        Simulation simulation = new Simulation(new Run(seed, trace), follows);
        try {
            simulation.storm();
            simulation.calm();
        } finally {
            simulation.world.shutDown();
        }
    }

    private void storm() {
        restartSources();
        restartSinks();
        world.workload.act(false);
        int userPace = run.pick(6, 12, 25);
        for (int steps = 30 + run.below(150); steps > 0; steps--) {
            world.passTime(run.oneIn(12) ? run.below(5000) : run.below(200));
            world.betweenCalls();
            if (run.oneIn(userPace)) {
                world.workload.act(false);
            }
            upsetCluster();
            if (run.oneIn(2)) {
                turn(sources, run.below(sources.size()));
            } else {
                turn(sinks, run.below(sinks.size()));
            }
            world.workload.check();
        }
    }

    private void upsetCluster() {
        if (run.oneIn(6)) {
            world.wakeOne();
        }
        if (run.strikes(Fault.KILL, 40)) {
            run.pick(run.oneIn(2) ? sources : sinks).machine.kill();
        } else if (run.strikes(Fault.RESTART, 50)) {
            restartSources();
        } else if (run.strikes(Fault.RESTART, 50)) {
            restartSinks();
        } else if (run.strikes(Fault.LOST_PARTITION, 30)) {
            SinkWorker member = run.pick(sinks);
            Arrays.setAll(owners, partition -> member.equals(owners[partition]) ? null : owners[partition]);
        }
    }

    private void turn(List<? extends Worker> workers, int index) {
        Worker worker = workers.get(index);
        if (worker.machine.isDead()) {
            replace(worker, index);
        } else if (worker.isBusy() && world.frozen().size() < 2 && run.strikes(Fault.STALL, 8)) {
            if (worker.stall(run.oneIn(8))) {
                replace(worker, index);
            }
        } else {
            worker.step();
        }
    }

    private void calm() {
        boolean resets = run.strikes(Fault.OFFSET_RESET, 3);
        run.calmDown();
        world.mend();
        while (!world.frozen().isEmpty()) {
            world.wakeOne();
        }
        world.workload.finish();
        settle();
        restartSources();
        restartSinks();
        settle();
        if (resets) {
            resetSinkOffsets();
            settle();
        }
        world.passTime(8 * 24 * 3600_000L);
        settle();
        requireNoLitter();
    }

    private void settle() {
        String outstanding = null;
        for (int round = 0, quiet = 0; quiet < QUIET_ROUNDS; round++) {
            Run.require(round < MOST_CALM_ROUNDS, "the faults have stopped, but %s", outstanding);
            world.passTime(1000);
            for (int index = 0; index < sources.size(); index++) {
                turn(sources, index);
            }
            for (int index = 0; index < sinks.size(); index++) {
                turn(sinks, index);
            }
            world.workload.check();
            boolean reading = Arrays.stream(owners).anyMatch(owner -> owner == null || owner.hasUnread());
            outstanding = reading ? "the sink does not reach the topic's end" : world.workload.outstanding();
            quiet = outstanding == null ? quiet + 1 : 0;
        }
    }

    private void resetSinkOffsets() {
        sinks.forEach(Worker::stop);
        if (run.oneIn(2)) {
            Map<TopicPartition, Long> offsets = new HashMap<>();
            for (int partition = 0; partition < owners.length; partition++) {
                offsets.put(SinkWorker.named(partition), null);
            }
            try {
                HostedSink.alterOffsets(world.newMachine(false), world.scenario.sink, offsets);
            } catch (IOException e) {
                throw new AssertionError(e);
            }
        }
        run.trace("the sink's offsets are reset");
        Arrays.fill(world.broker.committed, 0);
        world.workload.sinkWasReset();
        restartSinks();
    }

    private void requireNoLitter() {
        for (String name : world.storage.files(Scenario.OUTPUT + "/.recsep").keySet()) {
            Run.require(name.matches(".*/(rejected/.*|checkpoint-.*|ids-.*)"), "litter in the work folder: %s", name);
        }
    }

    private void restartSources() {
        sources.forEach(Worker::stop);
        sources.clear();
        RecsepSourceConnector connector = new RecsepSourceConnector();
        connector.start(world.scenario.source);
        sourceConfigs = connector.taskConfigs(run.pick(1, 1, 2, 3));
        sourceConfigs.forEach(config -> sources.add(newSource(config)));
    }

    private void restartSinks() {
        sinks.forEach(Worker::stop);
        sinks.clear();
        sinkConfigs = TaskConfigs.of(world.scenario.sink, run.pick(1, 2));
        sinkConfigs.forEach(config -> sinks.add(new SinkWorker(world, owners, config)));
    }

    private void replace(Worker worker, int index) {
        if (worker.machine.isSource) {
            sources.set(index, newSource(sourceConfigs.get(index)));
        } else {
            sinks.set(index, new SinkWorker(world, owners, sinkConfigs.get(index)));
        }
    }

    private Worker newSource(Map<String, String> config) {
        return world.scenario.exactlyOnce ? new ExactlyOnceWorker(world, config) : new AtLeastOnceWorker(world, config);
    }
}
