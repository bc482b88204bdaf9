package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that could be taken for a log of their own, or for a part of another log. */
class LookalikeFilesTest extends FollowingFixture {
    @ParameterizedTest
    @ValueSource(ints = {10, 100})
    void aLogThatIsMirroredByRsyncRotatesAtItsOrigin(int lines) throws Exception {
        Path origin = elsewhere.resolve("app.log");
        LogWriter.append(origin, logs.next("app.log", lines));
        rsync("app.log");
        source.run();
        LogWriter.append(origin, logs.next("app.log", 3));
        Files.move(origin, elsewhere.resolve("app.log.1"));
        LogWriter.append(origin, logs.next("app.log", 3));
        rsync("app.log");
        rsync("app.log.1");
        assertAllComesQuietly();
    }

    private void rsync(String name) throws Exception {
        Path aside = Files.copy(elsewhere.resolve(name), in.resolve("." + name + ".Xy12ab"));
        Files.setLastModifiedTime(aside, Files.getLastModifiedTime(elsewhere.resolve(name)));
        Files.move(aside, in.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    /** A second instance's log starts with the same banner, and the first one's is cleaned up during a stop. */
    @Test
    void aNewLogWithTheBannerAndInodeOfADeletedOneKeepsItsKey() throws Exception {
        String banner = "starting\nversion 1.2\n";
        LogWriter.append(in.resolve("first.log"), logs.expect("first.log", banner));
        runAndStop();
        Files.delete(in.resolve("first.log"));
        LogWriter.append(in.resolve("second.log"), logs.expect("second.log", banner) + logs.next("second.log", 3));
        source.restart();
        source.run(UNTIL_CLOSED);
        assertEachLineCameOnce();
    }

    @ParameterizedTest
    @ValueSource(strings = {"app-1.log app-2.log", "app-20260102.log app-20260101.log"})
    void aFileBesideALinkedLogIsNotItsNextUnlessItHasALaterDate(String names) throws Exception {
        List<String> files = List.of(names.split(" "));
        source.restart("input.file.globs=app.log");
        logs.write("app.log", 100);
        Files.createLink(in.resolve(files.get(0)), log);
        source.run(UNTIL_WARNED);
        LogWriter.append(in.resolve(files.get(1)), logs.unwanted(100));

        assertAllComesQuietly();
    }

    @Test
    void aSecondInstanceBesideALinkedLogStaysOutOfItFromTheStart() throws Exception {
        source.restart("input.file.globs=app.log");
        logs.write("app.log", 100);
        Files.createLink(in.resolve("app-1.log"), log);
        Path second = Files.writeString(in.resolve("app-2.log"), logs.unwanted(100));
        Files.setLastModifiedTime(
                second, FileTime.fromMillis(Files.getLastModifiedTime(log).toMillis() + 5));

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aNewLogWhoseComparisonWithASimilarlyNamedOneKeepsFailingIsWarnedOfIfItGoes(int goodOpenings) throws Exception {
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        logs.write("app-2.log", 100);
        Path second = in.resolve("app-2.log");
        int[] openings = {0};
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(second) && ++openings[0] > goodOpenings) {
                throw new IOException("Input/output error");
            }
        };
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        Files.delete(second);
        source.run(UNTIL_CLOSED);

        assertThat(source.notices()).anyMatch(notice -> notice.contains("app-2.log: lines may be lost"));
    }

    @Test
    void theOffsetDoesNotGrowThoughSomeRotatedFilesAreEmpty() throws Exception {
        for (int round = 0; round < 40; round++) {
            logs.write("app.log", round % 2 * 100);
            source.run(UNTIL_CLOSED / 3);
            Files.move(log, in.resolve("app.log-20260105T1000" + (10 + round)));
        }
        logs.write("app.log", 100);
        source.run();
        source.flush();
        assertEachLineCameOnce();
        assertThat((Long) source.stored.values().iterator().next().get("generations"))
                .isLessThan(10);
    }

    /** F7. */
    @Test
    void theOffsetDoesNotGrowWithRotationsToSelectedNames() throws Exception {
        for (int round = 0; round < 20; round++) {
            logs.write("app.log", 100);
            source.run(UNTIL_CLOSED);
            Files.move(log, in.resolve("app-20260105T1000" + (10 + round) + "Z.log"));
        }
        logs.write("app.log", 100);
        source.run(UNTIL_CLOSED);
        source.flush();
        assertEachLineCameOnce();
        assertThat((Long) source.stored.values().iterator().next().get("generations"))
                .isLessThan(10);
    }

    /** logrotate's create, compress and delaycompress, with rotated files there at the first start. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void oldRotatedFilesThatTheGlobsMatchTakeNoLinesOfTheLog(int rotationsPerScan) throws Throwable {
        source.restart("input.file.globs=*", "file.compression=auto");
        startBesideHistory(this::rotateWithDelay);
        for (int round = 0; round < 10; round++) {
            for (int rotation = 0; rotation < rotationsPerScan; rotation++) {
                logs.write("app.log", 100);
                rotateWithDelay();
            }
            source.run(UNTIL_CLOSED);
        }
        assertThat(counts(LogWriter.lines(source.topic))).isEqualTo(counts(logs.written));
    }

    /** What the earlier files send under their own keys is of no concern. */
    private void startBesideHistory(Executable rotation) throws Throwable {
        for (int round = 0; round < 3; round++) {
            LogWriter.append(log, logs.unwanted(100));
            rotation.execute();
        }
        logs.write("app.log", 100);
        source.run(UNTIL_CLOSED);
        source.topic.removeIf(record -> !record.key().equals("app.log"));
    }

    private void rotateWithDelay() throws Exception {
        if (Files.exists(in.resolve("app.log.1"))) {
            LogWriter.compress(in.resolve("app.log.1"), in.resolve("app.log.1.gz"));
        }
        logs.makeRoom("app.log", ".gz");
        Files.deleteIfExists(in.resolve("app.log.6.gz"));
        Files.move(log, in.resolve("app.log.1"));
        Files.createFile(log);
    }

    /** logback's fixed window under *.log, with rotated files there at the first start. */
    @Test
    void aFixedWindowWithHistoryRotatesTwiceInAStop() throws Throwable {
        startBesideHistory(this::rotateWindow);
        for (int round = 0; round < 5; round++) {
            runAndStop();
            for (int rotation = 0; rotation < 2; rotation++) {
                rotateWindow();
                logs.write("app.log", 100);
            }
            source.restart();
            source.run(UNTIL_CLOSED);
        }
        assertThat(counts(LogWriter.lines(source.topic))).isEqualTo(counts(logs.written));
    }

    private void rotateWindow() throws Exception {
        Files.deleteIfExists(in.resolve("app.3.log"));
        for (int number = 2; number >= 1; number--) {
            if (Files.exists(in.resolve("app." + number + ".log"))) {
                Files.move(in.resolve("app." + number + ".log"), in.resolve("app." + (number + 1) + ".log"));
            }
        }
        Files.move(log, in.resolve("app.1.log"));
        Files.createFile(log);
    }

    private static Map<String, Integer> counts(Map<String, List<String>> lines) {
        Map<String, Integer> counts = new TreeMap<>();
        lines.forEach((key, its) -> counts.put(key, its.size()));
        return counts;
    }

    /** app.log.77 looks like a rotated file of app.log, and yet a program writes to it. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLiveFileWithARotatedNameKeepsItsKey(boolean stopped) throws Exception {
        source.restart("input.file.globs=app.log,app.log.77");
        for (int round = 0; round < 3; round++) {
            logs.write("app.log", 100);
            logs.write("app.log.77", 100);
            runAndStop();
            source.restart();
            if (!stopped) {
                source.run();
            }
            logs.rotate("app.log", Rotation.RENAME);
            logs.rotate("app.log.77", Rotation.RENAME);
        }
        source.run(UNTIL_CLOSED);
        assertEachLineCameOnce();
    }
}
