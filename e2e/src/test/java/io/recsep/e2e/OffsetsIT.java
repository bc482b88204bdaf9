package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.e2e.harness.ConnectApi;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Once, and how an operator asks for twice. Each test starts with two files sent, published and taken away. */
@ExtendWith(OnKafka.class)
class OffsetsIT {
    private static final Map<String, byte[]> FILES = Map.of("a.txt", utf8("a\r\n"), "b.txt", utf8("b\n"));
    private static final Map<String, String> FILE_A = Map.of("file", "a.txt");

    private Pipeline pipeline;
    private ConnectApi api;

    @BeforeEach
    void publishAndTakeAway(Pipeline fresh) throws IOException {
        pipeline = fresh;
        api = pipeline.api();
        pipeline.drop(FILES);
        pipeline.startSource(Map.of());
        pipeline.startSink(Map.of());
        pipeline.awaitPublished(FILES);
        pipeline.awaitSinkCaughtUp();
        pipeline.await("the source's offsets").until(pipeline::rememberedFiles, files -> files.size() == 2);
        for (String name : FILES.keySet()) {
            Files.delete(pipeline.out.resolve(name));
        }
    }

    @Test
    void droppedSourceOffsetsSendTheSameVersions() throws IOException {
        api.stop(pipeline.source);
        api.alterOffset(pipeline.source, FILE_A, null);
        api.resume(pipeline.source);
        assertThat(pipeline.awaitRecords(3)).last().extracting(TaggedLine::key).isEqualTo("a.txt");

        api.stop(pipeline.source);
        api.resetOffsets(pipeline.source);
        api.resume(pipeline.source);
        pipeline.awaitRecords(5);

        pipeline.awaitSinkCaughtUp();
        assertThat(Folders.names(pipeline.out)).isEmpty();
        assertThat(versions("a.txt")).hasSize(3).containsOnly(versions("a.txt").get(0));
        assertThat(versions("b.txt")).hasSize(2).containsOnly(versions("b.txt").get(0));
    }

    @Test
    void resendPublishesANewVersion() throws IOException {
        api.stop(pipeline.source);
        assertThatThrownBy(() -> api.alterOffset(pipeline.source, Map.of("name", "a.txt"), Map.of("resend", "now")))
                .hasMessageContaining("with the path below input.path");
        assertThatThrownBy(() -> api.alterOffset(pipeline.source, FILE_A, Map.of("v", 3)))
                .hasMessageContaining("upgrade the plugin");

        api.alterOffset(pipeline.source, FILE_A, Map.of("resend", "any word"));
        api.resume(pipeline.source);

        pipeline.awaitPublished(Map.of("a.txt", FILES.get("a.txt")));
        assertThat(versions("a.txt")).hasSize(2).doesNotHaveDuplicates();
        assertThat(versions("b.txt")).hasSize(1);
    }

    @Test
    void sinkResetThroughRestRebuilds() throws IOException {
        api.stop(pipeline.sink);
        api.resetOffsets(pipeline.sink);
        api.resume(pipeline.sink);

        pipeline.awaitPublished(FILES);
    }

    @Test
    void sinkResetThroughItsGroupRebuilds(Site site) throws IOException {
        Admin admin = site.topics().admin();
        api.stop(pipeline.sink);
        pipeline.await("the group to be empty and take new offsets")
                .ignoreExceptions()
                .untilAsserted(() -> admin.alterConsumerGroupOffsets(
                                pipeline.sinkGroup(),
                                Map.of(new TopicPartition(pipeline.topic, 0), new OffsetAndMetadata(0)))
                        .all()
                        .get());
        api.resume(pipeline.sink);

        pipeline.awaitPublished(FILES);
    }

    private List<String> versions(String key) {
        return pipeline.records().stream()
                .filter(record -> record.key().equals(key))
                .map(record -> record.tag("file"))
                .toList();
    }
}
