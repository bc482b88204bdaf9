package io.recsep.connect.simulation;

import io.recsep.connect.common.task.TaskConfigs;
import io.recsep.connect.source.RecsepSourceConnector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The running tasks of the source and of the sink. */
final class Cluster {
    private final World world;
    private final Run run;
    private final List<Worker> sources = new ArrayList<>();
    private final List<Worker> sinks = new ArrayList<>();
    private List<Map<String, String>> sourceConfigs;
    private List<Map<String, String>> sinkConfigs;

    Cluster(World world) {
        this.world = world;
        this.run = world.run;
    }

    void turnOfAny() {
        List<Worker> workers = run.oneIn(2) ? sources : sinks;
        turn(workers, run.below(workers.size()));
    }

    void turnOfEach() {
        for (List<Worker> workers : List.of(sources, sinks)) {
            for (int index = 0; index < workers.size(); index++) {
                turn(workers, index);
            }
        }
    }

    void injectFault() {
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
            ((SinkWorker) run.pick(sinks)).loseAll();
        }
    }

    void restartSources() {
        sources.forEach(Worker::stop);
        sources.clear();
        RecsepSourceConnector connector = new RecsepSourceConnector();
        connector.start(world.scenario.source);
        sourceConfigs = connector.taskConfigs(run.pick(1, 1, 2, 3));
        sourceConfigs.forEach(config -> sources.add(newSource(config)));
    }

    void restartSinks() {
        restartSinks(() -> {});
    }

    void restartSinks(Runnable whileStopped) {
        sinks.forEach(Worker::stop);
        sinks.clear();
        whileStopped.run();
        sinkConfigs = TaskConfigs.of(world.scenario.sink, run.pick(1, 2));
        sinkConfigs.forEach(config -> sinks.add(new SinkWorker(world, config)));
    }

    private void turn(List<Worker> workers, int index) {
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

    private void replace(Worker worker, int index) {
        if (worker.machine.isSource) {
            sources.set(index, newSource(sourceConfigs.get(index)));
        } else {
            sinks.set(index, new SinkWorker(world, sinkConfigs.get(index)));
        }
    }

    private Worker newSource(Map<String, String> config) {
        return world.scenario.exactlyOnce ? new ExactlyOnceWorker(world, config) : new AtLeastOnceWorker(world, config);
    }
}
