package io.recsep.connect;

import static io.recsep.connect.Folders.append;
import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.shown;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.SourceRun;
import io.recsep.smt.DropLines;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are not text in one charset throughout, through the real source and sink. */
class MixedTextTest {
    private static final Charset ANSI = Charset.forName("windows-1252");

    @TempDir
    Path in;

    @TempDir
    Path out;

    private List<String> notices;
    private int sinks;

    @ParameterizedTest
    @ValueSource(strings = {"record.mode=line", "record.mode=block", "end.marker=record"})
    void eachLineIsTaggedAndConvertedInItsOwnCharset(String setting) throws Exception {
        add("\ufeffMüller\r\n", UTF_8);
        add("Köhler’s café\r\n", ANSI);
        add("José 東京\r\n", UTF_8);
        List<Wire> records = send(setting);

        assertThat(records).extracting(Wire::value).startsWith("Müller", "Köhler’s café", "José 東京");
        assertThat(records).extracting(record -> record.header("charset")).startsWith(null, "windows-1252", null);
        assertThat(notices).filteredOn(notice -> notice.contains("mixes")).hasSize(1);
        assertThat(write(records)).isEqualTo(contents(in));
        assertThat(write(records, "output.charset=UTF-8", "output.bom=remove"))
                .containsValue(shown("Müller\r\nKöhler’s café\r\nJosé 東京\r\n".getBytes(UTF_8)));
    }

    @Test
    void aMixedFileIsStillMixedAfterARestart() throws Exception {
        add("José\n".repeat(30_000), UTF_8);
        add("Köhler’s café\n", ANSI);
        try (SourceRun source = new SourceRun(in)) {
            source.pollUntilRecords();
            source.flush();
            source.restart();
            assertThat(source.run()).extracting(Wire::value).containsOnly("José", "Köhler’s café");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, Müller und Köhler, windows-1252, the crew’s naïve café",
        "windows-1252, the crew’s naïve café, UTF-8, José",
        "windows-1251, Сервер запущен и ждёт соединений, UTF-8, Соединение закрыто"
    })
    void aFollowedLogBecomesMixedWhenAnotherWriterAppends(Charset own, String first, Charset other, String later)
            throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add((first + "\n" + "plain\n".repeat(500)).repeat(2) + "plain\n", own);
            source.run();
            add(later + "\n", other);
            assertThat(source.values()).containsExactly(later);
            assertThat(source.notices())
                    .filteredOn(notice -> notice.contains("mixes"))
                    .hasSize(1);

            source.flush();
            source.restart();
            add(first + "\n", own);
            add(later + "\n", other);
            assertThat(source.values()).containsExactly(first, later);
            assertThat(write(source.topic)).isEqualTo(contents(in));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"user=K\303", "5 \342\202... (truncated)", "GET \026\003\001\374\003\232\361\267 400"})
    void aDamagedLineLeavesAFollowedLogInUtf8(String damaged) throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("plain\n".repeat(500) + "Müller\n" + "plain\n".repeat(500), UTF_8);
            source.run();
            append(in.resolve("a"), damaged + "\n");

            assertThat(source.run())
                    .extracting(record -> record.header("charset"))
                    .containsExactly((String) null);
            assertThat(source.notices()).isEmpty();
            assertThat(write(source.topic, "output.recsep=lf")).isEqualTo(contents(in));
        }
    }

    @Test
    void aShortLineThatIsUtf8ByChanceLeavesAFollowedLogInItsCharset() throws Exception {
        Charset chinese = Charset.forName("GBK");
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("plain\n".repeat(300) + "服务器已经启动，正在等待客户端的连接请求\n" + "plain\n".repeat(500), chinese);
            source.run();
            add("状态\n", chinese);
            assertThat(source.values()).containsExactly("状态");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"output.recsep=lf", "output.charset=UTF-8", "output.final.ending=add"})
    void utf16AfterAsciiTravelsExactAndIsNeverConverted(String conversion) throws Exception {
        add("plain line\r\n".repeat(1000), UTF_8);
        add("step 1\r\nstep 2\r\n", UTF_16LE);
        List<Wire> records = send();

        assertThat(notices).singleElement().asString().contains("UTF-16LE", "12000");
        assertThat(write(records)).isEqualTo(contents(in));
        assertThat(write(records, conversion)).isEmpty();
        assertThat(notices).singleElement().asString().contains("rejected", "would damage", "on.binary=text");
        assertThat(write(send("on.binary=text"), conversion)).hasSize(1);
    }

    @Test
    void linesThatDoNotFitTheFixedLengthGetNoEndingsButMayChangeTheirCharset() throws Exception {
        add("abc\ndef\nghi\n", UTF_8);
        List<Wire> records = send("recsep=fixed:4");

        assertThat(write(records, "output.recsep=lf")).isEmpty();
        assertThat(notices).singleElement().asString().contains("rejected", "do not fit fixed:N");
        assertThat(write(records, "output.charset=ISO-8859-1")).isEqualTo(contents(in));
    }

    @Test
    void theLinesAfterUtf16InAFollowedLogAreConvertedAgain() throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("one\r\n", UTF_8);
            source.run();
            add("step 1\r\n", UTF_16BE);
            add("two\r\nthree\r\n", UTF_8);
            source.run(9000);

            assertThat(source.notices()).singleElement().asString().contains("UTF-16", "line 2");
            assertThat(write(source.topic, "output.recsep=lf")).containsValue("one\ntwo\nthree\n");
        }
    }

    /** In UTF-16LE, 上 starts with the byte of a line feed, and the letters before it are valid in windows-1252. */
    @Test
    void noPieceOfUtf16InAFollowedLogIsConverted() throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow", "file.charset=windows-1252")) {
            add("one\r\n", UTF_8);
            source.run();
            add("\ufeffstep 1\r\n今天晚上在海上开会\r\n", UTF_16LE);
            add("two\r\nthree\r\n", UTF_8);
            source.run(9000);

            assertThat(write(source.topic, "output.recsep=lf")).containsValue("one\nthree\n");
        }
    }

    @Test
    void aFewBytesThatMayBeJoinedToAFollowedLogAreWarnedOf() throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("\ufeffthe first line\n", UTF_16BE);
            source.run();
            add("Alt\n", UTF_8);
            add("the last line\n", UTF_16BE);
            source.run();

            assertThat(source.notices()).singleElement().asString().contains("may be joined at line 2");
        }
    }

    @ParameterizedTest
    @CsvSource({"ISO-2022-JP,起動しました", "ISO-2022-KR,한글"})
    void iso2022ThatIsAppendedToAFollowedLogIsWarnedOf(Charset charset, String line) throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("Müller\n", UTF_8);
            source.run();
            add("plain\n" + line + "\n", charset);
            source.run();

            assertThat(source.notices()).singleElement().asString().contains("ISO-2022 at line");
            assertThat(write(source.topic)).isEqualTo(contents(in));
        }
    }

    @Test
    void utf16ThatEndsInsideACharacterIsWarnedOf() throws Exception {
        add("\ufeffone\r\ntwo", UTF_16LE);
        add("\n", UTF_8);
        List<Wire> records = send();

        assertThat(notices).singleElement().asString().contains("ends inside a character");
        assertThat(write(records)).isEqualTo(contents(in));
    }

    @Test
    void aUtf16LogThatPausesInMidLineIsNoJoin() throws Exception {
        List<String> writes = List.of("\ufeff服务器已启动，正在等待连接\n上海\n名\n", "三上\n上", "海\n");
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            for (String text : writes) {
                add(text, UTF_16BE);
                source.run();
            }

            assertThat(source.notices()).isEmpty();
            assertThat(write(source.topic, "output.charset=UTF-8"))
                    .containsValue(new String(String.join("", writes).getBytes(UTF_8), ISO_8859_1));
        }
    }

    @Test
    void utf16ThatIsAppendedToAFollowedLogIsReportedAndNotConverted() throws Exception {
        try (SourceRun source = new SourceRun(in, "file.mode=follow")) {
            add("one\r\ntwo\r\n", UTF_8);
            source.run();
            add("three\r\n", UTF_8);
            add("step 1\r\nstep 2\r\n", UTF_16LE);
            source.run(9000);

            assertThat(source.notices()).singleElement().asString().contains("UTF-16", "line 4");
            assertThat(write(source.topic, "output.recsep=lf")).containsValue("one\ntwo\nthree\n");
        }
    }

    @Test
    void packedDecimalsGetEndingsButNoOtherCharset() throws Exception {
        for (String name : List.of("ANDERSON    ", "BROWN       ", "CLARK       ")) {
            add(name, Charset.forName("IBM037"));
            append(in.resolve("a"), shown(new byte[] {0x00, 0x01, 0x23, 0x4c}));
        }
        List<Wire> records = send("recsep=fixed:16", "file.charset=IBM037");

        assertThat(notices).singleElement().asString().contains("packed decimal");
        assertThat(write(records, "output.recsep=nel").get("a")).hasSize(3 * 17);
        assertThat(write(records, "output.charset=UTF-8")).isEmpty();
        assertThat(notices).singleElement().asString().contains("rejected", "binary fields");
    }

    @Test
    void packedDecimalsInAFollowedFileGetNoOtherCharsetAlsoAfterARestart() throws Exception {
        String record = shown("ANDERSON    ".getBytes(Charset.forName("IBM037"))) + "\0\1#L";
        try (SourceRun source = new SourceRun(in, "file.mode=follow", "recsep=fixed:16", "file.charset=IBM037")) {
            append(in.resolve("a"), record.repeat(3));
            source.run();
            source.flush();
            source.restart();
            append(in.resolve("a"), record);
            source.run();

            assertThat(write(source.topic, "output.recsep=nel").get("a")).hasSize(4 * 17);
            assertThat(write(source.topic, "output.charset=UTF-8")).isEmpty();
            assertThat(notices).isNotEmpty().allMatch(notice -> notice.contains("binary fields"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void theBomsOfJoinedFilesAreRemovedToo(String mode) throws Exception {
        add("\ufeffa\n\ufeffb\ufeff\n", UTF_8);
        assertThat(write(send("record.mode=" + mode), "output.bom=remove"))
                .containsValue(shown("a\nb\ufeff\n".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void aCrAmongOtherEndingsIsConvertedWithOneWarning(String mode) throws Exception {
        add(".DS_Store\nIcon[\r]\n\r\r", UTF_8);
        List<Wire> records = send("record.mode=" + mode);

        assertThat(write(records, "output.recsep=lf")).containsValue(".DS_Store\nIcon[\n]\n\n\n");
        assertThat(notices).singleElement().asString().contains("line 2", "lone CR", "recsep=lf,crlf");
        write(records);
        assertThat(notices).isEmpty();
    }

    @Test
    void aLoneCrIsAlsoWarnedOfInRecordsThatATransformHasSeen() throws Exception {
        add("a\nIcon\r\r\n# note\n", UTF_8);
        try (SinkRun sink = new SinkRun(out, "output.recsep=lf");
                DropLines<SinkRecord> drop = new DropLines<>()) {
            drop.configure(Map.of("find", "^#"));
            sink.transforms = drop::apply;

            assertThat(sink.write(send())).containsKey("a");
            assertThat(sink.notices()).singleElement().asString().contains("line 2", "lone CR");
        }
    }

    @Test
    void aShiftStateOutlastsTheSkippedLineThatSetIt() throws Exception {
        append(in.resolve("jp"), "\033$BF|K\\\033(J\n\\100\n");
        append(in.resolve("kr"), "\033$)Ctitle\n\016GQ1[\017\n");
        List<Wire> records = send("skip.lines=1", "file.order=name");

        assertThat(records).extracting(Wire::value).containsExactly("¥100", "한글");
        assertThat(write(records).values()).containsExactly("\033(J\\100\n", "\033$)C\016GQ1[\017\n");
    }

    private void add(String text, Charset charset) throws Exception {
        append(in.resolve("a"), shown(text.getBytes(charset)));
    }

    private List<Wire> send(String... settings) throws InterruptedException {
        try (SourceRun source = new SourceRun(in, settings)) {
            List<Wire> records = source.run();
            notices = source.notices();
            return records;
        }
    }

    private Map<String, String> write(List<Wire> records, String... settings) {
        try (SinkRun sink = new SinkRun(out.resolve("sink" + sinks++), settings)) {
            Map<String, String> files = sink.write(records);
            notices = sink.notices();
            return files;
        }
    }
}
