package io.recsep.e2e;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The settings of followed logs, each across a stop. */
@ExtendWith(OnKafka.class)
class FollowingIT {
    @Test
    void aStartAtTheEndPassesOverTheFirstScansLinesAndNoOthers(Pipeline pipeline) throws Exception {
        pipeline.drop("app.log", "history\nhalf a");
        pipeline.drop("idle.log", "history\n");
        pipeline.startSource(Map.of("file.mode", "follow", "follow.start", "end"));
        pipeline.startSink(Map.of());
        assertThat(pipeline.awaitRecords(2)).extracting(TaggedLine::value).containsExactly("", "");

        pipeline.api().stop(pipeline.source);
        append(pipeline, "app.log", " line\n");
        pipeline.drop("later.log", "first\n");
        pipeline.api().resume(pipeline.source);

        assertLines(pipeline, Map.of("app.log", List.of("half a line"), "later.log", List.of("first")));
        pipeline.awaitPublished(Map.of("app.log", Samples.utf8("half a line\n"), "later.log", Samples.utf8("first\n")));
        assertThat(new Beans(pipeline.worker(), pipeline.sink).notices()).isEmpty();
    }

    @Test
    void foldersAreSharedAmongTasksAndTheirNumberCanChange(Pipeline pipeline) throws Exception {
        List<String> keys =
                IntStream.range(0, 8).mapToObj(n -> "host" + n + "/app.log").toList();
        for (String key : keys) {
            pipeline.drop(key, "one\n");
        }
        pipeline.startSource(byFolder(2));
        assertLines(pipeline, keys.stream().collect(toMap(key -> key, key -> List.of("one"))));
        assertThat(new Beans(pipeline.worker(), pipeline.source).values("Lines"))
                .hasSize(2)
                .doesNotContain(0L);

        pipeline.api().stop(pipeline.source);
        for (String key : keys) {
            append(pipeline, key, "two\n");
            Files.move(pipeline.in.resolve(key), pipeline.in.resolve(key + ".1"));
            pipeline.drop(key, "three\n");
        }
        pipeline.startSource(byFolder(3));
        pipeline.api().resume(pipeline.source);
        pipeline.api().awaitRunning(pipeline.source, 3);

        assertLines(pipeline, keys.stream().collect(toMap(key -> key, key -> List.of("one", "two", "three"))));
    }

    @Test
    void anOldLogIsLeftAloneUntilItChanges(Pipeline pipeline) throws Exception {
        pipeline.drop("old.log", "old\n");
        pipeline.drop("young.log", "young\n");
        Path old = pipeline.in.resolve("old.log");
        Files.setLastModifiedTime(old, FileTime.from(Instant.now().minus(Duration.ofDays(2))));
        pipeline.startSource(Map.of("file.mode", "follow", "file.maximum.age.ms", 86_400_000));
        String tooOld = "old.log: was last written longer ago than file.maximum.age.ms";
        assertLines(pipeline, Map.of("young.log", List.of("young")), tooOld);

        pipeline.api().stop(pipeline.source);
        append(pipeline, "young.log", "more\n");
        pipeline.api().resume(pipeline.source);
        assertLines(pipeline, Map.of("young.log", List.of("young", "more")), tooOld);

        append(pipeline, "old.log", "awake\n");
        assertLines(
                pipeline, Map.of("young.log", List.of("young", "more"), "old.log", List.of("old", "awake")), tooOld);
    }

    @Test
    void aRecordThatIsSentAgainWithItsLateLinesIsWrittenOnce(Pipeline pipeline) throws Exception {
        pipeline.drop("app.log", "INFO up\nERROR boom\n");
        pipeline.startSource(
                Map.of("file.mode", "follow", "record.start.pattern", "^[A-Z]+ ", "record.timeout.ms", 200));
        pipeline.startSink(Map.of());
        pipeline.awaitRecords(2);

        // Without its offset the source starts over, as after a crash before the first commit.
        pipeline.api().stop(pipeline.source);
        pipeline.api().resetOffsets(pipeline.source);
        append(pipeline, "app.log", "\tat A\nINFO on\n");
        pipeline.api().resume(pipeline.source);

        assertThat(pipeline.awaitRecords(5))
                .extracting(TaggedLine::value)
                .containsExactly("INFO up", "ERROR boom", "INFO up", "ERROR boom\n\tat A", "INFO on");
        pipeline.await("the whole log")
                .untilAsserted(() -> assertThat(pipeline.out.resolve("app.log"))
                        .hasSameBinaryContentAs(pipeline.in.resolve("app.log")));
    }

    private static Map<String, ?> byFolder(int tasks) {
        return Map.of(
                "file.mode", "follow", "input.file.globs", "*.log", "follow.tasks.by", "folder", "tasks.max", tasks);
    }

    private static void append(Pipeline pipeline, String name, String text) throws IOException {
        Files.writeString(pipeline.in.resolve(name), text, APPEND);
    }

    /** Waits for these lines, and then for some scans in which no other may come, nor any other warning. */
    private static void assertLines(Pipeline pipeline, Map<String, List<String>> expected, String... warnings)
            throws Exception {
        int count = expected.values().stream().mapToInt(List::size).sum();
        pipeline.await(count + " lines").until(() -> lines(pipeline).size() >= count);
        Beans source = new Beans(pipeline.worker(), pipeline.source);
        long enough = source.sum("Scans") + 10L * source.values("Scans").size();
        pipeline.await("further scans").until(() -> source.sum("Scans") >= enough);

        assertThat(lines(pipeline).stream().collect(groupingBy(TaggedLine::key, mapping(TaggedLine::value, toList()))))
                .isEqualTo(expected);
        assertThat(source.notices())
                .zipSatisfy(
                        List.of(warnings), (notice, words) -> assertThat(notice).contains(words));
    }

    private static List<TaggedLine> lines(Pipeline pipeline) {
        return pipeline.records().stream()
                .filter(record -> record.tag("marker") == null)
                .toList();
    }
}
