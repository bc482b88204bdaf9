package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.source.LogWriter.Rotation;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs whose generations start alike, or hold next to nothing. */
class RepeatedStartsTest extends FollowingFixture {
    private static final String HEADER = "time;level;text\n";

    @Test
    void aRepeatedHeaderWaitsForTheSecondLine() throws Exception {
        writeAfterHeader(3);
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        writeAfterHeader(0);
        assertThat(source.run()).isEmpty();

        logs.write("app.log", 1);
        assertThat(source.values()).containsExactly(HEADER.strip(), "line number 4");
    }

    /** F6. */
    @Test
    void aFileThatIsRotatedBeforeItsSecondLineKeepsItsIdThroughACrash() throws Exception {
        writeAfterHeader(3);
        source.run();
        source.flush();
        logs.rotate("app.log", Rotation.RENAME);
        writeAfterHeader(0);
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        source.run(20_000);
        LogWriter.append(in.resolve("app.log.1"), "late\n");
        String id = source.run().get(0).header("file");
        source.restart();

        assertThat(source.run()).extracting(record -> record.header("file")).containsExactly(id, id);
    }

    @ParameterizedTest
    @EnumSource
    void anUnreadableNeighbourDoesNotHoldUpALogThatIsKnownByItsHeader(Rotation rotation) throws Exception {
        writeAfterHeader(0);
        runAndStop();
        Path unreadable = Files.writeString(in.resolve("app.log.bak"), "other\n");
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(unreadable)) {
                throw new AccessDeniedException(path.toString());
            }
        };
        logs.write("app.log", 3);
        logs.rotate("app.log", rotation);
        writeAfterHeader(3);
        source.restart();
        source.run(UNTIL_WARNED);

        assertEachLineCameOnce();
        assertThat(source.notices()).allMatch(notice -> notice.startsWith("warning app.log.bak: cannot be read"));
    }

    @Test
    void aGenerationWithNothingButASkippedHeaderBringsNoLaterOneBack() throws Exception {
        source.restart("skip.lines=1");
        for (int round = 0; round < 8; round++) {
            LogWriter.append(log, HEADER + logs.next("app.log", round == 1 ? 0 : 100));
            source.run(UNTIL_CLOSED);
            source.flush();
            logs.rotate("app.log", Rotation.RENAME);
        }
        source.restart();

        assertAllComesQuietly();
    }

    @Test
    void aRepeatedHeaderComesAloneAfterTheTailTimeout() throws Exception {
        writeAfterHeader(3);
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        writeAfterHeader(0);

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void generationsWithTheVerySameLinesAreEachSent(Rotation rotation) throws Exception {
        for (String text : List.of("ok\n", "ok\n", "ok\n", "start\ndone\n", "start\ndone\n", "start\ndone\n")) {
            LogWriter.append(log, logs.expect("app.log", text));
            source.run();
            logs.rotate("app.log", rotation);
            source.run();
        }

        assertAllComesQuietly();
    }

    /** F6: a sink drops a record whose id and line number it has already written. */
    @Test
    void aGenerationNeverGetsTheIdOfOneThatWasSentAndNotStored() throws Exception {
        writeAfterHeader(3);
        runAndStop();
        logs.rotate("app.log", Rotation.RENAME);
        writeAfterHeader(3);
        source.restart();
        String unstored = source.run().get(0).header("file");
        source.close();
        Files.delete(log);
        writeAfterHeader(3);
        source.restart();

        assertThat(source.run())
                .hasSize(4)
                .extracting(record -> record.header("file"))
                .doesNotContain(unstored);
    }

    /** F6: with no offset, both files are the log's first generation, and only their inodes tell them apart. */
    @Test
    void aFirstGenerationNeverGetsTheIdOfTheOneThatItReplaced() throws Exception {
        writeAfterHeader(3);
        String unstored = source.run().get(0).header("file");
        source.close();
        Files.move(log, elsewhere.resolve("app.log")); // a deleted file's inode could be reused
        writeAfterHeader(3);
        source.restart();

        assertThat(source.run())
                .hasSize(4)
                .extracting(record -> record.header("file"))
                .doesNotContain(unstored);
    }

    /** F3: only the header had been sent, and the offset has the start of what was to follow. */
    @Test
    void aTruncationIsSeenAfterAStopThoughTheSameHeaderIsBack() throws Exception {
        LogWriter.append(log, HEADER + "half a li");
        runAndStop();
        Files.writeString(log, HEADER + "another line\n");
        source.restart();

        assertThat(source.run(UNTIL_WARNED))
                .extracting(record -> record.value())
                .containsExactly(HEADER.strip(), "another line");
        assertThat(source.metrics().getLogEndsLost()).isEqualTo(1);
    }

    @Test
    void theArchiveOfAnEmptyLogHoldsNoLinesUp() throws Exception {
        source.restart("follow.max.open.files=0");
        Files.createFile(log);
        source.run();
        logs.rotate("app.log", Rotation.GZIP);
        logs.write("app.log", 3);

        assertThat(source.run()).hasSize(3);
    }

    @Test
    void aSiblingThatHasOnlyTheHeaderSoFarGetsItsOwnKey() throws Exception {
        writeAfterHeader(3);
        Path sibling = in.resolve("app-2.log");
        LogWriter.append(sibling, logs.expect("app-2.log", HEADER));
        source.run();
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app-2.log", 3);
        writeAfterHeader(3);

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void aGenerationMayStartWithAllOfTheOneBefore(Rotation rotation) throws Exception {
        write(banner(2), 0);
        source.run();
        logs.rotate("app.log", rotation);
        source.run();
        write(banner(2), 3);

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void aGenerationThatRepeatsTheOneBeforeDuringAStopIsSent(Rotation rotation) throws Exception {
        write(banner(2), 0);
        runAndStop();
        logs.rotate("app.log", rotation);
        write(banner(2), 0);
        logs.rotate("app.log", rotation);
        write("", 3);
        source.restart();

        assertAllComesQuietly();
    }

    /** F1. */
    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "40, false", "1, true", "2, true", "40, true"})
    void linesAfterABannerAreFoundInTheCopyThoughTheBannerIsBack(int bannerLines, boolean stopped) throws Exception {
        write(banner(bannerLines), 0);
        source.run(UNTIL_CLOSED);
        source.flush();
        write("", 5);
        logs.rotate("app.log", Rotation.COPY_TRUNCATE);
        write(banner(bannerLines), 7);
        if (stopped) {
            source.restart();
        }

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 40})
    void aBannerDoesNotLeadToTheArchiveBeforeThoughAnInodeIsUsedAgain(int bannerLines) throws Exception {
        write(banner(bannerLines), 100);
        source.run();
        Path firstInode = Files.createLink(elsewhere.resolve("first"), log);
        logs.rotate("app.log", Rotation.RENAME);
        Files.delete(log);
        LogWriter.compress(in.resolve("app.log.1"), in.resolve("app.log.1.gz"));
        write(banner(bannerLines), 0);
        source.run(UNTIL_CLOSED);
        runAndStop();
        write("", 5);
        logs.rotate("app.log", Rotation.GZIP);
        Files.move(Files.write(firstInode, new byte[0]), log, StandardCopyOption.REPLACE_EXISTING);
        write(banner(bannerLines), 7);
        source.restart();

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void aHeaderThatIsLongerThanTheOpeningIsNoProof(Rotation rotation) throws Exception {
        String header = "column;".repeat(3000) + "\n";
        write(header, 0);
        runAndStop();
        for (int round = 0; round < 2; round++) {
            write("", 5);
            logs.rotate("app.log", rotation);
            write(header, 0);
        }
        write("", 5);
        source.restart();

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @CsvSource({"recsep=fixed:4, UTF-8, abcd", "file.charset=IBM037, IBM037, 'abc\n'"})
    void aLogWithNoAsciiEndingsKeepsItsIdThroughACrash(String setting, Charset charset, String line) throws Exception {
        source.restart(setting);
        Files.writeString(log, line.repeat(2), charset);
        String id = source.run().get(0).header("file");
        Files.writeString(log, line.repeat(50), charset, StandardOpenOption.APPEND);
        source.restart();

        assertThat(source.run())
                .hasSize(52)
                .extracting(record -> record.header("file"))
                .containsOnly(id);
    }

    private static String banner(int lines) {
        return IntStream.range(0, lines)
                .mapToObj(line -> "the setting " + line + " has its default value\n")
                .collect(Collectors.joining());
    }

    private void write(String start, int lines) throws Exception {
        LogWriter.append(log, logs.expect("app.log", start) + logs.next("app.log", lines));
    }

    private void writeAfterHeader(int lines) throws Exception {
        write(HEADER, lines);
    }
}
