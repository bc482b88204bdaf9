package io.recsep.smt;

import io.recsep.ReadOptions;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.ResolvedRule;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.connect.source.SourceRecord;

/** A random small file, and a random way to read it and to carry its records. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Sample(
        byte[] file,
        Charset charset,
        String rule,
        boolean quoted,
        String escape,
        String recordStart,
        SplitPlan.RecordOptions recordOptions,
        Pipeline.Wire wire) {
    private static final List<String> TOKENS =
            List.of("a", "a", "b", "c", "é", "日", ",", "\"", "~", "\n", "\n", "\r\n", "\r\n", "\r");
    private static final List<String> CHARSETS =
            List.of("UTF-8", "UTF-8", "UTF-8", "UTF-16LE", "windows-1252", "Shift_JIS", "IBM037");
    private static final List<String> RULES =
            List.of("auto", "auto", "auto", "lf,crlf", "~", "runs", "paragraph", "fixed:4");

    static Sample any(Random random, boolean endMarker) throws IOException {
        Charset charset = Charset.forName(pick(random, CHARSETS));
        String rule = pick(random, RULES);
        boolean quoted = !rule.startsWith("fixed") && random.nextInt(5) == 0;
        Pipeline.Wire wire = pick(random, List.of(Pipeline.Wire.values()));
        boolean bytes = wire.name().startsWith("JSON") && random.nextBoolean();
        SplitPlan.RecordOptions style =
                new SplitPlan.RecordOptions(random.nextBoolean(), bytes, endMarker || random.nextInt(4) == 0, 0);
        return new Sample(file(random, charset, "", TOKENS), charset, rule, quoted, "", "", style, wire);
    }

    /** A sample under {@code edi}, an escape character or a start pattern, or several of them. */
    static Sample ofRecords(Random random) throws IOException {
        Sample plain = any(random, false);
        boolean edi = random.nextInt(3) == 0;
        String rule = edi ? "edi" : pick(random, List.of("auto", "auto", "lf,crlf", "~"));
        String escape = !edi && random.nextBoolean() ? "?" : "";
        String start = (edi || !escape.isEmpty()) && random.nextInt(4) > 0 ? "" : pick(random, List.of("^a", "b"));
        List<String> tokens =
                Stream.concat(TOKENS.stream(), Stream.of("?", "~", "~\r\n")).toList();
        byte[] file = file(random, plain.charset, edi ? "UNA:+.? ~" : "", tokens);
        return new Sample(
                file, plain.charset, rule, plain.quoted && !edi, escape, start, plain.recordOptions, plain.wire);
    }

    static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    SplitPlan plan() throws IOException {
        return Pipeline.plan(file, charset, resolvedRule().rule(), recordOptions);
    }

    /** A file that happens to have a line break after each fixed record is read with those, as the source does. */
    ResolvedRule resolvedRule() throws IOException {
        SeparatorRule given = SeparatorRule.parse(rule)
                .withQuote(quoted ? "\"" : "")
                .withEscape(escape)
                .withRecordStart(recordStart);
        if (ResolvedRule.headBytes(given) == 0) {
            return ResolvedRule.of(given, true);
        }
        SplitPlan.FileFormat format =
                Pipeline.plan(file, charset, given, recordOptions).format();
        return ResolvedRule.from(Arrays.copyOfRange(file, format.bomLength(), file.length), format.encoding(), given);
    }

    ReadOptions options() {
        ReadOptions options =
                ReadOptions.defaults().charset(charset).binaryAsText().rule(rule);
        options = escape.isEmpty() ? options : options.escape(escape.charAt(0));
        options = recordStart.isEmpty() ? options : options.recordStart(recordStart);
        return quoted ? options.quote('"') : options;
    }

    /** Splits the file at random places, which gives small blocks and lines in parts. */
    List<SourceRecord> split(Random random) throws IOException {
        List<Integer> sizes = random.ints(random.nextInt(5), 0, Math.max(1, file.length))
                .sorted()
                .boxed()
                .toList();
        return Pipeline.split(file, plan(), sizes);
    }

    @Override
    public String toString() {
        return "%s in %s, rule %s, quoted %s, escape %s, start %s, %s"
                .formatted(HexFormat.of().formatHex(file), charset, rule, quoted, escape, recordStart, recordOptions);
    }

    private static byte[] file(Random random, Charset charset, String start, List<String> tokens) throws IOException {
        Encoding encoding = Encoding.of(charset);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(random.nextInt(3) == 0 ? encoding.bom() : new byte[0]);
        file.write(encoding.encode(start));
        for (int left = random.nextInt(30); left > 0; left--) {
            String token = pick(random, tokens);
            if (random.nextInt(25) == 0) {
                file.write(encoding.unit() == 2 ? new byte[] {0, (byte) 0xdc} : new byte[] {(byte) 0x80});
            } else if (charset.newEncoder().canEncode(token)) {
                file.write(encoding.encode(token));
            }
        }
        return file.toByteArray();
    }
}
