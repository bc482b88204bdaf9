package io.recsep.connect.source;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.internal.io.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Variables in {@code topic}. */
class TopicPerFileTest {
    @TempDir
    Path in;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            in-${dir}-${stem}-${ext} | eu/de/may.v2.csv  | in-eu_de-may.v2-csv
            ${stem}.${ext}           | v1.0/README       | README
            ${stem}${ext}            | a.csv             | a.csv
            ${ext}                   | a.csv             | csv
            ${stem}                  | M\u00e4rz $1.csv  | M_rz__1
            ${stem}                  | Ma\u0308rz $1.csv | M_rz__1
            ${stem}                  | a\ud83d\ude00.csv | a_
            ${dir}                   | a.csv             | _
            .${dir}                  | a.csv             | _
            ${stem}                  | ...csv            | _
            """)
    void aFileGoesToTheTopicThatItsKeyGives(String template, String name, String topic) throws Exception {
        Path file = FileNames.resolve(in, name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "line\n");
        try (SourceRun source = new SourceRun(in, "topic=" + template, "input.file.exclude.globs=")) {
            assertThat(run(source)).extracting(SourceRecord::topic).containsExactly(topic);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void theFilesOfOnePollEachHaveTheirTopic(String mode) throws Exception {
        drop(in, "web/a.log", "web\nweb\n");
        drop(in, "db/a.log", "db\ndb\n");
        try (SourceRun source = new SourceRun(in, "topic=logs.${dir}", "file.mode=" + mode)) {
            assertThat(run(source))
                    .hasSize(4)
                    .allSatisfy(record -> assertThat(record.topic()).isEqualTo("logs." + record.value()));
        }
    }

    @Test
    void linesThatGoToTheTopicForOffsetsAreWarnedOfOnce() throws Exception {
        drop(in, "other.txt", "line\n");
        try (SourceRun source = new SourceRun(in, "topic=in-${stem}", "offset.cleanup.topic=in-done")) {
            run(source);
            assertThat(source.notices()).isEmpty();
            drop(in, "done.txt", "line\n");
            drop(in, "done.csv", "line\n");
            assertThat(run(source)).hasSize(2);
            assertThat(source.notices()).singleElement().asString().contains("goes to the topic in-done");
        }
    }

    @Test
    void namesThatAreTooLongAreCutAndStayApart() throws Exception {
        drop(in, "x".repeat(250) + "/a", "line\n");
        drop(in, "x".repeat(250) + "/b", "line\n");
        try (SourceRun source = new SourceRun(in, "topic=${dir}.${stem}")) {
            assertThat(run(source))
                    .extracting(SourceRecord::topic)
                    .hasSize(2)
                    .doesNotHaveDuplicates()
                    .allMatch(topic -> topic.matches("x{240}-[0-9a-f]{8}"));
        }
    }

    @Test
    void aGzipFileAndItsAbortMarkerGoByItsKey() throws Exception {
        drop(in, "a.csv.gz", gzip("line\n".repeat(5000)));
        try (SourceRun source = new SourceRun(in, "topic=${ext}", "file.compression=auto", "offset.retention.ms=0")) {
            assertThat(source.poll()).extracting(SourceRecord::topic).containsOnly("csv");
            Files.delete(in.resolve("a.csv.gz"));
            drop(in, "b.txt", "line\n");
            assertThat(run(source))
                    .filteredOn(record -> "abort".equals(Wire.of(record).header("marker")))
                    .extracting(SourceRecord::topic)
                    .containsExactly("csv");
        }
    }

    @Test
    void afterARestartAFileGoesOnInItsTopicAndIsCleanedUp() throws Exception {
        drop(in, "eu/a", "line\n".repeat(5000));
        try (SourceRun source = new SourceRun(in, "topic=${dir}", "cleanup.policy=DELETE")) {
            List<SourceRecord> sent = new ArrayList<>(source.poll());
            assertThat(sent).hasSizeBetween(1, 4999);
            source.flush();
            source.restart();
            sent.addAll(run(source));
            source.flush();
            run(source);
            assertThat(sent).hasSize(5000).extracting(SourceRecord::topic).containsOnly("eu");
            assertThat(contents(in)).isEmpty();
        }
    }

    @Test
    void underAnotherTemplateAFileIsSentAgainWithItsIdBeforeItsCleanup() throws Exception {
        drop(in, "eu/a", "line\n");
        try (SourceRun source = new SourceRun(in, "cleanup.policy=DELETE")) {
            String id = source.run().get(0).header("file");
            source.flush();
            assertThat(source.stored.get(Map.of("file", "eu/a"))).containsEntry("topic", "lines");
            source.restart("topic=lines-${dir}");
            assertThat(run(source)).singleElement().satisfies(record -> {
                assertThat(record.topic()).isEqualTo("lines-eu");
                assertThat(Wire.of(record).header("file")).isEqualTo(id);
            });
        }
    }

    /** {@link SourceRun#run} keeps only the records of a plain topic. */
    private static List<SourceRecord> run(SourceRun source) throws InterruptedException {
        List<SourceRecord> records = new ArrayList<>();
        for (long end = source.host.elapsedMillis() + 2500; source.host.elapsedMillis() < end; ) {
            records.addAll(source.poll());
        }
        return records;
    }
}
