package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Kept: a file is deleted only when Kafka holds all of it. Bounded: its offset goes after it. */
@ExtendWith(OnKafka.class)
class CleanupIT {
    @Test
    void refusedFileStays(Site site, Pipeline pipeline) throws Exception {
        String text = "first\n" + "x".repeat(100_000) + "\nlast\n";
        pipeline.createTopic(1, Map.of("max.message.bytes", "50000"));
        pipeline.drop("refused.txt", text);
        pipeline.startSource(Map.of("cleanup.policy", "DELETE", "errors.tolerance", "all"));
        Beans beans = new Beans(pipeline.worker(), pipeline.source);

        for (String run : List.of("first", "restarted")) {
            pipeline.await("the refusal in the " + run + " run")
                    .untilAsserted(() ->
                            assertThat(beans.notices()).anyMatch(notice -> notice.startsWith("rejected refused.txt")));
            sendAndAwaitDeletion(pipeline, run + ".txt", "fits\n");
            assertThat(pipeline.in.resolve("refused.txt")).hasBinaryContent(utf8(text));
            pipeline.api().stop(pipeline.source);
            if (run.equals("restarted")) {
                acceptLargeRecords(site, pipeline);
            }
            pipeline.api().resume(pipeline.source);
        }

        pipeline.startSink(Map.of());
        pipeline.awaitPublished(
                Map.of("refused.txt", utf8(text), "first.txt", utf8("fits\n"), "restarted.txt", utf8("fits\n")));
        pipeline.await("the deletion").until(() -> Folders.names(pipeline.in).isEmpty());
    }

    @Test
    void aRecordThatFailsTheTaskIsNamedAndASmallerSizeMendsIt(Pipeline pipeline) throws Exception {
        String text = "first\n" + "x".repeat(100_000) + "\n";
        pipeline.createTopic(1, Map.of("max.message.bytes", "50000"));
        pipeline.drop("too-large.txt", text);
        pipeline.api().deploy(pipeline.source, pipeline.sourceSettings(Map.of("cleanup.policy", "DELETE")));
        pipeline.await("the warning")
                .until(() -> pipeline.worker()
                        .log()
                        .contains("too-large.txt: the task stops before Kafka has acknowledged line 2"));
        pipeline.api()
                .deploy(
                        pipeline.source,
                        pipeline.sourceSettings(Map.of("cleanup.policy", "DELETE", "max.record.bytes", 50_000)));
        pipeline.await("the deletion").until(() -> Folders.names(pipeline.in).isEmpty());
        pipeline.adopt(pipeline.source);
        pipeline.startSink(Map.of());
        pipeline.awaitPublished(Map.of("too-large.txt", utf8(text)));
    }

    @Test
    void laterLinesDropOffsets(Pipeline pipeline) throws IOException {
        assertLaterLinesDropOffsets(pipeline, Map.of("cleanup.policy", "DELETE"));
    }

    @Test
    @ResourceLock(Site.EXACTLY_ONCE)
    void laterLinesDropOffsetsInTransactions(Site site, Pipeline pipeline) throws IOException {
        pipeline.on(site.exactlyOnceWorker());
        laterLinesDropOffsets(pipeline);
    }

    @Test
    void offsetsAreDroppedFromTheConnectorsOwnTopic(Pipeline pipeline) throws IOException {
        assertLaterLinesDropOffsets(
                pipeline, Map.of("cleanup.policy", "DELETE", "offsets.storage.topic", pipeline.topic + "-offsets"));
    }

    @Test
    void cleanupTopicDropsOffsets(Site site, Pipeline pipeline) throws IOException {
        String forgetting = pipeline.topic + "-forget";
        site.topics().create(forgetting, 1, Map.of());
        pipeline.startSource(Map.of("cleanup.policy", "DELETE", "offset.cleanup.topic", forgetting));
        pipeline.startSink(Map.of());

        for (int round = 1; round <= 2; round++) {
            sendAndAwaitDeletion(pipeline, "same.txt", "the same content\n");
            pipeline.await("the offset to go").until(pipeline::rememberedFiles, List::isEmpty);
            pipeline.awaitPublished(Map.of("same.txt", utf8("the same content\n")));
            Files.delete(pipeline.out.resolve("same.txt"));
        }

        assertThat(pipeline.records()).hasSize(2);
        assertThat(site.topics().read(forgetting)).hasSize(2);
    }

    private static void assertLaterLinesDropOffsets(Pipeline pipeline, Map<String, ?> settings) throws IOException {
        pipeline.startSource(settings);
        sendAndAwaitDeletion(pipeline, "early.txt", "one\n");
        assertThat(pipeline.rememberedFiles()).containsExactly("early.txt");

        AtomicInteger later = new AtomicInteger();
        pipeline.await("the offset to go").until(() -> {
            sendAndAwaitDeletion(pipeline, "later-" + later.incrementAndGet(), "a\nb\nc\n");
            return !pipeline.rememberedFiles().contains("early.txt");
        });

        assertThat(pipeline.records()).as("nothing but lines").hasSize(1 + 3 * later.get());
    }

    private static void sendAndAwaitDeletion(Pipeline pipeline, String name, String text) throws IOException {
        pipeline.drop(name, text);
        pipeline.await("the deletion of " + name).until(() -> !Files.exists(pipeline.in.resolve(name)));
    }

    private static void acceptLargeRecords(Site site, Pipeline pipeline) throws Exception {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, pipeline.topic);
        ConfigEntry limit = new ConfigEntry("max.message.bytes", "1000000");
        site.topics()
                .admin()
                .incrementalAlterConfigs(Map.of(topic, List.of(new AlterConfigOp(limit, AlterConfigOp.OpType.SET))))
                .all()
                .get();
        pipeline.await("the new limit")
                .until(() -> site.topics()
                        .admin()
                        .describeConfigs(List.of(topic))
                        .all()
                        .get()
                        .get(topic)
                        .get(limit.name())
                        .value()
                        .equals(limit.value()));
    }
}
