package io.recsep.connect.sink;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Wire.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Wire;
import io.recsep.connect.sink.internal.stage.WriteBufferPool;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole and Loud: what the sink publishes, where, and what it rejects. The labels are {@code PartitionWriter}'s. */
class PublishingTest {
    private static final String LAST = "last=true";

    @TempDir
    Path out;

    @TempDir
    Path outside;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    ${topic}/${path}              | d/a.b.csv | lines/d/a.b.csv
                    ${dir}/${stem}.${ext}         | a.csv     | a.csv
                    ${dir}/${stem}.${ext}         | d/README  | d/README
                    ${stem}-new${ext}             | d/a.csv   | a-new.csv
                    ${ext}/${name}                | d/$1.csv  | csv/$1.csv
                    """)
    void theTemplateNamesTheFile(String template, String key, String path) {
        try (SinkRun sink = new SinkRun(out, "output.file.template=" + template)) {
            assertThat(sink.write(line(key, "a", 1, "x", LAST))).containsOnlyKeys(path);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    output.recsep=cr                          | ï»¿Ã©<b
                    output.final.ending=add                   | ï»¿Ã©<>b<>
                    output.bom=remove                         | Ã©<>b
                    output.charset=windows-1252               | é<>b
                    output.charset=UTF-16LE output.recsep=lf  | ÿþé_>_b_
                    """)
    void conversionsChangeWhatWasAskedFor(String settings, String bytes) {
        try (SinkRun sink = new SinkRun(out, settings.split(" "))) {
            assertThat(sink.write(
                            line("f", "a", 1, "é", "eol=crlf", "bom=true"), line("f", "a", 2, "b", "eol=none", LAST)))
                    .containsValue(bytes.replace('<', '\r').replace('>', '\n').replace('_', '\0'));
        }
    }

    @Test
    void aFileThatTheCharsetCannotHoldIsRejectedAndOthersGoOn() throws IOException {
        try (SinkRun sink = new SinkRun(out, "output.charset=ISO-8859-1")) {
            assertThat(sink.write(
                            line("bad", "a", 1, "ok"),
                            line("bad", "a", 2, "5 €", LAST),
                            line("good", "a", 1, "x", LAST)))
                    .containsOnlyKeys("good");
        }
        assertThat(WorkFolderStatus.read(out)).singleElement().satisfies(entry -> {
            assertThat(entry.state()).isEqualTo(WorkFolderStatus.FileStatus.SET_ASIDE);
            assertThat(entry.reason()).contains("line 2", "U+20AC", "output.charset");
            assertThat(entry.location()).hasContent("ok\n");
        });
    }

    /** C2, C3: after the failure, the next task publishes the file from the checkpoint alone. */
    @Test
    void anExistingFileIsReplacedBackedUpKeptOrAnError() throws IOException {
        for (String policy : List.of("replace", "backup", "skip", "fail")) {
            drop(out.resolve(policy), "f", "old\n");
        }
        Wire[] versions = {line("f", "a", 1, "one", LAST), line("f", "b", 1, "two", LAST)};
        assertThat(publish("replace", versions)).containsOnly(entry("f", "two\n"));
        assertThat(publish("backup", versions))
                .containsOnly(entry("f", "two\n"), entry("f.bak", "old\n"), entry("f.2.bak", "one\n"));
        assertThat(publish("skip", versions)).containsOnly(entry("f", "old\n"));
        assertThatThrownBy(() -> publish("fail", versions[0])).hasMessageContaining("on.existing is fail");
        Files.delete(out.resolve("fail/f"));
        assertThat(publish("fail")).containsOnly(entry("f", "one\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x", "/x", "a/../../x", ".recsep/x", "", "a/", ".", "a\0b"})
    void aKeyThatWouldLeaveTheFolderFollowsTheErrorSettings(String key) throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            assertThatThrownBy(() -> sink.write(line(key, "a", 1, "x", LAST)))
                    .hasMessageContainingAll("the key", "offset 0", "errors.tolerance");
            sink.restart("errors.tolerance=all", "errors.deadletterqueue.topic.name=dead");
            assertThat(sink.write(line("good", "a", 1, "x", LAST))).containsOnlyKeys("good");
            assertThat(sink.deadLetters).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "link/x,the link",
        "work/x,the link",
        "loop/x,the link",
        "a/.RECSEP/x,work folder",
        "LONG,255 bytes",
        "LONG/x,255 bytes"
    })
    void aFileThatCannotBeWrittenHereIsRejectedAndTheTaskGoesOn(String name, String cause) throws IOException {
        Files.createSymbolicLink(out.resolve("link"), outside);
        Files.createSymbolicLink(out.resolve("work"), out.resolve(".recsep"));
        Files.createSymbolicLink(out.resolve("loop"), out.resolve("loop"));
        String key = name.replace("LONG", "%E9".repeat(90));
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(line(key, "a", 1, "x", LAST), line("good", "a", 1, "x", LAST)))
                    .containsOnlyKeys("good");
        }
        assertThat(contents(outside)).isEmpty();
        assertThat(WorkFolderStatus.read(out)).singleElement().satisfies(entry -> {
            assertThat(entry.reason()).contains(cause);
            assertThat(entry.location()).hasContent("x\n");
        });
    }

    @Test
    void aStagedFileKeepsTheConversionThatItBeganWith() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("old", "a", 1, "1"), line("interrupted", "a", 1, "1"), line("interrupted", "a", 3, "3"));
            sink.restart("output.recsep=crlf", "output.charset=UTF-16LE");
            assertThat(sink.write(
                            line("old", "a", 2, "2", LAST),
                            line("interrupted", "a", 2, "2", LAST),
                            line("new", "a", 1, "1", LAST)))
                    .containsOnly(entry("old", "1\n2\n"), entry("interrupted", "1\n2\n"), entry("new", "1\0\r\0\n\0"));
        }
    }

    /** Once. */
    @Test
    void aVersionThatAFrozenSourceSendsLateIsRejected() throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(
                            line("f", "new", 1, "new", "changed=20", "seen=25"),
                            line("f", "old", 1, "old", "changed=10", "seen=15"),
                            line("f", "new", 2, "new", LAST),
                            line("f", "old", 2, "old", LAST)))
                    .containsOnly(entry("f", "new\nnew\n"));
            assertThat(WorkFolderStatus.read(out))
                    .singleElement()
                    .satisfies(entry -> assertThat(entry.location()).hasContent("old\nold\n"));
            // One clock alone proves nothing: a folder of older files can be renamed into place, and a worker can be
            // slow.
            assertThat(sink.write(line("f", "restored", 1, "1", "changed=5", "seen=30", LAST)))
                    .containsValue("1\n");
            assertThat(sink.write(line("f", "skewed", 1, "2", "changed=40", "seen=28", LAST)))
                    .containsValue("2\n");
            assertThat(sink.write(line("f", "same instant", 1, "3", "changed=35", "seen=28", LAST)))
                    .containsValue("2\n");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "eol=,recsep.eol",
        "eol=clrf,recsep.eol",
        "line=0,recsep.line",
        "file=v2-a,format version 2",
        "charset=klingon,klingon"
    })
    void aMalformedRecordIsNamedWithoutItsValue(String header, String named) {
        try (SinkRun sink = new SinkRun(out)) {
            assertThatThrownBy(() -> sink.write(line("f", "a", 1, "private", header)))
                    .hasMessageContaining(named)
                    .hasMessageNotContaining("private");
        }
    }

    @Test
    void aFolderInTheWayCostsOneFileAndNotItsBytes() throws IOException {
        drop(out, "taken/inner", "");
        drop(out, "plain", "");
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(
                            line("taken", "a", 1, "x", LAST),
                            line("plain/a/b", "a", 1, "x", LAST),
                            line("good", "a", 1, "x", LAST)))
                    .containsOnlyKeys("taken/inner", "plain", "good");
        }
        assertThat(WorkFolderStatus.read(out))
                .hasSize(2)
                .allSatisfy(entry -> assertThat(entry.location()).hasContent("x\n"));
    }

    @Test
    void aGapIsRejectedWithItsLikelyCauseOrFailsOrIsAllowed() throws IOException {
        Wire[] records = {
            line("holed", "a", 1, "1"), line("holed", "a", 4, "4", LAST), line("expired", "a", 7, "7", LAST)
        };
        try (SinkRun sink = new SinkRun(out.resolve("reject"))) {
            assertThat(sink.write(records)).isEmpty();
            assertThat(WorkFolderStatus.read(out.resolve("reject")))
                    .extracting(WorkFolderStatus.FileEntry::reason)
                    .satisfiesExactly(
                            reason -> assertThat(reason).contains("lines 1 to 6", "retention.ms"),
                            reason -> assertThat(reason).contains("lines 2 to 3", "compacted", "on.gap"));
            assertThat(sink.write(line("holed", "a", 1, "1"), line("holed", "a", 2, "2", LAST)))
                    .containsValue("1\n2\n");
        }
        try (SinkRun sink = new SinkRun(out.resolve("fail"), "on.gap=fail")) {
            assertThatThrownBy(() -> sink.write(records)).hasMessageContaining("holed: lines 2 to 3");
        }
        try (SinkRun sink = new SinkRun(out.resolve("allow"), "on.gap=allow")) {
            assertThat(sink.write(records)).containsOnly(entry("holed", "1\n4\n"), entry("expired", "7\n"));
        }
    }

    @Test
    void abandonedFilesAreDroppedAndOrphansAreRejectedInTime() throws IOException {
        try (SinkRun sink = new SinkRun(out, "staged.timeout.ms=600000")) {
            sink.write(
                    line("aborted", "a", 1, "x"),
                    line("aborted", "a", 2, "", "marker=abort"),
                    line("orphan", "a", 1, "x"));
            sink.commit();
            assertThat(WorkFolderStatus.read(out))
                    .extracting(entry -> entry.state() + " " + entry.key())
                    .containsExactly("STAGED orphan");
            sink.host.sleep(600_000);
            assertThat(sink.write()).isEmpty();
            assertThat(WorkFolderStatus.read(out))
                    .extracting(entry -> entry.state() + " " + entry.key())
                    .containsExactly("SET_ASIDE orphan");
        }
    }

    @Test
    void aVersionThatOneSourceTaskGivesUpAndAnotherFinishesIsWarnedOf() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(
                    line("aborted", "a", 1, "x"),
                    line("aborted", "a", 2, "", "marker=abort"),
                    line("replaced", "a", 1, "x"),
                    line("replaced", "b", 1, "x"));
            sink.commit();
            sink.restart();
            // C7: the abandoned version is still known after the restart.
            assertThat(sink.write(line("aborted", "a", 1, "x"), line("aborted", "a", 2, "y")))
                    .isEmpty();
            assertThat(sink.notices()).isEmpty();
            assertThat(sink.write(
                            line("aborted", "a", 3, "z", "last=true"), line("replaced", "a", 2, "y", "last=true")))
                    .isEmpty();
            assertThat(sink.notices()).hasSize(2).allMatch(notice -> notice.contains("another finished it"));
        }
    }

    /** Bounded. */
    @Test
    void tenThousandFilesCanBeOpenAtOnceOnAFewHandles() {
        List<Wire> records = new ArrayList<>();
        for (int number = 0; number < 20_000; number++) {
            records.add(line("f" + number % 10_000, "a", 1 + number / 10_000, "x", "last=" + (number >= 10_000)));
        }
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(records))
                    .hasSize(10_000)
                    .allSatisfy((name, content) -> assertThat(content).isEqualTo("x\nx\n"));
            assertThat(sink.host.mostOpenHandles).isLessThanOrEqualTo(WriteBufferPool.MAX_HANDLES + 2);
        }
    }

    private Map<String, String> publish(String policy, Wire... records) {
        try (SinkRun sink = new SinkRun(out.resolve(policy), "on.existing=" + policy)) {
            return sink.write(records);
        }
    }
}
