package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.Worker;
import io.recsep.e2e.harness.WorkerPlan;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Whole, Once and Kept, while workers are killed, frozen and reconfigured under a steady flow of files. */
@ExtendWith(OnKafka.class)
class FaultsIT {
    private static final int PARTITIONS = 4;
    private static final int TASKS = 4;
    private static final int LINES = 3000;
    private static final int UNDER_WAY = 6;

    @Test
    void twoWorkersFrozenAndKilled(Site site, Pipeline pipeline) throws Exception {
        WorkerPlan plan = site.watchfulPlan("pair");
        try (Worker first = plan.launch();
                Worker second = plan.launch();
                PlainProducer producer = new PlainProducer(site, pipeline.topic);
                Traffic traffic = new Traffic(pipeline, LINES, UNDER_WAY)) {
            pipeline.on(first.awaitReady());
            second.awaitReady();
            start(pipeline, TASKS);
            traffic.awaitProgress();

            openFiles("frozen", producer, traffic);
            List<Worker> roles = victimAndSurvivor(pipeline, second, first);
            roles.get(0).freeze();
            awaitTakeover(pipeline, roles.get(1));
            traffic.awaitProgress();
            finishFiles("frozen", producer);
            traffic.awaitProgress();
            roles.get(0).wake();
            traffic.awaitProgress();

            openFiles("killed", producer, traffic);
            roles = victimAndSurvivor(pipeline, roles.get(1), roles.get(0));
            roles.get(0).kill();
            awaitTakeover(pipeline, roles.get(1));
            finishFiles("killed", producer);
            traffic.awaitProgress();

            traffic.finish();
        }
    }

    @Test
    void tasksMaxChanges(Site site, Pipeline pipeline) throws Exception {
        try (PlainProducer producer = new PlainProducer(site, pipeline.topic);
                Traffic traffic = new Traffic(pipeline, LINES, UNDER_WAY)) {
            start(pipeline, 1);
            openFiles("moved", producer, traffic);
            for (int tasks : List.of(3, 2)) {
                traffic.awaitProgress();
                start(pipeline, tasks);
            }
            traffic.awaitProgress();
            finishFiles("moved", producer);

            traffic.finish();
        }
    }

    @Test
    @ResourceLock(Site.EXACTLY_ONCE)
    void exactlyOnceThroughAKill(Site site, Pipeline pipeline) throws Exception {
        Worker worker = site.exactlyOnceWorker();
        pipeline.on(worker);
        try (Traffic traffic = new Traffic(pipeline, LINES, UNDER_WAY)) {
            // A restarted worker would wait a minute for a transaction left open on the group's own offsets topic.
            pipeline.startSource(Map.of(
                    "exactly.once.support",
                    "required",
                    "offsets.storage.topic",
                    pipeline.topic + "-offsets",
                    "cleanup.policy",
                    "DELETE"));
            pipeline.startSink(Map.of("consumer.override.isolation.level", "read_committed"));
            traffic.awaitProgress();
            pipeline.await("a file in flight").until(() -> new Beans(worker, pipeline.source).sum("FilesInFlight") > 0);

            worker.relaunch().awaitReady();
            traffic.awaitProgress();

            int files = traffic.finish();
            assertThat(worker.log()).contains("the offsets of removed files stay", "offsets.storage.topic");
            List<String> lines =
                    pipeline.records().stream().map(TaggedLine::value).toList();
            assertThat(lines.size()).as("committed records").isEqualTo(files * LINES);
            assertThat(lines.stream().distinct().count()).isEqualTo(lines.size());
        }
    }

    private static void start(Pipeline pipeline, int tasks) throws Exception {
        pipeline.createTopic(PARTITIONS, Map.of());
        pipeline.startSource(Map.of("tasks.max", tasks, "cleanup.policy", "DELETE"));
        pipeline.startSink(Map.of("tasks.max", tasks));
        pipeline.api().awaitRunning(pipeline.source, tasks);
        pipeline.api().awaitRunning(pipeline.sink, tasks);
    }

    /** Leaves half a file in every partition, so that whichever sink task is hit, and whenever, it has one staged. */
    private static void openFiles(String label, PlainProducer producer, Traffic traffic) throws Exception {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            traffic.expect(label + partition, utf8("before\r\nafter"));
            producer.line(partition, label + partition, 1, "before", "crlf");
        }
    }

    private static void finishFiles(String label, PlainProducer producer) throws Exception {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            producer.line(partition, label + partition, 2, "after", "none");
        }
    }

    /** The victim has a file staged. Connect may have put every sink task on one worker, so it can be either. */
    private static List<Worker> victimAndSurvivor(Pipeline pipeline, Worker preferred, Worker other) throws Exception {
        pipeline.await("a staged file")
                .until(() -> hasStagedFile(pipeline, preferred) || hasStagedFile(pipeline, other));
        List<Worker> roles = hasStagedFile(pipeline, preferred) ? List.of(preferred, other) : List.of(other, preferred);
        pipeline.on(roles.get(1));
        return roles;
    }

    private static boolean hasStagedFile(Pipeline pipeline, Worker worker) throws Exception {
        return new Beans(worker, pipeline.sink).sum("FilesInFlight") > 0;
    }

    private static void awaitTakeover(Pipeline pipeline, Worker survivor) {
        pipeline.await("every task to run on " + survivor.id())
                .until(() -> new Beans(survivor, pipeline.source)
                                        .values("Lines")
                                        .size()
                                == TASKS
                        && new Beans(survivor, pipeline.sink).values("Lines").size() == TASKS);
    }
}
