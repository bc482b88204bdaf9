package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.ConnectApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Kept, Once and Loud through what an operator does. Each test starts with one file published and taken away. */
@ExtendWith(OnKafka.class)
class OperatorIT {
    private static final byte[] TEXT = "one\r\ntwo\n".getBytes(UTF_8);

    private Pipeline pipeline;
    private ConnectApi api;
    private Admin admin;
    private Path share;

    @BeforeEach
    void publishAndTakeAway(Site site, Pipeline fresh) throws IOException {
        pipeline = fresh;
        api = pipeline.api();
        admin = site.topics().admin();
        share = pipeline.home.resolve("share");
        pipeline.drop(Map.of("a.txt", TEXT));
        pipeline.startSource(Map.of());
        pipeline.startSink(Map.of());
        pipeline.awaitPublished(Map.of("a.txt", TEXT));
        pipeline.awaitSinkCaughtUp();
        Files.delete(pipeline.out.resolve("a.txt"));
    }

    @Test
    void aStartOnAnEmptyMountPointLosesNothing() throws Exception {
        api.stop(pipeline.sink);
        Files.move(pipeline.out, share);
        api.resume(pipeline.sink);
        pipeline.drop(Map.of("b.txt", TEXT));
        pipeline.awaitPublished(Map.of("b.txt", TEXT));
        pipeline.awaitSinkCaughtUp();
        api.stop(pipeline.sink);
        Files.move(pipeline.out, pipeline.home.resolve("hidden"));
        Files.move(share, pipeline.out);
        api.resume(pipeline.sink);
        pipeline.awaitPublished(Map.of("b.txt", TEXT));
        awaitNotice(pipeline.sink, "was sent back");
    }

    @Test
    void aRoutedSinkGoesOnAfterAnOutageWithARebalanceInIt(Site site) throws Exception {
        Map<String, Object> routed = pipeline.sinkSettings(Map.of(
                "topics.regex", pipeline.topic + ".*",
                "consumer.override.metadata.max.age.ms", 500,
                "transforms", "r",
                "transforms.r.type", "org.apache.kafka.connect.transforms.RegexRouter",
                "transforms.r.regex", ".*",
                "transforms.r.replacement", "routed"));
        routed.remove("topics");
        api.stop(pipeline.sink);
        pipeline.deploy(pipeline.sink, routed);
        api.resume(pipeline.sink);
        pipeline.drop(Map.of("b.txt", TEXT));
        pipeline.awaitPublished(Map.of("b.txt", TEXT));
        Files.move(pipeline.out, share);
        Files.createFile(pipeline.out);
        pipeline.drop(Map.of("c.txt", TEXT));
        awaitNotice(pipeline.sink, "cannot write");
        site.topics().create(pipeline.topic + "2", 1, Map.of());
        pipeline.await("the rebalance")
                .until(() -> admin
                        .describeConsumerGroups(List.of(pipeline.sinkGroup()))
                        .all()
                        .get()
                        .get(pipeline.sinkGroup())
                        .members()
                        .stream()
                        .anyMatch(
                                member -> member.assignment().topicPartitions().size() == 2));
        Files.delete(pipeline.out);
        Files.move(share, pipeline.out);
        pipeline.awaitPublished(Map.of("b.txt", TEXT, "c.txt", TEXT));
    }

    @Test
    void recordsThatExpiredUnreadAreSaid() throws Exception {
        api.stop(pipeline.sink);
        pipeline.drop(Map.of("lost.txt", TEXT));
        pipeline.awaitRecords(4);
        admin.deleteRecords(Map.of(new TopicPartition(pipeline.topic, 0), RecordsToDelete.beforeOffset(4)))
                .all()
                .get();
        api.resume(pipeline.sink);
        pipeline.drop(Map.of("b.txt", TEXT));
        pipeline.awaitPublished(Map.of("b.txt", TEXT));
        awaitNotice(pipeline.sink, "offsets 2 to 3 are missing");
    }

    @Test
    void aTopicThatIsMadeAnewUnderTheSinkIsReadFromItsStart(Site site) throws Exception {
        pipeline.await("the source's offset").until(pipeline::rememberedFiles, files -> files.size() == 1);
        api.stop(pipeline.source);
        admin.deleteTopics(List.of(pipeline.topic)).all().get();
        pipeline.await("the new topic").ignoreExceptions().until(() -> {
            if (!admin.listTopics().names().get().contains(pipeline.topic)) {
                site.topics().create(pipeline.topic, 1, Map.of());
            }
            return site.topics().read(pipeline.topic).isEmpty();
        });
        pipeline.drop(Map.of("b.txt", TEXT, "c.txt", TEXT));
        api.resume(pipeline.source);
        pipeline.awaitPublished(Map.of("b.txt", TEXT, "c.txt", TEXT));
        awaitNotice(pipeline.sink, "made anew");
    }

    @Test
    void aWrongConverterIsCaughtByTheChecksum() throws Exception {
        for (String connector : List.of(pipeline.source, pipeline.sink)) {
            api.stop(connector);
        }
        pipeline.startSource(Map.of("value.converter", Pipeline.JSON));
        pipeline.startSink(Map.of("on.mismatch", "reject"));
        pipeline.drop(Map.of("b.txt", TEXT));
        for (String connector : List.of(pipeline.source, pipeline.sink)) {
            api.resume(connector);
        }
        awaitNotice(pipeline.sink, "rejected b.txt: it arrived with other bytes");
        assertThat(Folders.names(pipeline.out)).isEmpty();
    }

    private void awaitNotice(String connector, String words) throws IOException {
        Beans beans = new Beans(pipeline.worker(), connector);
        pipeline.await("'" + words + "'")
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(beans.notices()).anyMatch(notice -> notice.contains(words)));
    }
}
