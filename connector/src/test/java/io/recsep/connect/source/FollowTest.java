package io.recsep.connect.source;

import static io.recsep.connect.Folders.append;
import static io.recsep.connect.Folders.shown;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Wire;
import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The guarantees Whole and Once of docs/guarantees.md, for growing files. */
class FollowTest {
    private static final long TAIL_TIMEOUT = 61_000;

    @TempDir
    Path in;

    @TempDir
    Path out;

    private Path log;
    private SourceRun source;

    @BeforeEach
    void start() {
        log = in.resolve("app.log");
        source = new SourceRun(in, "file.mode=follow");
    }

    @AfterEach
    void stop() {
        source.close();
    }

    /** F8. */
    @Test
    void halfALineACrAndHalfACharacterWait() throws Exception {
        append(log, "one\ntw");
        assertThat(source.values()).containsExactly("one");
        append(log, "o\r");
        assertThat(source.values()).isEmpty();
        append(log, "\n5 â\u0082");
        assertThat(source.run())
                .singleElement()
                .matches(record -> record.header("eol").equals("crlf"));
        append(log, "¬\n");
        assertThat(source.values()).containsExactly("5 €");
    }

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void aTailIsSentAtLastAndTheSinkJoinsItEvenWhenItComesAgainWhole(String mode) throws Exception {
        source.restart("record.mode=" + mode);
        append(log, "one\n");
        source.run();
        source.flush();
        append(log, "tw\r");
        assertThat(source.run(TAIL_TIMEOUT + 2000)).extracting(Wire::value).containsExactly("tw");
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(source.topic)).containsValue("one\ntw");
            source.restart();
            append(log, "\nthree\n");
            assertThat(sink.write(source.run())).containsValue("one\ntw\r\nthree\n");
        }
    }

    /** F8. */
    @Test
    void zerosThatStandInForDataAreNeverSent() throws Exception {
        append(log, "one\n\0\0\0\0\0\0\0\0");
        assertThat(source.run(2 * TAIL_TIMEOUT)).extracting(Wire::value).containsExactly("one");
        Files.writeString(log, "one\n\0\0\0\0six\n", ISO_8859_1, StandardOpenOption.WRITE);
        assertThat(source.values()).isEmpty();
        Files.writeString(log, "one\ntwo\nsix\n", ISO_8859_1, StandardOpenOption.WRITE);
        assertThat(source.values()).containsExactly("two", "six");
    }

    @Test
    void aWriterThatKeepsItsPositionAfterATruncationIsFollowedPastTheHole() throws Exception {
        append(log, "the first line\n");
        source.run();
        Files.writeString(log, "\0".repeat(15) + "second\n");
        assertThat(source.run(10_000)).extracting(Wire::value).containsExactly("second");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,4", "UTF-8,7", "UTF-16BE,30", "UTF-16BE,32", "UTF-16LE,30", "UTF-32BE,32", "UTF-32LE,32"})
    void textAfterAHoleIsReadFromItsFirstCharacter(String charset, int hole) throws Exception {
        source.restart("file.charset=" + charset);
        Files.write(log, new byte[hole]);
        append(log, shown("one\ntwo\n".getBytes(charset)));

        assertThat(source.run(10_000)).extracting(Wire::value).containsExactly("one", "two");
    }

    @Test
    void theCharsetIsDecidedByTheFirstAccentAndUtf16GrowsByTheByte() throws Exception {
        append(log, "plain\n");
        source.run();
        append(log, "café crème brûlée\n");
        assertThat(source.values()).containsExactly("café crème brûlée");
        source.topic.clear();
        for (char next : shown("\ufeffa\r\nĊ\r\n".getBytes(UTF_16LE)).toCharArray()) {
            append(in.resolve("wide.log"), String.valueOf(next));
            source.run();
        }
        assertThat(source.topic).extracting(Wire::value).containsExactly("a", "Ċ");
    }

    static Stream<Arguments> rotations() {
        return Stream.of(Rotation.values())
                .flatMap(rotation -> Stream.of("*.log", "app*")
                        .flatMap(globs ->
                                Stream.of(0, 1, 2, 3).map(roundsDown -> Arguments.of(rotation, globs, roundsDown))));
    }

    /** F1, F2. */
    @ParameterizedTest
    @MethodSource("rotations")
    void rotationLosesNoLineAndRepeatsNone(Rotation rotation, String globs, int roundsDown) throws Exception {
        source.restart("input.file.globs=" + globs);
        StringBuilder written = new StringBuilder();
        for (int round = 0; round < 6; round++) {
            boolean down = round >= 1 && round < 1 + roundsDown;
            written.append(write("id,text\n" + rows("early" + round, round % 2 == 0 ? 3 : 300)));
            if (!down) {
                source.run();
                source.flush();
            }
            written.append(write(rows("late" + round, 2)));
            rotate(rotation);
            if (roundsDown > 0) {
                source.restart();
            }
        }
        source.run();
        source.flush();
        source.restart();
        assertThat(source.run(TAIL_TIMEOUT)).isEmpty();
        assertThat(source.topic)
                .extracting(record -> record.value() + "\n")
                .containsExactly(written.toString().split("(?<=\n)"));
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(source.topic)).containsExactly(entry("app.log", written.toString()));
        }
    }

    @Test
    void aRenamedFileIsFollowedOnAndItsTailIsNotGluedToTheNext() throws Exception {
        source.restart("input.file.globs=*.log");
        append(log, "one\n");
        source.run();
        Path renamed = Files.move(log, in.resolve("whatever"));
        source.run();
        append(renamed, "two\nthr");
        source.run(8000);
        append(log, "new\n");
        source.run();
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(source.topic)).containsExactly(entry("app.log", "one\ntwo\nthr\nnew\n"));
        }
    }

    /** F1. */
    @Test
    void aCopyIsNotReadWhileItWaitsForTheTruncationNorWhenItIsShorterThanWhatWasSent() throws Exception {
        write(rows("a", 200));
        source.run();
        Files.copy(log, in.resolve("app.log.1"));
        write("between\n");
        assertThat(source.values()).containsExactly("between");
        Files.write(log, new byte[0]);
        write("new\n");
        assertThat(source.values()).containsExactly("new");
        source.flush();
        source.restart();
        assertThat(source.run()).isEmpty();
    }

    @Test
    void filesThatStartAlikeAreAllFollowedAndAHugeOneHoldsUpNoOther() throws Exception {
        String shared = rows("shared", 600);
        append(log, shared + rows("huge", 100_000));
        source.pollUntilRecords();
        append(in.resolve("other.log"), shared + "own\n");
        for (int polls = 0; polls < 5; polls++) {
            source.host.sleep(1000);
            source.poll();
        }
        assertThat(source.topic).hasSizeLessThan(50_000);
        assertThat(source.topic)
                .filteredOn(record -> record.key().equals("other.log"))
                .hasSize(601);
    }

    @Test
    void aLineLongerThanAMessageGoesInPartsAndReachesTheFileWhole() throws Exception {
        String line = "x".repeat(3_000_000);
        append(log, "one\n" + line);
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(source.run()).getOrDefault("app.log", "")).doesNotContain("x");
            append(log, "\n");
            assertThat(sink.write(source.run())).containsValue("one\n" + line + "\n");
        }
    }

    @Test
    void aNumberedNeighbourIsNoGenerationAtARestartOrARotation() throws Exception {
        source.restart("input.file.globs=app.log");
        write("one\n");
        source.run();
        source.flush();
        append(in.resolve("app-2.log"), "other\n");
        source.restart();
        assertThat(source.values()).isEmpty();
        append(in.resolve("app-2.log"), "more\n");
        rotate(Rotation.RENAME);
        assertThat(source.values()).isEmpty();
    }

    @Test
    void aFileThatGetsADeletedOnesInodeAndHeaderKeepsItsOwnKey() throws Exception {
        Path hidden = Files.createDirectory(in.resolve(".hidden")).resolve("inode");
        append(in.resolve("0101.csv"), "id,text\n");
        source.run();
        Files.move(in.resolve("0101.csv"), hidden);
        source.run(70_000);
        append(hidden, "1,a\n");
        Files.move(hidden, in.resolve("0108.csv"));
        assertThat(source.run()).extracting(Wire::key).containsExactly("0108.csv", "0108.csv");
    }

    @Test
    void aHoleIsReadThroughOnce() throws Exception {
        append(log, "\0".repeat(4 << 20) + "one\n");
        source.run(10_000);
        source.host.bytesRead = 0;
        write("two\n");
        assertThat(source.values()).containsExactly("two");
        assertThat(source.host.bytesRead).isLessThan(100_000);
    }

    @Test
    void anOpenQuoteHoldsLinesBackOnlyUntilTheTimeout() throws Exception {
        source.restart("quote.char=\"");
        write("1,\"open\n2,b\n3,");
        assertThat(source.values()).isEmpty();
        assertThat(source.run(TAIL_TIMEOUT)).extracting(Wire::value).containsExactly("1,\"open", "2,b", "3,");
        assertThat(source.metrics().getNotices()).singleElement().asString().contains("line 1 has a quote");
    }

    private static String rows(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(row -> row + "," + name + "\n")
                .collect(Collectors.joining());
    }

    /** Leaves time for the file system's clock to tick, as any real rotation does. */
    private String write(String lines) throws IOException, InterruptedException {
        Thread.sleep(12);
        append(log, lines);
        return lines;
    }

    private void rotate(Rotation rotation) throws IOException {
        new LogWriter(in).rotate("app.log", rotation);
    }
}
