package io.recsep.connect;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static io.recsep.connect.Folders.shown;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.SourceRun;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact and Only that, through the real source, converters and sink. */
class RoundTripTest {
    private static final String BYTES =
            "value.format=bytes value.converter=org.apache.kafka.connect.json.JsonConverter";
    private static final int KAFKA_MESSAGE = 1024 * 1024;

    @TempDir
    Path in;

    @TempDir
    Path out;

    private int sinks;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "record.mode=line",
                "record.mode=block",
                BYTES,
                BYTES + " record.mode=block",
                "end.marker=record",
                "recsep=dominant",
                "recsep=runs record.mode=block",
                "recsep=paragraph",
                "recsep=unicode",
                "recsep=fixed:7",
                "recsep=fixed:7 record.mode=block",
                "recsep=~,nul",
                "recsep=edi record.mode=block",
                "record.start.pattern=^[a-t]",
                "record.start.pattern=e$ quote.char=\" record.mode=block",
                "escape.char=e record.mode=block",
                "escape.char=s quote.char=\"",
                "quote.char=\" record.mode=block",
                "file.charset=windows-31j",
                "on.binary=text"
            })
    void everyFileComesOutAsItWentIn(String settings) throws Exception {
        dropVariety();
        assertThat(write(send(("on.binary=copy " + settings).split(" ")))).isEqualTo(contents(in));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "output.recsep=crlf", "output.recsep=~\\n output.final.ending=add",
                        "output.final.ending=remove output.bom=add",
                "output.charset=UTF-16 output.recsep=lf", "output.charset=UTF-8 output.bom=remove",
                        "output.final.ending=add"
            })
    void blocksAndBytesGiveTheSameConvertedFilesAsLines(String sinkSettings) throws Exception {
        dropVariety();
        Map<String, String> fromLines = write(send("on.binary=copy"), sinkSettings.split(" "));
        assertThat(fromLines)
                .isNotEqualTo(contents(in))
                .containsEntry("picture.png", contents(in).get("picture.png"));
        assertThat(write(send("on.binary=copy", "record.mode=block"), sinkSettings.split(" ")))
                .isEqualTo(fromLines);
        assertThat(write(send(("on.binary=copy " + BYTES).split(" ")), sinkSettings.split(" ")))
                .isEqualTo(fromLines);
    }

    @Test
    void aLineIsOneRecordWithThreeHeadersAndAFourthAfterABom() throws Exception {
        drop(in, "a/007", "\ufeffÅ\rb\r\r\n\n{\"a\":1}");
        List<Wire> records = send();
        assertThat(records).extracting(Wire::key).containsOnly("a/007");
        assertThat(records).extracting(Wire::value).containsExactly("Å", "b", "", "{\"a\":1}");
        assertThat(records).extracting(record -> record.header("eol")).containsExactly("cr", "crcrlf", "lf", "none");
        assertThat(records).extracting(record -> record.header("last")).containsExactly(null, null, null, "true");
        assertThat(records.get(1).headers())
                .containsOnlyKeys("recsep.eol", "recsep.line", "recsep.file", "recsep.bom.earlier");

        drop(in, "a/007", "a\nb\nc\n");
        assertThat(send().get(1).headers()).containsOnlyKeys("recsep.eol", "recsep.line", "recsep.file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void aLineGoesWholeIfItFitsAMessageAndInPartsOtherwise(String mode) throws Exception {
        drop(in, "fits", "x".repeat(1_040_000) + "\n");
        drop(in, "wide", ("\ufeff" + "x".repeat(1_040_000) + "\n").getBytes(UTF_16LE));
        drop(in, "quotes", "\"".repeat(600_000) + "\nnext\n");
        drop(in, "controls", "\033\033\033\033\033\033\033\033\n".repeat(100_000));
        drop(in, "emoji", "😀".repeat(700_000));
        drop(in, "broken", ("é".repeat(99) + "\u0081").repeat(9000).getBytes(ISO_8859_1));
        List<Wire> records = send("record.mode=" + mode, "on.binary=text");
        assertThat(records).allSatisfy(record -> assertThat(record.size()).isLessThan(KAFKA_MESSAGE - 200));
        assertThat(records)
                .filteredOn(record -> record.key().matches("fits|wide"))
                .hasSize(2);
        assertThat(records)
                .filteredOn(record -> record.key().equals("emoji"))
                .hasSizeGreaterThan(1)
                .allSatisfy(record -> assertThat(record.header("raw")).isNull());
        assertThat(write(records)).isEqualTo(contents(in));
    }

    @ParameterizedTest
    @ValueSource(strings = {"max.record.bytes=20000", "producer.override.max.request.size=20000 record.mode=block"})
    void recordsAreCutToASmallerMessage(String settings) throws Exception {
        drop(in, "long", "x".repeat(30_000) + "\n" + "\033é".repeat(30_000) + "\r\n" + "short\n".repeat(9000));
        byte[] noise = new byte[300_000];
        new Random(7).nextBytes(noise);
        drop(in, "noise", noise);
        List<Wire> records = send((settings + " on.binary=copy").split(" "));
        assertThat(records).allSatisfy(record -> assertThat(record.size()).isLessThan(20_000 - 200));
        assertThat(write(records)).isEqualTo(contents(in));

        List<Wire> mixed = new ArrayList<>(records.stream()
                .filter(record -> record.key().equals("noise"))
                .limit(3)
                .toList());
        mixed.addAll(send("on.binary=copy"));
        assertThat(write(mixed)).as("with another size after a crash").isEqualTo(contents(in));
    }

    @Test
    void aLargerMessageTakesALongerLineWhole() throws Exception {
        drop(in, "long", "x".repeat(3_000_000));
        assertThat(send("max.record.bytes=4000000")).hasSize(1);
    }

    @Test
    void aMainframeFileBecomesLinesOfUtf8() throws Exception {
        drop(in, "cards", "ALPHA   [BETA]  ".getBytes(Charset.forName("IBM1047")));
        assertThat(write(send("recsep=fixed:8", "file.charset=IBM1047"), "output.recsep=lf", "output.charset=UTF-8"))
                .containsExactly(entry("cards", "ALPHA   \n[BETA]  \n"));
    }

    @Test
    void aQuotedCellIsOneRecordAndKeepsItsBreak() throws Exception {
        drop(in, "sheet.csv", "1;\"a\nb\"\r\n2;5\" pipe\r\n");
        List<Wire> records = send("quote.char=\"");
        assertThat(records).extracting(Wire::value).containsExactly("1;\"a\nb\"", "2;5\" pipe");
        assertThat(write(records, "output.recsep=cr")).containsValue("1;\"a\nb\"\r2;5\" pipe\r");
    }

    @Test
    void gzipIsKnownByItsContentAndSkippedLinesKeepTheirNumbers() throws Exception {
        drop(in, "a.csv.gz", gzip("head\r\none\r", "\ntwo"));
        drop(in, "unnamed", gzip("head\n"));
        drop(in, "plain.gz", "head\ntext\n");
        List<Wire> records = send("file.compression=auto", "skip.lines=1");
        assertThat(records)
                .filteredOn(record -> record.key().equals("a.csv"))
                .extracting(record -> record.header("line"))
                .containsExactly("2", "3");
        assertThat(write(records))
                .containsOnly(entry("a.csv", "one\r\ntwo"), entry("unnamed", ""), entry("plain.gz", "text\n"));
    }

    @Test
    void aChangedValueWinsOverTheRawBytes() throws Exception {
        drop(in, "a", "größer\n".repeat(50).concat("cut").getBytes(UTF_8));
        Folders.append(in.resolve("a"), "â\u0082\n");
        List<Wire> records = new ArrayList<>(send());
        Wire damaged = records.remove(50);
        assertThat(damaged.header("raw")).isNotNull();
        records.add(new Wire("a", damaged.json().replace("cut", "new"), damaged.headers()));
        try (SinkRun sink = new SinkRun(out)) {
            assertThat(sink.write(records).get("a")).endsWith(shown("new\ufffd\n".getBytes(UTF_8)));
        }
    }

    @Test
    void publicSampleFilesComeOutExactAndCsvRowsAreRecords() throws Exception {
        in = Path.of("../../shared/corpus").toAbsolutePath().normalize();
        assumeTrue(Files.isDirectory(in), "the public sample files are not beside the checkout");
        in = in.toRealPath();
        assertThat(write(send("on.binary=copy", "quote.char=\"", "input.file.exclude.globs=")))
                .isEqualTo(contents(in));
        assertThat(send("quote.char=\"", "input.file.globs=csv-spectrum/**/{newlines*,quotes_and_newlines}.csv"))
                .extracting(record -> record.key() + " " + record.header("last") + " " + record.header("line"))
                .contains(
                        "csv-spectrum/csvs/newlines.csv true 4",
                        "csv-spectrum/as-checked-out/newlines_crlf.csv true 4",
                        "csv-spectrum/csvs/quotes_and_newlines.csv true 3");
    }

    private void dropVariety() throws IOException {
        drop(in, "empty", "");
        drop(in, "bom", "\ufeff");
        drop(in, "null", "a\rb\r");
        drop(in, "1,2.csv", "\ufeffid;\"two\nlines\"\r\n\r\n\r\nx~y\r\r\nÅ\u0085\u2028\f\nlast");
        drop(in, "deep/er/excel.csv", "Müller;5 €…\r\nBesançon;7 €\r\n".getBytes("windows-1252"));
        drop(in, "late", ("plain\n".repeat(3000) + "café\n").getBytes(ISO_8859_1));
        drop(in, "powershell", "\ufeffĊ \u0a0d \u0d0a 😀\r\ntwo\r\n".getBytes(UTF_16LE));
        drop(in, "utf32", "\ufeffone\r\ufefftwo\r".getBytes("UTF-32LE"));
        drop(in, "jis", "日本語のテキスト\r\n東京\r\n".getBytes("ISO-2022-JP"));
        drop(in, "ebcdic", "HELLO FROM THE MAINFRAME\nSECOND LINE HERE\n".getBytes("IBM1047"));
        drop(in, "stray", "größer\n".repeat(50));
        Folders.append(in.resolve("stray"), "cut â\u0082\n\u0081ÿ\n");
        drop(in, "odd-utf16", "\ufeffone\r\ntwo".getBytes(UTF_16LE));
        Folders.append(in.resolve("odd-utf16"), "\0Ø\n\0A");
        byte[] picture = new byte[3000];
        new Random(7).nextBytes(picture);
        System.arraycopy("\u0089PNG\r\n\032\n".getBytes(ISO_8859_1), 0, picture, 0, 8);
        drop(in, "picture.png", picture);
    }

    private List<Wire> send(String... settings) throws InterruptedException {
        try (SourceRun source = new SourceRun(in, settings)) {
            return source.run();
        }
    }

    private Map<String, String> write(List<Wire> records, String... settings) {
        try (SinkRun sink = new SinkRun(out.resolve("sink" + sinks++), settings)) {
            Map<String, String> files = sink.write(records);
            assertThat(sink.notices()).as("a false alarm").noneMatch(notice -> notice.contains("other bytes"));
            return files;
        }
    }
}
