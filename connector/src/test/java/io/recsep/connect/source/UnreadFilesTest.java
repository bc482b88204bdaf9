package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that a scan has listed is sent or warned of, even if it goes before it has been read. */
class UnreadFilesTest extends FollowingFixture {
    /** F5. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aRotatedFileThatIsDeletedAsItIsOpenedIsWarnedOf(int opening) throws Exception {
        Path unseen = rotateTwiceBetweenScans();
        beforeOpening(unseen, opening, (operation, path) -> Files.delete(unseen));
        source.run(UNTIL_CLOSED);

        assertThat(source.topic).hasSize(200);
        assertOneLoss();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aRotatedFileThatIsCompressedAsItIsOpenedIsNoLoss(int opening) throws Exception {
        Path unseen = rotateTwiceBetweenScans();
        beforeOpening(unseen, opening, (operation, path) -> LogWriter.compress(unseen, in.resolve("app.log.1.gz")));

        assertAllComesQuietly();
        assertThat(unseen).doesNotExist();
    }

    @Test
    void aRotatedFileThatGoesAsItIsOpenedIsWarnedOfThoughTheTaskStopsAtOnce() throws Exception {
        Path unseen = rotateTwiceBetweenScans();
        beforeOpening(unseen, 1, (operation, path) -> Files.delete(unseen));
        scanOnce();
        assertThat(source.notices()).isEmpty();
        source.close();

        assertThat(source.notices())
                .containsExactly(
                        "warning app.log: lines may be lost: the file that was at 'app.log.1' went before it could be read");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3000})
    void theNextFilesArchiveDoesNotStandForOneThatWentUnread(int millisLater) throws Exception {
        Path unseen = rotateTwiceBetweenScans();
        beforeOpening(unseen, 1, (operation, path) -> Files.delete(unseen));
        scanOnce();
        source.run(millisLater);
        logs.rotate("app.log", Rotation.GZIP);
        logs.write("app.log", 100);
        source.run(UNTIL_CLOSED);

        assertThat(source.topic).hasSize(300);
        assertOneLoss();
    }

    @ParameterizedTest
    @ValueSource(strings = {"web2.log.1.gz", "other.log"})
    void anotherLogsFileDoesNotStandForOneThatWentUnread(String name) throws Exception {
        source.restart("follow.max.open.files=0");
        logs.write("web1.log", 100);
        logs.write("web2.log", 100);
        source.run(UNTIL_WARNED);
        for (int round = 0; round < 2; round++) {
            logs.rotate("web1.log", Rotation.RENAME);
            logs.write("web1.log", 100);
        }
        Path unseen = in.resolve("web1.log.1");
        beforeOpening(unseen, 1, (operation, path) -> Files.move(unseen, elsewhere.resolve("inode")));
        scanOnce();
        if (name.endsWith(".gz")) {
            logs.write("web2.log", 1);
            logs.rotate("web2.log", Rotation.GZIP);
        } else { // as if a new file had been given the inode
            Files.write(Files.move(elsewhere.resolve("inode"), in.resolve(name)), new byte[0]);
            logs.write(name, 150);
        }
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).singleElement().asString().startsWith("warning web1.log: lines may be lost");
    }

    @Test
    void aFileThatGoesUnreadIntoAnUnreadableArchiveIsWarnedOfThoughAnotherIsOutOfSight() throws Exception {
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        Files.delete(log);
        Path unseen = in.resolve("app.log.1");
        LogWriter.append(unseen, logs.unwanted(100));
        logs.write("app.log", 100);
        beforeOpening(unseen, 1, (operation, path) -> {
            Files.writeString(in.resolve("app.log.1.xz"), "compressed");
            Files.delete(unseen);
        });
        source.run(UNTIL_CLOSED);

        assertEachLineCameOnce();
        assertOneLoss();
    }

    @Test
    void aNewLogWithALongerNameDoesNotStandForOneThatWentUnread() throws Exception {
        source.restart("input.file.globs=app.log,job*");
        logs.write("app.log", 100);
        runAndStop();
        Files.move(log, elsewhere.resolve("app.log"));
        Path first = in.resolve("job1");
        logs.write("job1", 100);
        beforeOpening(first, 1, (operation, path) -> Files.move(first, elsewhere.resolve("inode")));
        source.restart();
        scanOnce();
        Files.write(Files.move(elsewhere.resolve("inode"), in.resolve("job10")), new byte[0]);
        logs.write("job10", 150);
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).anyMatch(notice -> notice.startsWith("warning job1: lines may be lost"));
    }

    @Test
    void anEmptyFileWithAStaleHandleIsReadAtTheScanThatShowsItsLines() throws Exception {
        LogWriter.append(log, "");
        source.run(UNTIL_WARNED);
        source.host.makeHandlesStale();
        logs.write("app.log", 100);
        scanOnce();
        Files.delete(log);

        assertAllComesQuietly();
    }

    @Test
    void anArchiveInAnUnreadableFormatIsWarnedOfThoughOnlyOneScanListsIt() throws Exception {
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        Files.move(log, in.resolve("app.log.2"));
        Path archive = in.resolve("app.log.1.xz");
        LogWriter.append(archive, "compressed");
        logs.write("app.log", 100);
        scanOnce();
        Files.delete(archive);
        source.run(UNTIL_CLOSED);

        assertOneLoss();
        assertEachLineCameOnce();
    }

    @Test
    void aNewLogThatGoesWhileItIsComparedWithAMissingFileIsWarnedOf() throws Exception {
        logs.write("app.log", 100);
        runAndStop();
        Files.delete(log);
        Path other = in.resolve("other.log");
        logs.write("other.log", 100);
        beforeOpening(other, 1, (operation, path) -> Files.delete(other));
        source.restart();
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).anyMatch(notice -> notice.startsWith("warning other.log: lines may be lost"));
    }

    /** The second log's name could be that of a copy of the first, so it is no log until it has been read. */
    @ParameterizedTest
    @CsvSource({"false, 0", "true, 0", "true, 6000"})
    void aNewLogThatIsRotatedBeforeItCouldBeReadIsSentFromItsFirstFile(boolean linked, int pause) throws Exception {
        source.restart("input.follow.links=true");
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        Path second = in.resolve("app-2.log");
        Path file = linked ? elsewhere.resolve("0.log") : second;
        LogWriter.append(file, logs.next("app-2.log", 3));
        if (linked) {
            Files.createSymbolicLink(second, file);
        }
        source.host.hook = (operation, path) -> {
            if (operation.equals("open")) { // as if the share had just gone
                throw new NoSuchFileException(path.toString());
            }
        };
        scanOnce();
        source.host.hook = (operation, path) -> {};
        LogWriter.append(file, logs.next("app-2.log", 3));
        Files.move(file, Path.of(file + ".1"));
        LogWriter.append(file, logs.next("app-2.log", 3));
        source.host.sleep(pause);

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void theNextFileWithTheHeaderDoesNotStandForOneThatWasListedWithMore(int lines) throws Exception {
        LogWriter.append(log, "header\n");
        runAndStop();
        LogWriter.append(log, logs.unwanted(2));
        Path first = Files.move(log, in.resolve("app.log.2"));
        LogWriter.append(in.resolve("app.log.1"), "header\n" + logs.unwanted(lines));
        restartAndDeleteOnceFound(first);

        assertOneLoss();
    }

    @Test
    void theNextArchiveWithTheHeaderDoesNotStandForOneThatWasListed() throws Exception {
        LogWriter.append(log, "header\n");
        runAndStop();
        LogWriter.append(log, logs.unwanted(2));
        Path first = in.resolve("app.log.2.gz");
        LogWriter.compress(log, first);
        LogWriter.append(log, "header\n" + logs.unwanted(50));
        LogWriter.compress(log, in.resolve("app.log.1.gz"));
        restartAndDeleteOnceFound(first);

        assertOneLoss();
    }

    @Test
    void aRotatedFileThatSeemsNewerThanItsLogIsWarnedOfIfItGoesUnread() throws Exception {
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 100);
        Path unseen = in.resolve("app-20260101.log");
        LogWriter.append(unseen, logs.unwanted(100));
        beforeOpening(unseen, 1, (operation, path) -> Files.delete(unseen));
        source.run(UNTIL_CLOSED);

        assertOneLoss();
    }

    @Test
    void aFileThatCouldNotBeReadIsCountedIfAStopHasNoTimeToScan() throws Exception {
        Path unseen = rotateTwiceBetweenScans();
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(unseen)) {
                throw new IOException("Input/output error");
            }
        };
        scanOnce();
        source.host.hook = (operation, path) -> source.host.sleep(operation.equals("list") ? 1100 : 0);
        source.close();

        assertThat(source.notices()).anyMatch(notice -> notice.contains("no time to look for 1 of the files"));
    }

    @Test
    void anOldRotatedFileThatGoesUnreadIsNoLoss() throws Exception {
        for (int round = 0; round < 6; round++) {
            logs.write("app.log", 100);
            source.run(UNTIL_CLOSED);
            logs.rotate("app.log", Rotation.RENAME);
        }
        runAndStop();
        Path oldest = in.resolve("app.log.6");
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(oldest)) {
                throw new IOException("Input/output error");
            }
        };
        source.restart();
        scanOnce();
        Files.delete(oldest);
        source.run(UNTIL_CLOSED);

        assertThat(source.metrics().getLogEndsLost()).isZero();
        assertEachLineCameOnce();
    }

    private void restartAndDeleteOnceFound(Path rotated) throws Exception {
        LogWriter.append(log, "");
        beforeOpening(rotated, 2, (operation, path) -> Files.delete(rotated));
        source.restart("follow.max.open.files=0");
        source.run(UNTIL_CLOSED);
    }

    /** Returns the file that no scan has seen under the log's name. */
    private Path rotateTwiceBetweenScans() throws Exception {
        source.restart("follow.max.open.files=0");
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        for (int round = 0; round < 2; round++) {
            logs.rotate("app.log", Rotation.RENAME);
            logs.write("app.log", 100);
        }
        return in.resolve("app.log.1");
    }
}
