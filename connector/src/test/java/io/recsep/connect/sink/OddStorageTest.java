package io.recsep.connect.sink;

import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Wire.file;
import static io.recsep.connect.Wire.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.ManualEnvironment;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loud and Whole on storage that refuses one path, protects open files or ignores case. */
class OddStorageTest {
    private static final String LAST = "last=true";

    @TempDir
    Path out;

    @ParameterizedTest
    @ValueSource(strings = {"rename to", "stat"})
    void aLastingErrorOnOnePathRejectsThatFileInAnyLanguage(String failing) throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            sink.host.hook = (operation, path) -> {
                if (operation.equals(failing) && path.equals(out.resolve("bad"))) {
                    throw new FileSystemException(path.toString(), null, "Die Operation ist nicht erlaubt");
                }
            };
            assertThat(sink.write(file("bad"), file("good"))).containsOnlyKeys("good");
            sink.run(20);
        }
        assertThat(WorkFolderStatus.read(out)).singleElement().satisfies(entry -> {
            assertThat(entry.state()).isEqualTo(WorkFolderStatus.FileStatus.SET_ASIDE);
            assertThat(entry.reason()).contains("nicht erlaubt");
        });
    }

    /** As on a soft NFS mount, when the server's answer is lost. */
    @Test
    void aFileIsReportedAsRejectedThoughItsRenameReportsAnError() {
        try (SinkRun sink = new SinkRun(out)) {
            List<Path> renamed = new ArrayList<>();
            sink.host.hook = (operation, path) -> {
                if (operation.equals("rename")) {
                    renamed.add(0, path);
                } else if (operation.equals("rename to")
                        && path.getFileName().toString().matches("torn\\.staged[^.]*")) {
                    Files.move(renamed.get(0), path);
                    throw new IOException("Connection timed out");
                }
            };
            sink.write(line("torn", "a", 2, "2", LAST));
            assertThat(sink.notices())
                    .anyMatch(notice -> notice.contains("timed out"))
                    .anyMatch(notice -> notice.startsWith("rejected torn: line 1 is missing"));
        }
    }

    @Test
    void aFileIsReportedAsRejectedOnceThoughItsRenameIsTriedOften() {
        try (SinkRun sink = new SinkRun(out)) {
            List<Path> refused = new ArrayList<>();
            sink.host.hook = (operation, path) -> {
                if (operation.equals("rename to")
                        && path.getFileName().toString().matches("torn\\.staged[^.]*")
                        && refused.size() < 3) {
                    refused.add(path);
                    throw new IOException("Device or resource busy");
                }
            };
            sink.write(line("torn", "a", 2, "2", LAST));
            sink.run(30);
            assertThat(refused).hasSize(3).last().matches(Files::exists);
            assertThat(sink.notices())
                    .filteredOn(notice -> notice.startsWith("rejected"))
                    .hasSize(1);
        }
    }

    @Test
    void aLongErrorOnAllPathsRejectsNothing() throws IOException {
        Files.createDirectories(
                WorkFolder.of(out.resolve(WorkFolder.DEFAULT_NAME), "sink").rejected());
        try (SinkRun sink = new SinkRun(out)) {
            sink.host.hook = (operation, path) -> {
                if (operation.equals("createFolder")
                        && !path.getFileName().toString().startsWith("epoch-")) {
                    throw new FileSystemException(path.toString(), null, "Operation not permitted");
                }
            };
            sink.write(file("sub/a"));
            assertThat(sink.run(120)).isEmpty();
            sink.host.hook = (operation, path) -> {};
            assertThat(sink.run(20)).containsOnlyKeys("sub/a");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"replace", "backup"})
    void aFileThatAReaderHoldsIsTriedUntilItWorksAndHoldsUpNoOther(String policy) throws Exception {
        try (SinkRun sink = new SinkRun(out, "on.existing=" + policy)) {
            sink.host.protectsOpenFiles = true;
            sink.host.openFiles.add(drop(out, "held", "old\n"));
            sink.write(line("held", "a", 1, "new", LAST), line("held", "b", 1, "newer", LAST), file("other"));
            assertThat(sink.run(600)).containsEntry("held", "old\n").containsKey("other");
            assertThat(sink.notices()).singleElement().asString().contains("held: cannot be published yet");
            assertThat(sink.metrics().getFilesWaiting()).isEqualTo(2);
            sink.host.openFiles.clear();
            assertThat(sink.run(10)).containsEntry("held", "newer\n").hasSize(policy.equals("backup") ? 4 : 2);
        }
    }

    @Test
    void aHeldFileSurvivesARestartAndABadNameOnSuchStorageDoesNotWaitForEver() throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            sink.host.protectsOpenFiles = true;
            sink.host.openFiles.add(drop(out, "held", "old\n"));
            sink.host.hook = (operation, path) -> {
                if (!operation.equals("stat") && path.toString().endsWith("what?")) {
                    throw new FileSystemException(path.toString(), null, "Argumento no válido");
                }
            };
            sink.write(file("held"), file("so what?"));
            sink.stop();
            sink.restart();
            sink.run(60);
            assertThat(WorkFolderStatus.read(out))
                    .extracting(entry -> entry.state() + " " + entry.key())
                    .containsExactly("READY held", "SET_ASIDE so what?");
            sink.host.openFiles.clear();
            assertThat(sink.run(10)).containsOnly(entry("held", "held\n"));
        }
    }

    @ParameterizedTest
    @CsvSource({"Report.txt,report.txt", "report.txt,Report.txt", "Docs/a.txt,docs/a.txt"})
    void twoNamesThatTheStorageTakesForOneAreBothKept(String first, String second) throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            sink.host.ignoresCase = true;
            assertThat(sink.write(file(first), file(second))).containsOnly(entry(first, first + "\n"));
            assertThat(sink.write(line(first, "b", 1, "newer", LAST))).containsOnly(entry(first, "newer\n"));
        }
        assertThat(WorkFolderStatus.read(out)).singleElement().satisfies(entry -> {
            assertThat(entry.reason()).contains(first, "for one");
            assertThat(entry.location()).hasContent(second);
        });
    }

    @Test
    void aFileInAFolderOfAnotherSpellingIsStillReplacedByItsOwnVersionsOnly() throws IOException {
        Files.createDirectory(out.resolve("Docs"));
        try (SinkRun sink = new SinkRun(out)) {
            sink.host.ignoresCase = true;
            assertThat(sink.write(file("docs/a"), line("docs/a", "b", 1, "newer", LAST), file("Docs/a")))
                    .containsOnly(entry("Docs/a", "newer\n"));
            assertThat(sink.notices()).singleElement().asString().startsWith("rejected Docs/a");
        }
    }

    @Test
    void topicsThatDifferInCaseGetACheckpointEach() throws IOException {
        ManualEnvironment host = new ManualEnvironment();
        host.ignoresCase = true;
        try (SinkRun upper = new SinkRun(host, out, new TopicPartition("Logs", 0));
                SinkRun lower = new SinkRun(host, out, new TopicPartition("logs", 0))) {
            upper.write(file("a"), file("b"));
            assertThat(lower.write(file("c"))).containsOnlyKeys("a", "b", "c");
            lower.take();
            upper.restart();
            lower.restart();
            upper.write(file("d"));
            assertThat(lower.write(file("e"))).containsOnlyKeys("d", "e");
            assertThat(upper.notices()).isEmpty();
            assertThat(lower.notices()).isEmpty();
        }
    }

    /** A share that is away makes a file seem gone, and it may be back by the next look. */
    @Test
    void aStagedFileThatSeemsGoneForAMomentIsNotGivenUp() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("f", "a", 1, "one"));
            sink.commit();
            sink.host.hook = (operation, path) -> {
                if (operation.equals("open") && path.toString().contains("staged-")) {
                    sink.host.hook = (later, other) -> {};
                    throw new NoSuchFileException(path.toString());
                }
            };
            assertThat(sink.write(line("f", "a", 2, "two", LAST))).containsValue("one\ntwo\n");
        }
    }
}
