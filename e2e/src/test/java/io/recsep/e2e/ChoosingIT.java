package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Which files are sent, in what order, and to which topic. */
@ExtendWith(OnKafka.class)
class ChoosingIT {
    @Test
    void anOldFileStaysUntilItChanges(Pipeline pipeline) throws IOException {
        pipeline.drop("old.txt", "old\n");
        pipeline.drop("young.txt", "young\n");
        setAge(pipeline, "old.txt", Duration.ofDays(2));
        pipeline.startSource(Map.of("file.maximum.age.ms", 86_400_000, "cleanup.policy", "DELETE"));
        awaitInput(pipeline, "old.txt");

        pipeline.api().stop(pipeline.source);
        pipeline.drop("later.txt", "later\n");
        pipeline.api().resume(pipeline.source);
        awaitInput(pipeline, "old.txt");

        setAge(pipeline, "old.txt", Duration.ZERO);
        awaitInput(pipeline);
        assertThat(pipeline.records()).extracting(TaggedLine::key).containsExactly("young.txt", "later.txt", "old.txt");
    }

    @Test
    void filesReachThePartitionInOrder(Pipeline pipeline) throws IOException {
        String longLines = ("x".repeat(700_000) + "\n").repeat(2);
        pipeline.drop("1", longLines);
        pipeline.drop("2", "a\nb\n");
        setAge(pipeline, "2", Duration.ofHours(1));
        pipeline.startSource(Map.of("file.order", "name", "cleanup.policy", "DELETE"));
        awaitInput(pipeline);

        pipeline.api().stop(pipeline.source);
        pipeline.drop("3", "a\nb\n");
        pipeline.drop("4", longLines);
        setAge(pipeline, "4", Duration.ofHours(1));
        pipeline.startSource(Map.of("file.order", "modified"));
        pipeline.api().resume(pipeline.source);

        assertThat(pipeline.awaitRecords(8))
                .extracting(TaggedLine::key)
                .containsExactly("1", "1", "2", "2", "4", "4", "3", "3");
    }

    @Test
    void eachFolderHasItsTopicAndOneSinkTakesThemAll(Pipeline pipeline, Site site) throws IOException {
        String north = pipeline.topic + "-north-csv";
        String south = pipeline.topic + "-south_east-txt";
        site.topics().create(north, 1, Map.of());
        site.topics().create(south, 1, Map.of());
        Map<String, byte[]> files = Map.of("north/a.csv", utf8("1\r\n2\r\n"), "south east/b.txt", utf8("3\n"));
        pipeline.drop(files);
        pipeline.startSource(Map.of("topic", pipeline.topic + "-${dir}-${ext}", "cleanup.policy", "DELETE"));
        pipeline.startSink(Map.of("topics", north + "," + south));
        pipeline.awaitPublished(files);
        awaitInput(pipeline);

        pipeline.api().stop(pipeline.source);
        pipeline.drop("north/c.csv", "4\n");
        pipeline.api().resume(pipeline.source);
        awaitInput(pipeline);

        assertThat(site.topics().read(north))
                .extracting(ConsumerRecord::key)
                .containsExactly("north/a.csv", "north/a.csv", "north/c.csv");
        assertThat(site.topics().read(south)).extracting(ConsumerRecord::key).containsExactly("south east/b.txt");
    }

    @Test
    void filesThatAreLeftOutByTheirNamesGetOneLogLineEach(Pipeline pipeline) throws IOException {
        pipeline.drop("stalled.csv.crdownload", "half");
        pipeline.drop("album.download/track.csv", "half");
        pipeline.drop("SHOUTED.CSV", "line\n");
        pipeline.drop("plain.csv", "line\n");
        pipeline.startSource(Map.of("input.file.globs", "*.csv*", "cleanup.policy", "DELETE"));
        awaitInput(pipeline, "SHOUTED.CSV", "album.download/track.csv", "stalled.csv.crdownload");

        assertThat(pipeline.worker().log())
                .containsOnlyOnce("stalled.csv.crdownload: waits to be renamed")
                .containsOnlyOnce("album.download: waits to be renamed")
                .containsOnlyOnce("SHOUTED.CSV: is left out");
    }

    private static void setAge(Pipeline pipeline, String name, Duration age) throws IOException {
        Files.setLastModifiedTime(
                pipeline.in.resolve(name), FileTime.from(Instant.now().minus(age)));
    }

    private static void awaitInput(Pipeline pipeline, String... left) {
        pipeline.await("the cleanup of all but " + List.of(left))
                .until(() -> List.copyOf(Folders.names(pipeline.in)), List.of(left)::equals);
    }
}
