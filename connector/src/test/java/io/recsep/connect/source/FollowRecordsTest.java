package io.recsep.connect.source;

import static io.recsep.connect.Folders.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.connect.sink.SinkRun;
import io.recsep.smt.DropLines;
import io.recsep.smt.ReplaceText;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Following a log whose records have several lines, escapes or EDI's terminators. */
class FollowRecordsTest extends FollowingFixture {
    private static final String BY_LEVEL = "record.start.pattern=^(INFO|ERROR) ";
    private static final String ISA = "ISA*00*          *00*          *ZZ*SENDER         *ZZ*RECEIVER       "
            + "*260105*1200*U*00401*000000001*0*P*>";

    @Test
    void theLastRecordGoesWholeAfterItsTimeoutAndLateLinesAreARecordOfTheirOwn() throws Exception {
        source.restart(BY_LEVEL);
        append(log, "INFO up\r\nERROR boom\r\n\tat A\r\n");
        assertThat(source.values()).containsExactly("INFO up");

        append(log, "\tat B\r\n");
        assertThat(source.run(4000)).isEmpty();
        assertThat(source.run(3000)).singleElement().satisfies(record -> {
            assertThat(record.value()).isEqualTo("ERROR boom\r\n\tat A\r\n\tat B");
            assertThat(record.header("eol")).isEqualTo("crlf");
            assertThat(record.header("more")).isNull();
        });

        append(log, "\tat C\r\nINFO on\r\n");
        assertThat(source.run(7000)).extracting(Wire::value).containsExactly("\tat C", "INFO on");
        assertARestartAddsNothing();
    }

    /** F8. */
    @Test
    void anUnfinishedLineWaitsForItsOwnTimeoutAndNeverGoesBeforeItsRecord() throws Exception {
        source.restart(BY_LEVEL, "record.timeout.ms=20000", "follow.tail.timeout.ms=0");
        append(log, "ERROR boom\n\tat A\n\tat");
        assertThat(source.run(15_000)).isEmpty();
        assertThat(source.run(10_000)).extracting(Wire::value).containsExactly("ERROR boom\n\tat A", "\tat");
    }

    /** F2. */
    @ParameterizedTest
    @EnumSource
    void aRotatedFilesLastRecordComesBeforeTheNextFilesFirst(LogWriter.Rotation rotation) throws Exception {
        source.restart(BY_LEVEL, "record.timeout.ms=600000", "file.compression=auto");
        LogWriter.append(log, "INFO 1\nERROR 2\n\tat A\n");
        source.run();
        logs.rotate("app.log", rotation);
        LogWriter.append(log, "INFO 3\nINFO 4\n");

        source.run(UNTIL_CLOSED);
        assertThat(source.topic).extracting(Wire::value).containsExactly("INFO 1", "ERROR 2\n\tat A", "INFO 3");
        assertThat(source.notices()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"UTF-16LE,0d000a00", "UTF-16LE,0d00", "IBM037,0d25", "IBM037,0d", "Shift_JIS,0d0a", "Shift_JIS,0d"})
    void recordsAreFoundInAnyCharset(String name, String endingInHex) throws Exception {
        Charset charset = Charset.forName(name);
        byte[] ending = HexFormat.of().parseHex(endingInHex); // in IBM037, Java would write LF as NEL
        source.restart(BY_LEVEL, "file.charset=" + name);
        for (String line : List.of("INFO a", " b", "INFO c")) {
            Files.writeString(log, line, charset, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            Files.write(log, ending, StandardOpenOption.APPEND);
        }

        assertThat(source.run(9000))
                .extracting(Wire::value)
                .containsExactly("INFO a" + new String(ending, charset) + " b", "INFO c");
    }

    @Test
    void aPatternThatIsSetLaterIsObeyed() throws Exception {
        append(log, "INFO a\n b\n");
        runAndStop();
        source.restart(BY_LEVEL);
        append(log, "INFO c\n d\n");
        source.run(9000);
        assertThat(source.topic).extracting(Wire::value).containsExactly("INFO a", " b", "INFO c\n d");
    }

    @Test
    void startingAtTheEndPassesOverWholeLines() throws Exception {
        append(log, "INFO old\n b\n");
        source.restart(BY_LEVEL, "follow.start=end");
        source.run();
        append(log, "INFO new\n d\n");
        assertThat(source.run(9000)).extracting(Wire::value).containsExactly("INFO new\n d");
    }

    @Test
    void aPatternThatRunsAwayIsWarnedOfOnceAndTheLogGoesOnLineByLine() throws Exception {
        String bad = "a".repeat(8000);
        String overflowsTheStack = "^" + "(".repeat(200) + "a|b" + ")".repeat(200) + "*c";
        source.restart("record.start.pattern=^S|" + overflowsTheStack);
        append(log, "S1\n x\nS2\n" + bad + "\n");
        source.run(9000);
        append(log, bad + "\nS3\n");
        source.run(9000);

        assertThat(source.topic).extracting(Wire::value).containsExactly("S1\n x", "S2", bad, bad, "S3");
        assertThat(source.notices()).singleElement().asString().contains("record.start.pattern", "byte 9", "each line");
    }

    @Test
    void longFixedRecordsKeepTheirBreaksWhenStartingAtTheEndAndUnderNewSettings() throws Exception {
        String record = "x".repeat(2000);
        append(log, (record + "\n").repeat(3));
        source.restart("recsep=fixed:2000", "follow.start=end");
        source.run();
        append(log, record + "\n");
        runAndStop();
        source.restart("file.charset=UTF-8");
        append(log, (record + "\n").repeat(2));
        source.run();

        assertThat(source.topic.stream().filter(sent -> sent.header("marker") == null))
                .extracting(Wire::value)
                .containsExactly(record, record, record);
    }

    @Test
    void aLogThatFailsAtEveryReadIsWarnedOf() throws Exception {
        append(log, "x".repeat(25 << 20));
        source.restart("skip.lines=1");
        source.run(5000);
        assertThat(source.notices()).singleElement().asString().contains("skip.lines");
    }

    @Test
    void anInterchangeIsSplitByItsOwnTerminatorThoughItsHeaderComesSlowly() throws Exception {
        source.restart("recsep=edi");
        append(log, ISA.substring(0, 50));
        assertThat(source.run(9000)).isEmpty();
        append(log, ISA.substring(50) + "~\r\nNTE*a~");
        assertThat(source.run(9000)).extracting(Wire::value).containsExactly(ISA, "NTE*a");
    }

    @Test
    void startingAtTheEndGoesByTheTerminatorOfTheLastInterchange() throws Exception {
        append(log, ISA + "~IEA*1~" + ISA + "!NTE*old!");
        source.restart("recsep=edi", "follow.start=end");
        source.run();
        append(log, "NTE*~5!IEA*1!");
        assertThat(source.run(9000)).extracting(Wire::value).containsExactly("NTE*~5", "IEA*1");
    }

    @Test
    void aLineBreakThatComesLongAfterTheFirstFixedRecordShiftsNoLaterOne() throws Exception {
        source.restart("recsep=fixed:4");
        append(log, "AAAA");
        assertThat(source.run(9000)).hasSize(1);
        append(log, "\nBBBB\nCCCC\n");
        assertThat(source.values()).containsExactly("", "BBBB", "CCCC");
    }

    @Test
    void anEscapeAtTheEndOfAWriteHoldsForTheNextWrite() throws Exception {
        source.restart("escape.char=\\");
        append(log, "a\nb\\");
        source.run();
        append(log, "\nc\n");
        source.run();
        assertThat(source.topic).extracting(Wire::value).containsExactly("a", "b\\\nc");
    }

    @Test
    void aRecordThatComesAgainLongerAfterACrashIsWrittenOnce() throws Exception {
        try (SinkRun sink = new SinkRun(elsewhere)) {
            List<Wire> records = sendALongerRecordAgain();

            assertThat(records).extracting(record -> record.header("line")).containsExactly("1", "2", "3", "2", "3");
            assertThat(sink.write(records)).containsValue(Files.readString(log));
            assertThat(sink.notices()).isEmpty();
        }
    }

    @Test
    void aTransformedRecordThatComesAgainLongerIsRepeatedWithAWarning() throws Exception {
        try (SinkRun sink = new SinkRun(elsewhere);
                ReplaceText<SinkRecord> shorten = new ReplaceText<>()) {
            shorten.configure(Map.of("find", "boom", "with", "x"));
            sink.transforms = shorten::apply;

            assertThat(sink.write(sendALongerRecordAgain()))
                    .containsValue("INFO up\nERROR x\n\tat A\nERROR x\n\tat A\n\tat B\nINFO on\n");
            assertThat(sink.notices()).singleElement().asString().contains("line 2", "twice", "record.timeout.ms");
        }
    }

    @ParameterizedTest
    @CsvSource({"up, 'ERROR boom,\tat A,\tat B,INFO on,'", "boom|at, 'INFO up,INFO on,'"})
    void aRecordThatComesAgainLongerIsNoRepeatIfDropLinesKeepsOrDropsIt(String find, String kept) throws Exception {
        try (SinkRun sink = new SinkRun(elsewhere);
                DropLines<SinkRecord> drop = new DropLines<>()) {
            drop.configure(Map.of("find", find));
            sink.transforms = drop::apply;

            assertThat(sink.write(sendALongerRecordAgain())).containsValue(kept.replace(',', '\n'));
            assertThat(sink.notices()).isEmpty();
        }
    }

    /** Exact and Once, whatever the pauses and crashes. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "record.start.pattern=^S | '' | S1,S2,a,bb,é, | LF CRLF",
                "record.start.pattern=^S | '' | S1,a,LONG | LF",
                "record.start.pattern=^S | '' | S1,a | CR CRLF",
                "quote.char=\" | '' | \"a,b\",c | LF",
                "recsep=edi | UNA:+.? | FTX+a?,NAD | QUOTE LF CRLF"
            })
    void theOutputIsTheLogThoughTimeoutsEndRecordsElsewhereAfterEachCrash(
            String rule, String header, String lines, String endings) throws Exception {
        Map<String, String> spelled = Map.of("LF", "\n", "CRLF", "\r\n", "CR", "\r", "QUOTE", "'");
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            String name = seed + ".log";
            source.topic.clear();
            source.stored.clear();
            source.restart(
                    rule,
                    "input.file.globs=" + name,
                    "max.record.bytes=16384",
                    "record.timeout.ms=1000",
                    "follow.tail.timeout.ms=2000");
            String text = (header.isEmpty() ? "S0\nS0\nS0\n" : header + " 'UNB+UNOA:2'UNH+1'");
            Files.writeString(in.resolve(name), text);
            try (SinkRun sink = new SinkRun(elsewhere.resolve("out" + seed));
                    DropLines<SinkRecord> dropsNothing = new DropLines<>()) {
                dropsNothing.configure(Map.of("find", "never"));
                sink.transforms = seed % 2 == 0 ? sink.transforms : dropsNothing::apply;
                sink.write(source.run(4000));
                for (int step = 0; step < 25; step++) {
                    String line = pick(random, lines.split(",", -1)).replace("LONG", "x".repeat(9000));
                    String more = line + (random.nextInt(5) == 0 ? "" : spelled.get(pick(random, endings.split(" "))));
                    Files.writeString(in.resolve(name), more, StandardOpenOption.APPEND);
                    sink.write(source.run(random.nextInt(3) * 1700L));
                    switch (random.nextInt(8)) {
                        case 0 -> source.flush();
                        case 1, 2 -> source.restart();
                        case 3 -> sink.restart();
                        default -> {}
                    }
                }
                Files.writeString(in.resolve(name), header.isEmpty() ? "z\n" : "z'", StandardOpenOption.APPEND);
                sink.write(source.run(9000));

                assertThat(elsewhere.resolve("out" + seed).resolve(name))
                        .as("seed " + seed)
                        .hasSameBinaryContentAs(in.resolve(name));
                assertThat(sink.notices()).as("seed " + seed).isEmpty();
            }
        }
    }

    private List<Wire> sendALongerRecordAgain() throws Exception {
        source.restart(BY_LEVEL);
        append(log, "INFO up\nERROR boom\n");
        source.run();
        source.flush();
        source.run(7000);
        append(log, "\tat A\n");
        source.run(7000);
        append(log, "\tat B\nINFO on\n");
        source.restart();
        source.run(9000);
        return source.topic;
    }

    private static String pick(Random random, String[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
