package io.recsep.connect.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Folders;
import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.LogWriter.Rotation;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code follow.start=end} passes over what the connector's very first scan finds, and over nothing else. */
class FollowStartTest extends FollowingFixture {
    @BeforeEach
    void startAtTheEnd() {
        source.restart("follow.start=end");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 100, 10_000})
    void aLogStartsAfterItsLastWholeLine(int history) throws Exception {
        LogWriter.append(log, logs.unwanted(history) + "half a");
        assertThat(LogWriter.lines(source.run())).isEmpty();
        Folders.append(log, " line\nnext\n");

        assertThat(source.values()).containsExactly("half a line", "next");
    }

    @ParameterizedTest
    @CsvSource({"2,1048576", "10000,1048576", "10000,5000", "100,100"})
    void aLogThatWasMadeAtItsFullSizeStartsAfterItsText(int history, int padding) throws Exception {
        String text = logs.unwanted(history);
        Files.writeString(log, text + "\0".repeat(padding));
        source.run();
        Thread.sleep(12);
        try (FileChannel writer = FileChannel.open(log, StandardOpenOption.WRITE)) {
            writer.write(ByteBuffer.wrap(logs.next("app.log", 2).getBytes(UTF_8)), text.length());
        }

        assertAllComesQuietly();
    }

    /** Transforms would take the first new line for line 1. */
    @Test
    void eachRecordOfTheFirstGenerationSaysThatItsStartWasPassedOver() throws Exception {
        LogWriter.append(log, logs.unwanted(3));
        source.run();
        for (String start : List.of("beginning", "end")) {
            logs.write("app.log", 2);
            assertThat(source.run()).hasSize(2).allMatch(record -> "true".equals(record.header("start.passed")));
            source.flush();
            source.restart("follow.start=" + start);
        }
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 2);

        assertThat(source.run(UNTIL_WARNED)).hasSize(2).allMatch(record -> record.header("start.passed") == null);
    }

    @Test
    void noRecordSaysThatItsStartWasPassedOverIfTheLogWasEmpty() throws Exception {
        LogWriter.append(log, "");
        source.run();
        logs.write("app.log", 2);

        assertThat(source.run()).hasSize(2).allMatch(record -> record.header("start.passed") == null);
        assertThat(source.notices()).isEmpty();
    }

    @Test
    void aLongUnfinishedLineIsSentWhole() throws Exception {
        LogWriter.append(log, logs.unwanted(3) + "x".repeat(70_000));
        source.run();
        LogWriter.append(log, "\n");

        assertThat(source.values()).containsExactly("x".repeat(70_000));
    }

    @Test
    void anUnfinishedLinePastTheLimitIsWarnedOf() throws Exception {
        LogWriter.append(log, logs.unwanted(3) + "x".repeat(17 << 20));
        source.run();
        LogWriter.append(log, "end\n");

        assertThat(source.values()).containsExactly("end");
        assertThat(source.notices()).singleElement().asString().contains("very long unfinished line");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void linesOfAStopArriveThoughNoLineHadBeenSentAndIdleLogsStayIdle(boolean cleanupTopic) throws Exception {
        if (cleanupTopic) {
            source.restart("offset.cleanup.topic=cleanup");
        }
        LogWriter.append(log, logs.unwanted(100));
        LogWriter.append(in.resolve("idle.log"), logs.unwanted(3));
        Files.createFile(in.resolve("empty.log"));
        runAndStop();
        assertThat(source.topic.stream().map(record -> record.key() + "=" + record.value()))
                .containsExactlyInAnyOrderElementsOf(
                        cleanupTopic ? List.of() : List.of("app.log=", "idle.log=", "empty.log="));

        logs.write("app.log", 5);
        logs.write("empty.log", 5);
        logs.write("later.log", 5);
        source.restart();
        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "true, true"})
    void aLogThatComesIntoAnEmptyFolderIsReadFromItsBeginning(boolean stopped, boolean cleanupTopic) throws Exception {
        if (cleanupTopic) {
            source.restart("offset.cleanup.topic=cleanup");
        }
        source.run();
        source.flush();
        if (stopped) {
            source.restart();
        }
        logs.write("app.log", 10);

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void aRotationBeforeTheFirstLineLosesNothingAndSendsNoHistory(Rotation rotation) throws Exception {
        LogWriter.append(log, logs.unwanted(100));
        runAndStop();
        logs.write("app.log", 5);
        logs.rotate("app.log", rotation);
        logs.write("app.log", 5);
        source.restart();

        assertAllComesQuietly();
    }

    @Test
    void rotatedFilesOfTheFirstScanAreHistoryToo() throws Exception {
        source.restart("input.file.globs=app*");
        LogWriter.append(in.resolve("app.log.1"), logs.unwanted(100));
        LogWriter.append(log, logs.unwanted(100));
        source.run();
        logs.write("app.log", 5);

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @Test
    void aConnectorThatHasOffsetsPassesOverNothing() throws Exception {
        source.restart("follow.start=beginning");
        logs.write("app.log", 5);
        runAndStop();
        logs.write("app.log", 5);
        logs.write("later.log", 5);
        source.restart("follow.start=end");

        assertAllComesQuietly();
    }

    /** The bytes of U+0A0A are those of two line feeds, and the first scan falls into a code unit. */
    @ParameterizedTest
    @CsvSource({"UTF-16LE, 2, 0", "UTF-16LE, 9000, 1", "UTF-16BE, 2, 1", "UTF-16BE, 9000, 0"})
    void aUtf16LogStartsAtAWholeLineAlsoAcrossARestart(Charset charset, int history, int oddBytes) throws Exception {
        String old = Folders.shown(("\ufeff" + "żółw\r\n".repeat(history) + "a\u0a0a").getBytes(charset));
        String rest = Folders.shown("b\r\nnext\r\n".getBytes(charset));
        Folders.append(log, old + rest.substring(0, oddBytes));
        runAndStop();
        Folders.append(log, rest.substring(oddBytes));
        source.restart();
        source.run();

        assertThat(LogWriter.lines(source.topic)).containsOnly(entry("app.log", List.of("a\u0a0ab", "next")));
    }

    @Test
    void aGzipLogStartsAfterItsLastWholeLine() throws Exception {
        source.restart("input.file.globs=*.gz", "file.compression=auto");
        Path archive = Files.write(in.resolve("app.log.gz"), Folders.gzip(logs.unwanted(1000)));
        runAndStop();
        Files.write(archive, Folders.gzip(logs.next("app.log", 5)), StandardOpenOption.APPEND);
        source.restart();

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSinkMakesNoFileAndNoWarningOfAMarker(boolean folderWasEmpty) throws Exception {
        if (!folderWasEmpty) {
            LogWriter.append(log, logs.unwanted(100));
            LogWriter.append(in.resolve("idle.log"), logs.unwanted(100));
        }
        try (SinkRun sink = new SinkRun(elsewhere)) {
            assertThat(source.run()).isNotEmpty();
            assertThat(sink.write(source.topic)).isEmpty();
            Folders.append(log, "one\ntwo\n");
            sink.write(source.run());

            assertThat(sink.run(120)).containsOnly(entry("app.log", "one\ntwo\n"));
            assertThat(sink.notices()).isEmpty();
            assertThat(sink.deadLetters).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"logs-${stem}", "logs-${dir}"})
    void theStartMarkerGoesToNoTopicOfItsOwn(String topic) throws Exception {
        source.restart("follow.start=end", "topic=" + topic);
        List<String> topics = new ArrayList<>();
        for (int polls = 0; polls < 100; polls++) {
            source.poll().forEach(record -> topics.add(record.topic()));
        }
        assertThat(topics).isEmpty();
        assertThat(source.notices()).singleElement().asString().contains("set offset.cleanup.topic");
    }

    /** kubelet compresses the file of the rotation before, and the archive gets the present time. */
    @Test
    void historyThatIsCompressedAtTheNextRotationStaysHistory() throws Exception {
        source.restart("follow.start=end", "input.follow.links=true");
        Path target = elsewhere.resolve("0.log");
        Path old = elsewhere.resolve("0.log.20260301-100000");
        LogWriter.append(old, logs.unwanted(100));
        LogWriter.append(target, logs.unwanted(100));
        Files.createSymbolicLink(log, target);
        source.run(UNTIL_CLOSED);
        LogWriter.append(target, logs.next("app.log", 2));
        source.run(UNTIL_CLOSED);
        Thread.sleep(20);
        Files.write(Path.of(old + ".gz"), Folders.gzip(Files.readString(old)));
        Files.delete(old);
        Files.move(target, elsewhere.resolve("0.log.20260301-110000"));
        LogWriter.append(target, logs.next("app.log", 2));
        source.run(UNTIL_CLOSED);
        assertThat(LogWriter.lines(source.topic).get("app.log").size()).isEqualTo(4);
    }

    @Test
    void aLogThatWasEmptyAtTheFirstScanRotatesDuringAStop() throws Exception {
        source.restart("follow.start=end");
        LogWriter.append(log, logs.unwanted(100));
        logs.rotate("app.log", Rotation.RENAME);
        runAndStop();
        logs.write("app.log", 5);
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 5);
        source.restart();
        source.run(UNTIL_CLOSED);
        assertEachLineCameOnce();
    }
}
