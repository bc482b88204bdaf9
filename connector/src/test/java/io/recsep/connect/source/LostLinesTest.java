package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The source warns once if a followed log's lines may be lost, and never otherwise. */
class LostLinesTest extends FollowingFixture {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileThatIsGoneAfterAStopIsWarnedOfOnceAfterFiveSeconds(boolean replaced) throws Exception {
        loseTheEndDuringAStop();
        if (replaced) {
            logs.write("app.log", 10);
        }

        source.run(4500);
        assertThat(source.notices()).isEmpty();
        assertThat(source.metrics().getLogEndsLost()).isZero();
        source.run(2500);
        assertOneLoss();
        source.run(UNTIL_CLOSED);
        assertOneLoss();
        assertEachLineCameOnce();
    }

    @Test
    void anArchiveThatComesWithinFiveSecondsIsNoLoss() throws Exception {
        logs.write("app.log", 100);
        runAndStop();
        logs.write("app.log", 5);
        Path aside = Files.move(log, elsewhere.resolve("app.log"));
        source.restart();
        source.run(3000);
        LogWriter.compress(aside, in.resolve("app.log.1.gz"));

        assertAllComesQuietly();
    }

    @Test
    void aRotationIntoAnUnreadableFormatDuringAStopIsWarnedOfOnce() throws Exception {
        loseTheEndDuringAStop();
        Files.write(in.resolve("app.log.1.xz"), new byte[] {-3, '7', 'z', 'X', 'Z', 0, 0, 4});
        logs.write("app.log", 10);
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertEachLineCameOnce();
    }

    @Test
    void anUnseenFileInAnUnreadableFormatIsWarnedOfThoughAnEarlierOneIsStillRead() throws Exception {
        logs.write("app.log", 100);
        source.run();
        Files.move(log, in.resolve("app.log.1"));
        LogWriter.append(in.resolve("app.log.1"), logs.next("app.log", 1));
        Files.createFile(log);
        runAndStop();
        Files.move(in.resolve("app.log.1"), in.resolve("app.log.2"));
        Files.write(in.resolve("app.log.1.xz"), new byte[] {-3, '7', 'z', 'X', 'Z', 0, 0, 4});
        source.restart();
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).singleElement().asString().contains("only gzip can be expanded");
        assertEachLineCameOnce();
    }

    /** F3, F5. */
    @Test
    void aTruncationWithNoCopyIsWarnedOf() throws Exception {
        logs.write("app.log", 100);
        source.run();
        LogWriter.append(log, logs.unwanted(5));
        Files.write(log, new byte[0]);
        logs.write("app.log", 10);
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertEachLineCameOnce();
    }

    @ParameterizedTest
    @ValueSource(strings = {"over the limit", "not allowed", "stale"})
    void aDeletedFileWithNoUsableHandleIsWarnedOf(String handle) throws Exception {
        source.restart("follow.max.open.files=" + (handle.equals("over the limit") ? 0 : 1));
        source.host.allowsHolding = !handle.equals("not allowed");
        logs.write("app.log", 100);
        source.run();
        if (handle.equals("stale")) {
            source.host.makeHandlesStale();
        }
        LogWriter.append(log, logs.unwanted(5));
        Files.delete(log);
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertThat(source.host.openHandles).isZero();
    }

    /** F5. */
    @ParameterizedTest
    @EnumSource
    void ordinaryRotationsWarnOfNothingThoughTheOldestFilesAreDeleted(Rotation rotation) throws Exception {
        for (int round = 0; round < 6; round++) {
            logs.write("app.log", 100);
            source.run(UNTIL_CLOSED);
            logs.write("app.log", 2);
            logs.rotate("app.log", rotation);
            Files.deleteIfExists(in.resolve(rotation == Rotation.GZIP ? "app.log.3.gz" : "app.log.3"));
        }
        assertAllComesQuietly();
        assertThat(source.metrics().getLogEndsLost()).isZero();
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLogThatWasReadToItsEndAndDeletedIsNotWarnedOfAtARestart(boolean cleanupTopic) throws Exception {
        useCleanupTopic(cleanupTopic);
        logs.write("app.log", 100);
        source.run();
        Files.delete(log);
        assertAllComesQuietly();

        storeOffsetsByLinesUnless(cleanupTopic);
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLossIsNotWarnedOfAgainAtARestart(boolean cleanupTopic) throws Exception {
        useCleanupTopic(cleanupTopic);
        loseTheEndDuringAStop();
        logs.write("other.log", 1); // lines carry other offsets only after the task's first acknowledgement
        source.run(UNTIL_WARNED);
        assertOneLoss();

        storeOffsetsByLinesUnless(cleanupTopic);
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @EnumSource(names = {"RENAME", "GZIP"})
    void aLogWithNoOffsetAndRotatedFilesBesideItGetsOneWarning(Rotation rotation) throws Exception {
        for (int round = 0; round < 2; round++) {
            LogWriter.append(log, logs.unwanted(100));
            logs.rotate("app.log", rotation);
        }
        logs.write("app.log", 10);
        logs.write("other.log", 10);
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).singleElement().asString().startsWith("warning app.log: has no offset yet");
        assertEachLineCameOnce();
        assertARestartAddsNothing();
    }

    @Test
    void aBrokenLinkWithARotatedNameDoesNotDelayTheWarningOfALoss() throws Exception {
        source.restart("input.follow.links=true");
        Files.createSymbolicLink(
                in.resolve("app.log.old"),
                Files.createFile(elsewhere.resolve("file")).resolve("below"));
        logs.write("app.log", 100);
        source.run();
        Files.write(log, new byte[0]);
        source.run(UNTIL_WARNED);

        assertOneLoss();
    }

    /** F2: the new file's lines do not wait for the warning. */
    @Test
    void aFileThatCanNeverBeReadDelaysTheWarningOfALossByFiveMinutesAtMost() throws Exception {
        logs.write("app.log", 100);
        source.run();
        Path unreadable = Files.copy(log, in.resolve("app.log.1"));
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(unreadable)) {
                throw new IOException("Input/output error");
            }
        };
        Files.write(log, new byte[0]);
        logs.write("app.log", 10);

        source.run(290_000);
        assertEachLineCameOnce();
        assertThat(source.notices()).singleElement().asString().startsWith("warning app.log.1: cannot be read");
        source.run(20_000);
        assertThat(source.metrics().getLogEndsLost()).isOne();
    }

    @Test
    void linesThatWereSeenJustBeforeTheShareFailedAreWarnedOfIfTheyAreTruncated() throws Exception {
        LogWriter.append(log, logs.unwanted(5));
        source.host.hook = (operation, path) -> {
            if (source.host.bytesRead >= Files.size(log) && !operation.equals("close")) {
                throw new IOException("Input/output error");
            }
        };
        source.run(500);
        source.host.hook = (operation, path) -> {};
        Files.write(log, new byte[0]);
        logs.write("app.log", 10);
        source.run(UNTIL_CLOSED);

        assertThat(source.metrics().getLogEndsLost()).isOne();
        assertEachLineCameOnce();
    }

    /** F5, F7. */
    @Test
    void aFileThatWasHeldAndHadNoTurnYetIsWarnedOfByTheNextTask() throws Exception {
        logs.write("app.log", 50_000);
        source.pollUntilRecords();
        logs.rotate("app.log", Rotation.RENAME);
        LogWriter.append(log, logs.unwanted(100));
        source.host.sleep(2000);
        source.pollUntilRecords();
        Files.delete(log);
        source.flush();
        source.restart();
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertEachLineCameOnce();
    }

    @Test
    void aShortCopyThatIsNotRecognisedComesUnderItsOwnNameOnlyAfterTheWarning() throws Exception {
        source.restart("input.file.globs=*");
        logs.write("app.log", 100);
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        Path rotated = in.resolve("app.log.1");
        Path copy = elsewhere.resolve("copy");
        LogWriter.append(copy, Files.readString(rotated).substring(0, 1200));
        for (int round = 0; round < 2; round++) {
            logs.write("app.log", 100);
            source.run(UNTIL_WARNED);
        }
        runAndStop();
        Files.delete(rotated);
        Files.move(copy, in.resolve("app.log.2"));
        source.restart();
        source.pollUntilRecords();

        assertThat(source.topic.get(300).key()).isEqualTo("app.log.2");
        assertOneLoss();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileThatOnlyAnOverlappingTasksOffsetHasIsLookedFor(boolean gone) throws Exception {
        logs.write("app.log", 100);
        runAndStop();
        Map<String, Object> overlapping = source.stored.remove(Map.of("slot", "0"));
        Path text =
                gone ? Files.move(log, elsewhere.resolve("app.log")) : Files.copy(log, elsewhere.resolve("app.log"));
        if (!gone) {
            Files.move(text, log, StandardCopyOption.REPLACE_EXISTING); // another inode, and so another id
        }
        logs.write("app.log", 200);
        source.restart();
        runAndStop();
        source.stored.put(Map.of("slot", "1"), overlapping);
        source.restart();

        assertThat(source.run(UNTIL_WARNED)).isEmpty();
        assertThat(source.metrics().getLogEndsLost()).isEqualTo(gone ? 1 : 0);
    }

    @Test
    void otherTextInThePlaceOfAHoleIsATruncation() throws Exception {
        LogWriter.append(log, "\0".repeat(20) + logs.unwanted(2));
        source.run(2000);
        Files.write(log, new byte[0]);
        logs.write("app.log", 10);
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertEachLineCameOnce();
    }

    @Test
    void theEmptyFileThatCameAfterALossIsFoundUnderItsRotatedName() throws Exception {
        useCleanupTopic(true);
        loseTheEndDuringAStop();
        LogWriter.append(log, "");
        runAndStop();
        logs.write("app.log", 10);
        Files.move(log, in.resolve("app.log.1"));
        source.restart();

        assertAllComesQuietly();
    }

    @Test
    void aLineThatMayBeARepeatComesOnlyAfterTheWarning() throws Exception {
        source.restart("follow.max.open.files=0");
        LogWriter.append(log, "first\n");
        source.run();
        Path renumbered = elsewhere.resolve("app.log");
        LogWriter.append(renumbered, "first\nsecond\n");
        Files.move(renumbered, log, StandardCopyOption.REPLACE_EXISTING);

        source.pollUntilRecords();
        assertOneLoss();
    }

    private void loseTheEndDuringAStop() throws Exception {
        logs.write("app.log", 100);
        runAndStop();
        LogWriter.append(log, logs.unwanted(5));
        Files.delete(log);
        source.restart();
    }

    private void useCleanupTopic(boolean wanted) {
        if (wanted) {
            source.restart("offset.cleanup.topic=cleanup");
        }
    }

    private void storeOffsetsByLinesUnless(boolean cleanupTopic) throws Exception {
        if (!cleanupTopic) {
            logs.write("other.log", 2);
        }
        source.run();
        assertEachLineCameOnce();
    }
}
