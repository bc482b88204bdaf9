package io.recsep.connect.source;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kept: a file is removed only on evidence that this topic holds all of it, and only by the source that sent it. */
class ProofTest {
    private static final String DELETE = "cleanup.policy=DELETE";
    private static final int LINES = 10_000;

    @TempDir
    Path in;

    /** K2. */
    @ParameterizedTest
    @ValueSource(strings = {"DELETE", "NONE"})
    void aRefusedLineIsNotForgottenWhenToleranceIsTurnedOff(String policyThen) throws Exception {
        drop(in, "a", "one\ntwo\nthree\n");
        try (SourceRun source = new SourceRun(in, "cleanup.policy=" + policyThen, "errors.tolerance=all")) {
            source.refused = record -> record.value().equals("two");
            source.run();
            source.flush();
            assertThat(source.notices()).singleElement().asString().contains("rejected a: line 2 ", "max.record.bytes");
            source.refused = record -> false;
            source.restart(DELETE, "errors.tolerance=none");
            assertThat(source.values()).containsExactly("one", "two", "three");
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K2. */
    @Test
    void aRefusedLineIsNotForgottenWhenToleranceWasTurnedOnInMidFile() throws Exception {
        drop(in, "long", "x\n".repeat(LINES) + "refused\nlast\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.pollUntilRecords();
            source.flush();
            source.restart("errors.tolerance=all");
            source.refused = record -> record.value().equals("refused");
            source.run();
            source.flush();
            source.refused = record -> false;
            source.restart();
            assertThat(source.values()).endsWith("refused", "last");
        }
    }

    /** K3. */
    @ParameterizedTest
    @ValueSource(
            strings = {"topic=other", "transforms=r transforms.r.type=org.apache.kafka.connect.transforms.RegexRouter"})
    void anotherTopicGetsTheWholeFile(String change) throws Exception {
        drop(in, "done", "x\n");
        drop(in, "long", "x\n".repeat(LINES));
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.pollUntilRecords();
            source.flush();
            source.restart(change.split(" "));
            assertThat(source.run()).hasSize(1 + LINES);
        }
    }

    @Test
    void withoutCleanupAnotherTopicGetsNoFileThatWasFinished() throws Exception {
        drop(in, "done", "x\n");
        try (SourceRun source = new SourceRun(in)) {
            source.run();
            source.flush();
            source.restart("topic=other");
            assertThat(source.run()).isEmpty();
        }
    }

    /** K3. */
    @ParameterizedTest
    @CsvSource({"added,false", "added,true", "anew,false", "anew,true"})
    void aFileWhosePartitionChangesUnderItIsSentAgain(String change, boolean restarts) throws Exception {
        drop(in, "long", "x\n".repeat(LINES));
        String type = "transforms.t.type=org.apache.kafka.connect.transforms.InsertHeader";
        try (SourceRun source = new SourceRun(in, DELETE, "transforms=t", type)) {
            source.pollUntilRecords();
            source.flush();
            int before = source.topic.size();
            if (change.equals("added")) {
                source.partition++;
            } else {
                source.topic.clear();
            }
            if (restarts) {
                source.restart();
            }
            assertThat(source.run()).hasSize(2 * LINES - before);
            assertThat(source.notices())
                    .singleElement()
                    .asString()
                    .contains("long: its records are not in one partition");
            source.flush();
            assertThat(source.run()).isEmpty();
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K3: a partitioner that ignores keys must not have a file sent for ever. */
    @Test
    void theSecondTryMayUseSeveralPartitions() throws Exception {
        drop(in, "long", "x\n".repeat(LINES));
        try (SourceRun source = new SourceRun(in, DELETE)) {
            for (int poll = 0; poll < 200; poll++) {
                source.poll();
                source.partition++;
            }
            assertThat(source.topic.size()).isEqualTo(2 * LINES);
            source.flush();
            source.run();
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K3. */
    @Test
    void aTransformThatPicksPartitionsMaySpreadAFile() throws Exception {
        drop(in, "long", "x\n".repeat(LINES));
        try (SourceRun source = new SourceRun(
                in, DELETE, "transforms=t", "transforms.t.type=org.apache.kafka.connect.transforms.ValueToKey")) {
            source.pollUntilRecords();
            source.partition++;
            source.run();
            source.flush();
            source.run();
            assertThat(source.topic).hasSize(LINES);
            assertThat(source.notices()).isEmpty();
            assertThat(contents(in)).isEmpty();
        }
    }

    /**
     * A task that froze can clean a file up unseen by its successor. A new inode with the same time may be a remount.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSameBytesInAnotherFileAreANewUpload(boolean sameTime) throws Exception {
        FileTime time = Files.getLastModifiedTime(drop(in, "a", "x\n"));
        try (SourceRun source = new SourceRun(in, DELETE)) {
            assertThat(source.run()).hasSize(1);
            Files.move(in.resolve("a"), in.resolve(".kept so that its inode is not used again"));
            drop(in, "a", "x\n");
            Files.setLastModifiedTime(in.resolve("a"), sameTime ? time : FileTime.fromMillis(1_000_000));
            assertThat(source.run()).hasSize(1);
            assertThat(source.notices()).hasSize(sameTime ? 1 : 0);
        }
    }

    @Test
    void aFileThatWasGivenUpAndComesBackUnchangedIsWarnedOf() throws Exception {
        drop(in, "sub/long", "x\n".repeat(LINES));
        try (SourceRun source = new SourceRun(in, "offset.retention.ms=0", "offset.cleanup=never")) {
            source.pollUntilRecords();
            source.flush();
            source.restart();
            source.host.hook = (operation, path) -> {
                if (operation.equals("open") && Files.exists(path)) {
                    Files.move(path, in.resolve("sub/.away"));
                }
            };
            source.run(5000);
            source.flush();
            source.host.hook = (operation, path) -> {};
            Files.move(in.resolve("sub/.away"), in.resolve("sub/long"));
            source.restart();
            assertThat(source.run()).hasSize(LINES);
            assertThat(source.notices()).singleElement().asString().contains("has been away", "as a new version");
        }
    }

    /** K1. */
    @Test
    void anOffsetInMidFileAllowsNoCleanup() throws Exception {
        drop(in, "long", "x\n".repeat(LINES));
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.pollUntilRecords();
            source.flush();
            assertThat(source.run()).isNotEmpty();
            assertThat(contents(in)).containsOnlyKeys("long");
        }
    }

    /** K1. */
    @Test
    void theLastOffsetOfAnEarlierUploadAllowsNoCleanup() throws Exception {
        Path file = drop(in, "a", "x\n");
        try (SourceRun source = new SourceRun(in)) {
            source.run();
            source.flush();
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            source.restart(DELETE);
            assertThat(source.values()).containsExactly("x");
            assertThat(contents(in)).containsOnlyKeys("a");
        }
    }

    /** K1. */
    @Test
    void aFileWhoseOffsetNeverArrivesIsSentAgain() throws Exception {
        drop(in, "a", "x\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            assertThat(source.run(610_000))
                    .extracting(Wire::timeless)
                    .hasSize(2)
                    .containsOnly(source.topic.get(0).timeless());
            assertThat(source.notices()).singleElement().asString().contains("a: its offset has not been stored");
        }
    }

    /** K5. */
    @ParameterizedTest
    @ValueSource(strings = {"name=other", "input.file.globs=*.csv", "cleanup.policy=NONE"})
    void aHiddenFileIsLeftToTheConnectorAndTheSettingsThatHidIt(String change) throws Exception {
        try (SourceRun source = new SourceRun(in, DELETE)) {
            hide(source);
            source.restart(change);
            assertThat(source.run(120_000)).isEmpty();
            assertThat(contents(in)).hasSize(1);
            assertThat(source.notices()).singleElement().asString().contains("a.xml: waits for its cleanup");
        }
    }

    /** K3. */
    @Test
    void aHiddenFileThatWentToAnotherTopicIsSentToThisOne() throws Exception {
        try (SourceRun source = new SourceRun(in, DELETE)) {
            hide(source);
            source.restart("topic=other");
            assertThat(source.values()).containsExactly("x");
            assertThat(contents(in)).containsOnlyKeys("a.xml");
        }
    }

    /** K5. */
    @Test
    void aFileThatTheFirstReleaseHidIsFinishedByTheSourceThatHasItsOffset() throws Exception {
        drop(in, "a.xml", "x\n");
        try (SourceRun source = new SourceRun(in);
                SourceRun other = new SourceRun(in, "name=other", DELETE)) {
            source.run();
            source.flush();
            Object hash = source.stored.get(Map.of("file", "a.xml")).get("hash");
            Files.move(in.resolve("a.xml"), in.resolve(".recsep-sent-" + hash + "-a.xml"));
            other.run();
            assertThat(contents(in)).hasSize(1);
            source.restart(DELETE);
            assertThat(source.run()).isEmpty();
            assertThat(contents(in)).isEmpty();
        }
    }

    @Test
    void aFileThatIsTouchedBeforeItsRefusalIsKnownIsSentAgain() throws Exception {
        Path file = drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE, "errors.tolerance=all")) {
            SourceRecord unacknowledged = source.task().poll().get(0);
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            assertThat(source.run()).isEmpty();
            source.task().commitRecord(unacknowledged, null);
            assertThat(source.values()).containsExactly("one");
        }
    }

    @Test
    void aFileThatOnlySeemedChangedAtItsCleanupIsNoNewVersion() throws Exception {
        drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.run();
            source.flush();
            source.restart();
            source.host.hook = (operation, path) -> {
                if (operation.equals("read")) {
                    source.host.hook = (later, other) -> {};
                    source.host.staleStats = 1;
                }
            };
            assertThat(source.run(5000)).isEmpty();
            assertThat(source.host.staleStats).isZero();
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K4. */
    @Test
    void aHiddenFileWithTheSameBytesButAnotherTimeIsAnotherUpload() throws Exception {
        try (SourceRun source = new SourceRun(in, DELETE)) {
            hide(source);
            Files.setLastModifiedTime(DiskFiles.list(Disk.LOCAL, in).get(0), FileTime.fromMillis(0));
            source.restart();
            assertThat(source.values()).containsExactly("x");
        }
    }

    /** K4. */
    @Test
    void aHiddenFileWithTheSameTimeButOtherBytesIsAnotherUpload() throws Exception {
        try (SourceRun source = new SourceRun(in, DELETE)) {
            hide(source);
            Path hidden = DiskFiles.list(Disk.LOCAL, in).get(0);
            FileTime time = Files.getLastModifiedTime(hidden);
            Files.setLastModifiedTime(Files.writeString(hidden, "y\n"), time);
            source.restart();
            assertThat(source.values()).containsExactly("y");
        }
    }

    /** K4: otherwise one could rename a new upload to the name that the other is about to delete. */
    @Test
    void aTaskThatFrozeAndItsSuccessorHideFilesUnderDifferentNames() throws Exception {
        drop(in, "a", "one\n");
        Set<Path> hidden = new HashSet<>();
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("rename to")) {
                    hidden.add(path);
                    throw new IOException("Input/output error");
                }
            };
            source.run();
            source.flush();
            source.restart();
            source.run(100);
            source.restart();
            source.run(100);
        }
        assertThat(hidden).hasSize(2);
    }

    /** Leaves a file under its cleanup name, as a crash during its cleanup does. */
    private void hide(SourceRun source) throws Exception {
        drop(in, "a.xml", "x\n");
        source.host.hook = (operation, path) -> {
            if (operation.equals("delete")) {
                throw new IOException("Input/output error");
            }
        };
        source.run();
        source.flush();
        source.run();
        source.host.hook = (operation, path) -> {};
        assertThat(contents(in)).hasSize(1).doesNotContainKey("a.xml");
    }
}
