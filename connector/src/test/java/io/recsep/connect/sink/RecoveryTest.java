package io.recsep.connect.sink;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Wire.line;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Wire;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import io.recsep.connect.sink.internal.write.PartitionWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commit on a real file system. The labels are those of {@link PartitionWriter}. */
class RecoveryTest {
    private static final String LAST = "last=true";

    @TempDir
    Path out;

    /** C1, C2, C3: the three steps, each synced before the next. */
    @Test
    void aCommitSyncsThenStoresTheCheckpointThenPublishes() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("f", "a", 1, "one"));
            List<String> steps = new ArrayList<>();
            sink.host.hook = (operation, path) -> {
                if (operation.equals("sync")) {
                    steps.add(operation);
                } else if (operation.equals("rename to")) {
                    steps.add(String.valueOf(path.getFileName()).replaceFirst("-.*", ""));
                }
            };
            sink.write(line("f", "a", 2, "two", LAST));

            assertThat(steps).containsSequence("sync", "checkpoint", "sync", "f", "sync");
        }
    }

    @Test
    void aStalledTasksOldBatchIsNotTakenForAReset() throws IOException {
        SinkRun sink = new SinkRun(out);
        sink.write(line("f", "a", 1, "one", LAST));
        for (int round = 0; round < 5; round++) {
            sink.commit();
        }
        Files.delete(out.resolve("f"));
        sink.restart();
        sink.putFirstRecord();
        sink.restart();
        assertThat(sink.write(line("f", "a", 1, "one", LAST))).isEmpty();
        sink.close();
    }

    /** C5, C6: the failed commit passes no offset on, and the bytes that it did not store are cut off. */
    @Test
    void bytesPastTheCheckpointAreDropped() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("f", "a", 1, "one"));
            sink.run(10); // past the commits that a young sink asks for
            sink.write(line("f", "a", 2, "x".repeat(300_000)));
            sink.host.hook = (operation, path) -> {
                throw new IOException("Input/output error");
            };
            sink.commit();
            sink.host.hook = (operation, path) -> {};
            sink.topic.set(1, line("f", "a", 2, "two", LAST)); // as a transform that is not repeatable would have it
            assertThat(sink.write()).containsValue("one\ntwo\n");
        }
    }

    /** C7. */
    @Test
    void replaysAndCrashesPublishNothingTwiceAndNeverAnOlderVersion() throws IOException {
        List<Wire> older = List.of(line("f", "a", 1, "old"), line("f", "a", 2, "old", LAST));
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(older);
            sink.write(line("f", "b", 1, "new"), line("f", "b", 1, "new"));
            sink.commit();
            sink.restart();
            sink.write(older);
            assertThat(sink.write(line("f", "b", 2, "new", LAST))).containsExactly(entry("f", "new\nnew\n"));
            Files.delete(out.resolve("f"));
            sink.restart();
            assertThat(sink.write(List.copyOf(sink.topic))).isEmpty();
        }
    }

    /** C7. */
    @Test
    void thousandsOfPublishedVersionsAreStillKnownAfterARestart() throws IOException {
        List<Wire> files = IntStream.range(0, 2100)
                .mapToObj(number -> line("f", "v" + number, 1, "x", LAST))
                .toList();
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(files);
            Files.delete(out.resolve("f"));
            sink.restart();
            assertThat(sink.write(files)).isEmpty();
        }
    }

    /** C4. */
    @Test
    void aStalledTaskCanNeitherPublishNorDamageAnything() throws IOException {
        try (SinkRun stalled = new SinkRun(out)) {
            stalled.write(line("f", "a", 1, "one", "eol=none"));
            stalled.run(10);
            stalled.write(line("f", "a", 2, "x".repeat(300_000))); // past the buffer, so it holds the file open
            try (SinkRun successor = new SinkRun(out, "on.rewind=ignore")) {
                successor.write(line("f", "a", 1, "one", "eol=none"), line("f", "a", 2, "two", LAST));
            }
            stalled.write(line("f", "a", 3, "y".repeat(300_000), LAST));
            assertThat(contents(out)).containsExactly(entry("f", "onetwo\n"));
        }
    }

    /** C5, C6. */
    @Test
    void aFullDiskIsWaitedOutAndToldOfOnce() throws Exception {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("f", "a", 1, "one"));
            sink.host.hook = (operation, path) -> {
                if (operation.equals("write")) {
                    throw new IOException("No space left on device");
                }
            };
            assertThat(sink.write(line("f", "a", 2, "two", LAST))).isEmpty();
            sink.commit();
            assertThat(sink.committed).as("the offset of line 2").isOne();
            sink.host.hook = (operation, path) -> {};
            assertThat(sink.write()).containsExactly(entry("f", "one\ntwo\n"));
            assertThat(sink.metrics().getNotices()).singleElement().asString().contains("No space left");
        }
    }

    @Test
    void aResetOfTheOffsetsRebuildsTheFilesAndASecondSinkKeepsItsOwnState() throws IOException {
        SinkRun sink = new SinkRun(out);
        sink.write(line("f", "a", 1, "one", LAST));
        sink.close();

        Files.delete(out.resolve("f"));
        sink.committed = 0; // as a consumer group tool does it
        sink.restart();
        assertThat(sink.write()).containsOnlyKeys("f");

        Files.delete(out.resolve("f"));
        new RecsepSinkConnector().alterOffsets(sink.settings(), Collections.singletonMap(SinkRun.PARTITION, null));
        sink.committed = 0;
        sink.restart();
        assertThat(sink.write()).containsOnlyKeys("f");
        sink.close();

        try (SinkRun second = new SinkRun(out, "name=second", "output.file.template=${name}.copy")) {
            assertThat(second.write(sink.topic)).containsOnlyKeys("f", "f.copy");
        }
    }

    /** C7. */
    @Test
    void aFollowedFileGrowsOnThroughACrashAndStartsAgainIfItIsTakenAway() throws IOException {
        String follow = "follow=growing";
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("log", "a", 1, "one", follow));
            sink.restart();
            assertThat(sink.write(line("log", "a", 1, "one", follow), line("log", "a", 2, "two", follow)))
                    .containsValue("one\ntwo\n");
            Files.delete(out.resolve("log"));
            assertThat(sink.write(line("log", "a", 3, "three", follow))).containsValue("three\n");
        }
    }

    @Test
    void followedLogsShareANameAndGoOnPastALineThatCannotBeWritten() throws IOException {
        String follow = "follow=growing";
        try (SinkRun sink = new SinkRun(
                out, "output.file.template=${name}", "output.charset=US-ASCII", "output.final.ending=remove")) {
            assertThat(sink.write(
                            line("a/log", "a", 1, "one", follow),
                            line("a/log", "a", 2, "é", follow),
                            line("b/log", "b", 1, "two", follow),
                            line("a/log", "a", 3, "three", follow)))
                    .containsExactly(entry("log", "one\ntwo\nthree"));
        }
        assertThat(WorkFolderStatus.read(out))
                .filteredOn(entry -> entry.state() == WorkFolderStatus.FileStatus.SET_ASIDE)
                .singleElement()
                .satisfies(entry ->
                        assertThat(entry.location()).usingCharset(UTF_8).hasContent("é\n"));
    }

    /** C4: until the new owner's folder is synced, a power cut can leave the files in the former owner's. */
    @Test
    void aNewOwnerSyncsItsFolderBeforeItRemovesTheFormerOnes() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(line("f", "a", 1, "one"));
            List<String> steps = new ArrayList<>();
            sink.host.hook = (operation, path) -> {
                String name = String.valueOf(path.getFileName());
                if (operation.equals("rename") || (operation.matches("sync|delete") && name.startsWith("epoch-"))) {
                    steps.add(operation + (name.startsWith("epoch-") ? " " + name.charAt(21) : ""));
                }
            };
            sink.restart();
            assertThat(steps).containsSequence("rename", "sync 2", "delete 1");
        }
    }

    @Test
    void aShareThatIsAwayAtTheStartIsWaitedFor() throws IOException {
        try (SinkRun sink = new SinkRun(out.resolve("share/out"))) {
            sink.write(line("f", "a", 1, "one", LAST));
            assertThat(out).isEmptyDirectory();
            Files.createDirectory(out.resolve("share"));
            assertThat(sink.write()).containsOnlyKeys("f");
        }
    }
}
