package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rotation that falls between two disk operations of the source, or two of its polls. */
class RotationRacesTest extends FollowingFixture {
    /** F2, F4: the scan misses an older file, so a later one must not start before the next scan. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void aFileThatIsRenamedAsItIsOpenedKeepsItsTurn(int opening) throws Exception {
        source.restart("follow.max.open.files=0");
        logs.write("app.log", 100);
        runAndStop();
        for (int round = 0; round < 2; round++) {
            logs.rotate("app.log", Rotation.RENAME);
            logs.write("app.log", 100);
        }
        Path unseen = in.resolve("app.log.1");
        beforeOpening(unseen, opening, (operation, path) -> logs.makeRoom("app.log", ""));
        source.restart();

        assertAllComesQuietly();
        assertThat(Files.exists(unseen)).isFalse();
    }

    @Test
    void theNextFileOfALinkedLogIsHeldBeforeItsLinkIsSeen() throws Exception {
        logs.write("app.log", 100);
        Files.createLink(in.resolve("app.log.20260101"), log);
        source.run();
        Path tuesday = in.resolve("app.log.20260102");
        LogWriter.append(tuesday, logs.next("app.log", 3) + "half a");
        source.run(20_000);
        LogWriter.append(tuesday, " line\n");
        logs.expect("app.log", "half a line");
        Files.delete(tuesday);

        assertAllComesQuietly();
    }

    @Test
    void aFileThatLosesTheLogsNameDuringAScanIsNotTakenForTruncated() throws Exception {
        LogWriter.append(log, logs.expect("app.log", "header\n"));
        Path monday = Files.createLink(in.resolve("app.log.20260101"), log);
        source.run();
        Path tuesday = in.resolve("app.log.20260102");
        String late = logs.next("app.log", 1);
        LogWriter.append(tuesday, logs.expect("app.log", "header\n") + logs.next("app.log", 3));
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(tuesday) && Files.exists(monday)) {
                Folders.append(monday, late);
                Files.delete(monday);
                Files.delete(log);
                Files.createLink(log, tuesday);
            }
        };
        source.run(UNTIL_CLOSED);

        assertThat(LogWriter.lines(source.topic).get("app.log"))
                .containsExactlyInAnyOrderElementsOf(logs.written.get("app.log"));
    }

    @Test
    void aNewLogThatIsTruncatedWhileItIsComparedWithItsCopyIsWarnedOf() throws Exception {
        logs.write("app.log", 100);
        Path copy = Files.copy(log, in.resolve("app.log.1"));
        boolean[] compared = {false};
        source.host.hook = (operation, path) -> {
            compared[0] |= operation.equals("read") && path.equals(copy);
            if (compared[0] && operation.equals("size") && path.equals(log) && Files.size(log) > 0) {
                Files.write(log, new byte[0]);
                Files.delete(copy);
            }
        };
        source.run(UNTIL_CLOSED);

        assertThat(source.metrics().getLogEndsLost()).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aFileKnownByItsHeaderIsCompressedAsItIsOpened(int opening) throws Exception {
        source.restart("follow.max.open.files=0");
        LogWriter.append(log, logs.expect("app.log", "header\n"));
        source.run();
        logs.write("app.log", 3);
        logs.rotate("app.log", Rotation.RENAME);
        LogWriter.append(log, logs.expect("app.log", "header\n") + logs.next("app.log", 3));
        Path rotated = in.resolve("app.log.1");
        beforeOpening(rotated, opening, (operation, path) -> LogWriter.compress(rotated, in.resolve("app.log.1.gz")));
        source.run(UNTIL_CLOSED);

        assertThat(LogWriter.lines(source.topic).get("app.log"))
                .containsExactlyInAnyOrderElementsOf(logs.written.get("app.log"));
        assertThat(source.notices()).isEmpty();
    }

    @Test
    void aCopyOfAHeaderThatIsSeenBeforeItsOriginalIsOneGenerationWithIt() throws Exception {
        logs.write("app.log", 3);
        source.run(UNTIL_WARNED);
        Files.move(log, in.resolve("app.log.2"));
        LogWriter.append(log, logs.expect("app.log", "header\n"));
        Path copy = Files.writeString(in.resolve("app.log.1"), "head");
        FileTime copied = FileTime.fromMillis(Files.getLastModifiedTime(log).toMillis() + 5);
        Files.setLastModifiedTime(copy, copied);
        Path hidden = Files.move(log, elsewhere.resolve("app.log")); // as when a listing misses it

        scanOnce();
        Files.move(hidden, log);
        scanOnce();
        LogWriter.append(copy, "er\n");
        Files.setLastModifiedTime(copy, copied);
        Files.write(log, new byte[0]);
        LogWriter.compress(copy, in.resolve("app.log.1.gz"));

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    /** F1. */
    @Test
    void aCopyThatIsFinishedAndMovedAwayBetweenTwoScansIsNotSentBesideItsOriginal() throws Exception {
        logs.write("app.log", 3);
        source.run(UNTIL_WARNED);
        Files.move(log, in.resolve("app.log.2"));
        String text = logs.next("app.log", 3);
        LogWriter.append(log, text);
        Path copy = Files.writeString(in.resolve("app.log.1"), text.substring(0, 4));
        Path hidden = Files.move(log, elsewhere.resolve("app.log")); // as when a listing misses it

        scanOnce();
        Files.move(hidden, log);
        scanOnce();
        LogWriter.append(copy, text.substring(4));
        Files.move(copy, elsewhere.resolve("app.log.1"));

        assertAllComesQuietly();
    }

    @Test
    void aCopyThatStallsInItsSecondLineIsNotTakenForAMissingHeader() throws Exception {
        LogWriter.append(log, logs.expect("app.log", "header\n"));
        runAndStop();
        Files.move(log, elsewhere.resolve("app.log"));
        String next = logs.expect("app.log", "header\n") + logs.next("app.log", 3);
        LogWriter.append(log, next);
        LogWriter.append(in.resolve("app.log.1"), next.substring(0, "header\n".length() + 4));
        source.restart();
        source.run(UNTIL_CLOSED);

        assertEachLineCameOnce();
        assertThat(source.metrics().getLogEndsLost()).isOne();
    }

    @Test
    void anEmptyArchiveDoesNotStandForAFileThatWentAsItWasOpened() throws Exception {
        logs.write("app.log", 3);
        source.run(UNTIL_WARNED);
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 3);
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(log) && Files.exists(log)) {
                Files.write(in.resolve("app.log.2.gz"), Folders.gzip(""));
                Files.delete(log);
            }
        };
        source.run(UNTIL_CLOSED);

        assertThat(source.metrics().getLogEndsLost()).isOne();
    }

    @Test
    void theArchiveOfAnEmptyFileMovesOnWithNoWarning() throws Exception {
        source.restart("follow.max.open.files=0");
        Files.createFile(log);
        Path archive = in.resolve("app.log.1.gz");
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && Files.exists(log) && Files.size(log) == 0) {
                LogWriter.compress(log, archive);
            }
        };
        source.run();
        logs.write("app.log", 3);
        source.run();
        Files.move(archive, in.resolve("app.log.2.gz"));

        assertAllComesQuietly();
    }

    @Test
    void anArchiveThatWasUnreadableUntilARestartIsSentThoughALaterOneHasBeen() throws Exception {
        source.restart("follow.max.open.files=0");
        LogWriter.append(log, logs.unwanted(3));
        scanOnce();
        Files.delete(log);
        Path monday = Files.write(in.resolve("app.log.20260105.gz"), Folders.gzip(logs.next("app.log", 3)));
        Path tuesday = Files.write(in.resolve("app.log.20260106.gz"), Folders.gzip(logs.next("app.log", 3)));
        for (Path archive : List.of(monday, tuesday)) {
            Files.setLastModifiedTime(
                    archive,
                    FileTime.fromMillis(Files.getLastModifiedTime(archive).toMillis() + 1000));
        }
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(monday)) {
                throw new IOException("Input/output error");
            }
        };
        source.run(UNTIL_CLOSED);
        assertThat(source.topic).hasSize(3);
        source.flush();
        source.host.hook = (operation, path) -> {};
        source.restart();
        source.run(UNTIL_CLOSED);

        assertThat(LogWriter.lines(source.topic).get("app.log"))
                .containsExactlyInAnyOrderElementsOf(logs.written.get("app.log"));
        assertThat(source.metrics().getLogEndsLost()).isOne();
    }

    /** F2. */
    @Test
    void aRotatedFileThatTurnsUnreadableHoldsUpTheNextOnlyForAWhile() throws Exception {
        source.restart("follow.max.open.files=0");
        logs.write("app.log", 100);
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        source.run();
        Path rotated = in.resolve("app.log.1");
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(rotated)) {
                throw new IOException("Input/output error");
            }
        };
        LogWriter.append(rotated, "late\n");
        LogWriter.append(log, "next\n");

        assertThat(source.run(UNTIL_WARNED)).isEmpty();
        assertThat(source.run(UNTIL_CLOSED)).extracting(Wire::value).containsExactly("next");
        source.host.hook = (operation, path) -> {};
        assertThat(source.run(UNTIL_WARNED)).extracting(Wire::value).containsExactly("late");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 100})
    void aFolderOfRotatedFilesThatCannotBeListedForAWhileLosesNothing(int failures) throws Exception {
        Path old = Files.createDirectory(in.resolve("old"));
        logs.write("app.log", 100);
        source.run();
        Files.move(log, old.resolve("app.log.2"));
        logs.write("app.log", 100);
        runAndStop();
        Files.move(log, in.resolve("app.log.1"));
        LogWriter.append(old.resolve("app.log.1"), logs.next("app.log", 100));
        logs.write("app.log", 100);
        int[] listings = {0};
        source.host.hook = (operation, path) -> {
            if (operation.equals("list") && path.equals(old) && ++listings[0] <= failures) {
                throw new IOException("Input/output error");
            }
        };
        source.restart();
        source.run(3 * UNTIL_CLOSED);

        assertThat(LogWriter.lines(source.topic).get("app.log"))
                .containsExactlyInAnyOrderElementsOf(logs.written.get("app.log"));
    }

    @Test
    void aNewLogsFirstFileIsFoundAgainThoughOnlyAnArchiveHasAnOffset() throws Exception {
        String archived = logs.next("app.log", 100);
        logs.write("app.log", 100);
        Path archive = Files.write(in.resolve("app.log.1.gz"), Folders.gzip(archived));
        Files.setLastModifiedTime(
                archive, FileTime.fromMillis(Files.getLastModifiedTime(log).toMillis() + 5));
        source.pollUntilRecords();
        assertThat(source.topic).hasSize(100);
        source.flush();
        source.close();
        logs.makeRoom("app.log", ".gz");
        logs.rotate("app.log", Rotation.RENAME);
        source.restart();

        assertAllComesQuietly();
    }
}
