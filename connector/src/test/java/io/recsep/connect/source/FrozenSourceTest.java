package io.recsep.connect.source;

import static io.recsep.connect.Frozen.FORMAT_1;
import static io.recsep.connect.Frozen.FORMAT_2;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.core.type.TypeReference;
import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FreshId;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Once, across an upgrade: the first release's offsets resume, and each file keeps its id and its task. */
class FrozenSourceTest {
    private static final Map<String, String[]> SETTINGS = Map.of(
            "complete", new String[] {"file.compression=auto", "quote.char=\""},
            "follow", new String[] {"file.mode=follow"});

    record Stored(Map<String, String> partition, Map<String, Object> offset) {}

    @TempDir
    Path in;

    @TempDir
    Path out;

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void filesResumeOnTheNextByteUnderTheSameId(String mode) throws Exception {
        List<Wire> sent = FORMAT_1.records("offsets/" + mode + "/sent");
        try (SourceRun source = resume(mode);
                SinkRun sink = new SinkRun(out)) {
            List<Wire> rest = source.run();

            assertThat(rest.stream().map(FrozenSourceTest::place))
                    .doesNotContainAnyElementsOf(
                            sent.stream().map(FrozenSourceTest::place).toList());
            assertThat(ids(sent)).containsAllEntriesOf(ids(rest));
            sink.write(sent);
            assertThat(sink.write(rest)).isEqualTo(FORMAT_1.files("offsets/" + mode + "/input"));
        }
    }

    @Test
    void aFileThatIsDoneIsKnownByItsContentThoughItsTimesDiffer() throws Exception {
        try (SourceRun source = resume("complete")) {
            offsets("complete").forEach(stored -> source.stored.put(stored.partition(), stored.offset()));
            source.restart();

            assertThat(source.run())
                    .isNotEmpty()
                    .noneMatch(record -> record.key().equals("done.txt"));
        }
    }

    /** A file is sent again if none of its offsets was stored, and a sink must know it then. */
    @Test
    void aVersionGetsTheIdThatItHad() throws IOException {
        Map<String, String> ids = ids(FORMAT_1.records("offsets/complete/sent"));
        SourceSettings settings = SourceSettings.of(Folders.settings(
                Map.of("name", "source", "topic", "lines", "input.path", in.toString()), SETTINGS.get("complete")));

        assertThat(offsets("complete")).isNotEmpty().allSatisfy(stored -> {
            FreshId anew = FreshId.of(settings, stored.partition().get("file"), stored.offset());
            assertThat(anew.fileId()).isEqualTo(ids.get(anew.key()));
        });
    }

    /** After a resend, an id depends on the file's bytes and not on its times. */
    @Test
    void theSameBytesGiveTheSameId() throws Exception {
        try (SourceRun source = resume("complete")) {
            source.stored.replaceAll((partition, offset) -> Map.of("resend", "again"));
            source.restart();

            assertThat(ids(source.run()))
                    .isEqualTo(FORMAT_1.json(
                            "offsets/complete/ids-after-resend.json", new TypeReference<Map<String, String>>() {}));
        }
    }

    @Test
    void eachFileHasTheTaskThatItHad() throws Exception {
        Map<String, Integer> frozen = FORMAT_1.json("offsets/owners-among-7-tasks.json", new TypeReference<>() {});
        for (String name : frozen.keySet()) {
            Folders.drop(in, name, "x\n");
        }
        Map<String, Integer> owners = new HashMap<>();

        for (int task = 0; task < 7; task++) {
            try (SourceRun source = new SourceRun(in, "recsep.task.count=7", "recsep.task.number=" + task)) {
                for (Wire record : source.run()) {
                    assertThat(owners.put(record.key(), task)).isNull();
                }
            }
        }

        assertThat(owners).isEqualTo(frozen);
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void aNewerOffsetIsRefused(String mode) throws Exception {
        try (SourceRun source = resume(mode)) {
            source.stored.values().forEach(offset -> offset.put("v", 3L));
            source.restart();

            assertThatThrownBy(source::run)
                    .isInstanceOf(ConnectException.class)
                    .hasMessageContainingAll("format version 3", "upgrade the plugin");
            assertThat(source.topic).isEmpty();
        }
    }

    /** K2, K3: an offset of format 1 does not say whether Kafka refused a record, or which topic it was. */
    @Test
    void aFileThatFormat1LeftDoneIsSentAgainUnderItsIdBeforeItsCleanup() throws Exception {
        Map<String, String> ids = ids(FORMAT_1.records("offsets/complete/sent"));
        try (SourceRun source = resume("complete")) {
            source.restart("cleanup.policy=DELETE");
            List<Wire> rest = source.run();
            assertThat(ids).containsAllEntriesOf(ids(rest));
            assertThat(rest)
                    .filteredOn(record -> record.header("size") != null)
                    .extracting(Wire::key)
                    .containsExactly("done.txt");
            source.flush();
            source.run();
            assertThat(Folders.contents(in)).isEmpty();
        }
    }

    @Test
    void format2GoesOnWithItsChecksumsAndItsEvidence() throws Exception {
        FORMAT_2.copy("offsets/input", in);
        FileTime time = FileTime.fromMillis(1_700_000_000_000L);
        for (Path file : DiskFiles.list(Disk.LOCAL, in)) {
            Files.setLastModifiedTime(file, time);
        }
        List<Wire> sent = FORMAT_2.records("offsets/sent.jsonl");
        try (SourceRun source = resume(
                        FORMAT_2.json("offsets/offsets.json", new TypeReference<>() {}), "cleanup.policy=DELETE");
                SinkRun sink = new SinkRun(out, "on.mismatch=reject")) {
            source.topic.addAll(sent);
            List<Wire> rest = source.run();
            assertThat(rest)
                    .extracting(FrozenSourceTest::place)
                    .containsExactlyInAnyOrder("partly.txt line 3 part null", "tolerated.txt line 1 part null");
            assertThat(rest).allMatch(record -> record.header("checksum") != null);
            assertThat(sink.write(source.topic))
                    .containsOnly(
                            entry("done.txt", "done\r\n"), entry("hidden.txt", "hidden\n"),
                            entry("partly.txt", "one\ntwo\rthree"), entry("tolerated.txt", "perhaps refused\n"));
            source.flush();
            source.run();
            assertThat(Folders.contents(in)).isEmpty();
        }
    }

    @Test
    void aFollowedLogOfFormat2GoesOnInEachOfItsGenerations() throws Exception {
        List<Wire> sent = FORMAT_2.records("follow/sent.jsonl");
        try (SourceRun source = resumeFollowedLog();
                SinkRun sink = new SinkRun(out)) {
            List<Wire> rest = source.run(FollowingFixture.UNTIL_CLOSED);

            assertThat(rest)
                    .extracting(Wire::value, record -> record.header("line"))
                    .containsExactly(tuple("second generation, line 46", "46"), tuple("third generation, line 3", "3"));
            assertThat(sent.stream().map(record -> record.header("file")).distinct())
                    .endsWith(rest.get(0).header("file"), rest.get(1).header("file"));
            assertThat(source.notices()).isEmpty();
            sink.write(sent);
            assertThat(sink.write(rest).get("app.log").lines())
                    .containsExactlyInAnyOrderElementsOf(FORMAT_2.files("follow/input").values().stream()
                            .flatMap(String::lines)
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource({"app.log.2, 0", "app.log.1, 1"})
    void format2SaysWhichGenerationHadEnded(String deleted, long losses) throws Exception {
        try (SourceRun source = resumeFollowedLog()) {
            Files.delete(in.resolve(deleted));
            source.run(FollowingFixture.UNTIL_WARNED);

            assertThat(source.metrics().getLogEndsLost()).isEqualTo(losses);
        }
    }

    /** The copies get their originals' times, and the offset gets the copies' inodes. */
    @Test
    void aLogOfRecordsGoesOnByPosition() throws Exception {
        FORMAT_2.copy("records/input", in);
        FORMAT_2.copy("records/output", out);
        List<Stored> offsets = FORMAT_2.json("records/offsets.json", new TypeReference<>() {});
        long inode = Disk.LOCAL.stat(in.resolve("app.log")).inode();
        offsets.get(0).offset().put("0.inode", HexFormat.of().toHexDigits(inode));
        try (SourceRun source = resume(offsets, "file.mode=follow", "record.start.pattern=^[A-Z]+ ", "escape.char=\\");
                SinkRun sink = new SinkRun(out)) {
            sink.topic.addAll(FORMAT_2.records("records/sent.jsonl"));
            List<Wire> rest = source.run(9000);

            assertThat(rest).extracting(Wire::value).containsExactly("ERROR boom\n\tat A", "INFO on");
            assertThat(sink.write(rest)).isEqualTo(FORMAT_2.files("records/input"));
        }
    }

    private SourceRun resumeFollowedLog() throws IOException {
        FORMAT_2.copy("follow/input", in);
        List<Stored> offsets = FORMAT_2.json("follow/offsets.json", new TypeReference<>() {});
        Map<String, Object> offset = offsets.get(0).offset();
        int[] seconds = {0, 30, 40};
        for (int generation = 0; generation < seconds.length; generation++) {
            Path file = in.resolve((String) offset.get(generation + ".at"));
            Files.setLastModifiedTime(file, FileTime.fromMillis(1_700_000_000_000L + 1000L * seconds[generation]));
            offset.put(
                    generation + ".inode",
                    HexFormat.of().toHexDigits(Disk.LOCAL.stat(file).inode()));
        }
        return resume(offsets, "file.mode=follow", "input.file.globs=*.log");
    }

    private SourceRun resume(String mode) throws IOException {
        FORMAT_1.copy("offsets/" + mode + "/input", in);
        return resume(offsets(mode), SETTINGS.get(mode));
    }

    private SourceRun resume(List<Stored> offsets, String... settings) throws IOException {
        SourceRun source = new SourceRun(in, settings);
        for (Stored stored : offsets) {
            // No program can give a copy its original's time of change, so the offset is given the copy's times.
            if (stored.partition().containsKey("file")) {
                Stat copy = Disk.LOCAL.stat(in.resolve(stored.partition().get("file")));
                stored.offset().replace("modified", HexFormat.of().toHexDigits(copy.modifiedNanos()));
                stored.offset().replace("changed", HexFormat.of().toHexDigits(copy.changedNanos()));
            }
            source.stored.put(stored.partition(), stored.offset());
        }
        source.restart();
        return source;
    }

    private static List<Stored> offsets(String mode) throws IOException {
        return FORMAT_1.json("offsets/" + mode + "/offsets.json", new TypeReference<>() {});
    }

    private static String place(Wire record) {
        return record.key() + " line " + record.header("line") + " part " + record.header("part");
    }

    private static Map<String, String> ids(List<Wire> records) {
        return records.stream()
                .map(record -> Map.entry(record.key(), record.header("file")))
                .distinct()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
