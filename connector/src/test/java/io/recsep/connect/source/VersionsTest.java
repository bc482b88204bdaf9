package io.recsep.connect.source;

import static io.recsep.connect.Folders.append;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Once: what counts as a new version of a file, and where a known one is resumed. */
class VersionsTest {
    private static final int ROWS = 20_000;
    private static final String TABLE =
            IntStream.range(0, ROWS).mapToObj(row -> row + ",\"€\n€\"\r\n").collect(Collectors.joining());

    @TempDir
    Path home;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChangeThatLeavesSizeAndTimeAloneIsNeverSentAsHalfOldAndHalfNew(boolean resumed) throws Exception {
        Path file = drop(home, "a", "old\n".repeat(100_000));
        try (SourceRun source = new SourceRun(home)) {
            source.host.hasChangeTimes = false;
            source.pollUntilRecords();
            if (resumed) {
                source.flush();
                source.restart();
                source.pollUntilRecords();
            }
            String first = source.topic.get(0).header("file");
            FileTime time = Files.getLastModifiedTime(file);
            Files.setLastModifiedTime(Files.writeString(file, "new\n".repeat(100_000)), time);
            assertThat(source.run(5000))
                    .filteredOn(record -> record.header("last") != null)
                    .singleElement()
                    .matches(record -> !record.header("file").equals(first));
        }
    }

    @Test
    void eachLineIsSentOnceWithNoOffsetStoredAndAnIdleScanReadsNothing() throws Exception {
        drop(home, "a", "same start\n".repeat(400) + "a\n");
        drop(home, "b", "same start\n".repeat(400) + "b\n");
        drop(home, "c", "c");
        try (SourceRun source = new SourceRun(home)) {
            assertThat(source.run()).hasSize(803);
            source.host.bytesRead = 0;
            assertThat(source.run(60_000)).isEmpty();
            source.flush();
            source.restart();
            assertThat(source.run()).isEmpty();
            assertThat(source.host.bytesRead).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252", "gzip"})
    void aRestartResumesOnTheRightByte(String form) throws Exception {
        Path file = drop(home, "a", form.equals("gzip") ? gzip(TABLE, "") : TABLE.getBytes(Charset.forName(form)));
        try (SourceRun source = new SourceRun(home, "quote.char=\"", "file.compression=auto")) {
            source.pollUntilRecords();
            source.poll();
            source.flush();
            source.restart();
            source.host.bytesRead = 0;
            source.run();
            assertThat(source.topic)
                    .extracting(record -> record.value() + "\r\n")
                    .containsExactly(TABLE.split("(?<=\r\n)"));
            assertThat(source.topic)
                    .extracting(record -> record.header("file"))
                    .containsOnly(source.topic.get(0).header("file"));
            if (!form.equals("gzip")) {
                assertThat(source.host.bytesRead).isLessThan(Files.size(file) * 8 / 10);
            }
        }
    }

    @Test
    void aCrashBeforeAnyOffsetSendsTheSameVersion() throws Exception {
        drop(home, "a", "one\n");
        try (SourceRun source = new SourceRun(home)) {
            List<Wire> first = source.run();
            source.restart();
            assertThat(source.run())
                    .extracting(Wire::timeless)
                    .containsExactly(first.get(0).timeless());
        }
    }

    @Test
    void newContentOfTheSameSizeAndTimeIsANewVersionButATouchIsNot() throws Exception {
        FileTime time = Files.getLastModifiedTime(drop(home, "a", "one\n"));
        try (SourceRun source = new SourceRun(home)) {
            source.run();
            Thread.sleep(20); // past the granularity of the change time
            Path file = Files.setLastModifiedTime(drop(home, "a", "two\n"), time);
            assertThat(source.values()).containsExactly("two");
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            assertThat(source.run()).isEmpty();
            assertThat(source.topic).extracting(record -> record.header("file")).doesNotHaveDuplicates();
        }
    }

    @Test
    void aFileThatChangesWhileItIsReadIsAbandoned() throws Exception {
        Path file = drop(home, "a", TABLE);
        try (SourceRun source = new SourceRun(home)) {
            source.pollUntilRecords();
            String old = source.topic.get(0).header("file");
            append(file, "more\n");
            List<Wire> rest = source.run(5000);
            assertThat(rest.get(0).headers())
                    .contains(Map.entry("recsep.marker", "abort"), Map.entry("recsep.file", old));
            assertThat(rest.subList(1, rest.size()))
                    .hasSize(2 * ROWS + 1)
                    .noneMatch(record -> record.header("file").equals(old));
        }
    }

    /** An earlier task may still finish the old version and clean it up, so that version is not aborted. */
    @Test
    void aPartlySentFileThatIsTouchedDuringARestartStartsAgainWithNoAbortMarker() throws Exception {
        Path file = drop(home, "a", TABLE);
        try (SourceRun source = new SourceRun(home)) {
            source.pollUntilRecords();
            source.flush();
            String old = source.topic.get(0).header("file");
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            source.restart();
            assertThat(source.run(5000))
                    .hasSize(2 * ROWS)
                    .noneMatch(record -> record.header("file").equals(old));
            assertThat(source.notices()).singleElement().asString().contains("A sink may publish both");
        }
    }

    @Test
    void underExactlyOnceSuchAFileGetsItsAbortMarker() throws Exception {
        Path file = drop(home, "a", TABLE);
        try (SourceRun source = new SourceRun(home, "exactly.once.support=required")) {
            source.pollUntilRecords();
            source.flush();
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            source.restart();
            assertThat(source.run(5000)).hasSize(2 * ROWS + 1).first().matches(r -> "abort".equals(r.header("marker")));
            assertThat(source.notices()).singleElement().asString().contains("abandoned at line");
        }
    }

    @Test
    void aFileThatComesBackToTheTaskThatGaveItUpIsWarnedOf() throws Exception {
        Path file = drop(home, "a", "x\n");
        drop(home, "stays", "y\n");
        try (SourceRun source = new SourceRun(home, "offset.retention.ms=0")) {
            assertThat(source.run()).hasSize(2);
            source.flush();
            Path away = Files.move(file, home.resolve(".away"));
            source.run(5000);
            Files.move(away, file);
            assertThat(source.run(5000)).hasSize(1);
            assertThat(source.notices()).singleElement().asString().contains("has been away");
        }
    }

    @Test
    void aShareThatIsAwayAndComesBackWithNewInodesLosesNoState() throws Exception {
        Path in = home.resolve("in");
        drop(in, "sub/a", "one\n");
        try (SourceRun source = new SourceRun(in, "offset.retention.ms=1000", "offset.cleanup.topic=forgotten")) {
            source.run();
            Path away = Files.move(in, home.resolve("away"));
            source.run(60_000);
            Files.createDirectory(in);
            source.run(60_000);
            source.flush();
            assertThat(source.stored).hasSize(1);
            Files.createDirectory(in.resolve("sub"));
            Files.copy(away.resolve("sub/a"), in.resolve("sub/a"), StandardCopyOption.COPY_ATTRIBUTES);
            assertThat(source.run()).isEmpty();
            source.restart();
            assertThat(source.run()).isEmpty();

            drop(in, "sub/b", "two\n");
            Files.delete(in.resolve("sub/a"));
            source.run(5000);
            source.flush();
            assertThat(source.stored).containsOnlyKeys(List.of(Map.of("file", "sub/b")));
        }
    }

    @Test
    void aSubfolderThatIsAwayForLongLosesNoState() throws Exception {
        Path in = home.resolve("in");
        drop(in, "sub/a", "one\n");
        drop(in, "stays", "one\n");
        try (SourceRun source = new SourceRun(in, "offset.retention.ms=1000", "offset.cleanup.topic=forgotten")) {
            source.run();
            Path away = Files.move(in.resolve("sub"), home.resolve("away"));
            source.run(60_000);
            source.flush();
            Files.move(away, in.resolve("sub"));
            assertThat(source.run()).isEmpty();
            assertThat(source.stored).hasSize(2);
        }
    }

    @Test
    void aFileThatGetsItsOldBytesBackAfterACrashIsSentAgainOrWarnedOf() throws Exception {
        try (SourceRun source = new SourceRun(home)) {
            List<Object> afterCrash = new ArrayList<>();
            long time = 0;
            for (String state : List.of("first", "later")) {
                Files.setLastModifiedTime(drop(home, "state", state), FileTime.fromMillis(time += 1000));
                source.run();
                source.flush();
                Files.setLastModifiedTime(drop(home, "state", "other"), FileTime.fromMillis(time += 1000));
                source.run();
                source.restart();
                Files.setLastModifiedTime(drop(home, "state", state), FileTime.fromMillis(time += 1000));
                afterCrash.addAll(source.values());
                afterCrash.addAll(source.notices());
            }
            assertThat(afterCrash)
                    .satisfiesExactly(
                            said -> assertThat(said).asString().contains("state: has a new time", "resend"),
                            sent -> assertThat(sent).isEqualTo("later"));
        }
    }

    @Test
    void aFileAndItsGzipWithOneKeyAreWarnedOf() throws Exception {
        drop(home, "a.csv", "plain\n");
        drop(home, "a.csv.GZ", gzip("packed\n"));
        try (SourceRun source = new SourceRun(home, "file.compression=auto")) {
            assertThat(source.values()).containsExactlyInAnyOrder("plain", "packed");
            assertThat(source.notices()).singleElement().asString().contains("the same key", "a.csv.GZ");
        }
    }

    @Test
    void aNameWithOddBytesNeverTakesTheKeyOfAnotherFile() throws Exception {
        drop(home, "lat%E9.txt", "text\n");
        Path odd = Files.writeString(Path.of(URI.create(home.toUri() + "lat%E9.txt")), "bytes\n");
        try (SourceRun source = new SourceRun(home, "cleanup.policy=DELETE")) {
            source.run();
            source.flush();
            source.run(10_000);
            assertThat(source.topic).extracting(Wire::value).containsExactly("text");
            assertThat(source.notices()).singleElement().asString().startsWith("rejected lat%E9.txt: two files");
            assertThat(DiskFiles.list(Disk.LOCAL, home)).containsExactly(odd);
        }
    }

    @Test
    void aNameThatIsTooLongWithItsOddBytesSpelledOutIsSentAndCleanedUp() throws Exception {
        String key = "%E9".repeat(100);
        Files.writeString(Path.of(URI.create(home.toUri() + key)), "x\n");
        try (SourceRun source = new SourceRun(home, "cleanup.policy=DELETE")) {
            assertThat(source.run()).extracting(Wire::key).containsExactly(key);
            source.flush();
            source.run();
            assertThat(home).isEmptyDirectory();
        }
    }

    @Test
    void anOperatorCanHaveAFileSentAsANewVersion() throws Exception {
        drop(home, "a", "one\n");
        try (SourceRun source = new SourceRun(home)) {
            source.run();
            source.stored.put(Map.of("file", "a"), Map.of("resend", "monday"));
            source.restart();
            source.run();
            assertThat(source.topic)
                    .extracting(record -> record.header("file"))
                    .hasSize(2)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aPartlySentFileStartsAgainUnderAnotherRule() throws Exception {
        drop(home, "a", TABLE);
        try (SourceRun source = new SourceRun(home)) {
            source.pollUntilRecords();
            source.flush();
            source.restart("recsep=crlf");
            assertThat(source.run())
                    .hasSize(1 + ROWS)
                    .first()
                    .matches(record -> "abort".equals(record.header("marker")));
        }
    }
}
