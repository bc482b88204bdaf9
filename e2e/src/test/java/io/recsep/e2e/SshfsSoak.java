package io.recsep.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.Worker;
import io.recsep.e2e.harness.WorkerPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Whole, Once and Kept when each of two workers sees the share through its own cache, and they are killed in turn. */
@ExtendWith(OnKafka.class)
class SshfsSoak {
    /** One path that leads each worker to its own mount, as the same mount point on two hosts would. */
    private static final String SHARE = "/proc/self/cwd/share";

    private static final int TASKS = 4;

    @Test
    void killsAcrossTwoCachingMounts(Site site, Pipeline pipeline) throws Exception {
        WorkerPlan plan = site.watchfulPlan("sshfs");
        Files.createDirectories(pipeline.out);
        try (SshfsMount firstMount = new SshfsMount(pipeline.home, Site.HOME.resolve("mount-1"));
                SshfsMount secondMount = new SshfsMount(pipeline.home, Site.HOME.resolve("mount-2"));
                Worker first = plan.launch();
                Worker second = plan.launch();
                Traffic traffic = new Traffic(pipeline, 20_000, 24)) {
            link(first, firstMount.path());
            link(second, secondMount.path());
            pipeline.on(first);
            pipeline.createTopic(TASKS, Map.of());
            pipeline.startSource(Map.of(
                    "tasks.max",
                    TASKS,
                    "input.path",
                    SHARE + "/in",
                    "cleanup.policy",
                    "DELETE",
                    "producer.override.batch.size",
                    262_144,
                    "producer.override.linger.ms",
                    20,
                    "producer.override.compression.type",
                    "lz4"));
            pipeline.startSink(Map.of("tasks.max", TASKS, "output.path", SHARE + "/out"));

            int kills = 0;
            for (Soak soak = new Soak(); soak.goesOn(); kills++) {
                Worker victim = kills % 2 == 0 ? second : first;
                pipeline.on(kills % 2 == 0 ? first : second);
                traffic.awaitProgress();
                pipeline.await("a file in flight on " + victim.id())
                        .until(() -> new Beans(victim, pipeline.sink).sum("FilesInFlight") > 0
                                || new Beans(victim, pipeline.source).sum("FilesInFlight") > 0);
                victim.kill();
                for (String connector : List.of(pipeline.source, pipeline.sink)) {
                    Beans survivor = new Beans(pipeline.worker(), connector);
                    pipeline.await("the takeover")
                            .until(() -> survivor.values("Lines").size() == TASKS);
                }
                victim.relaunch().awaitReady();
            }

            int files = traffic.finish();
            assertThat(Folders.names(pipeline.out.resolve(".recsep/" + pipeline.sink + "/rejected")))
                    .isEmpty();
            System.out.printf(
                    "sshfs soak: %d s, %d kills, %d files, each published once and whole%n",
                    Soak.DURATION.toSeconds(), kills, files);
        }
    }

    private static void link(Worker worker, Path mount) throws Exception {
        Files.createSymbolicLink(worker.home().resolve("share"), mount);
        worker.awaitReady();
    }
}
