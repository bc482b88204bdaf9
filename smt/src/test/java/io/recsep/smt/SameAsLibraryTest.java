package io.recsep.smt;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.ReadOptions;
import io.recsep.Separator;
import io.recsep.Text;
import io.recsep.TextException;
import io.recsep.internal.format.CutPlan;
import io.recsep.internal.scan.Rule;
import io.recsep.internal.text.Encoding;
import io.recsep.internal.text.UnwritableTextException;
import io.recsep.internal.write.Conversion;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;

/** Only that: source, transforms and sink together give the bytes that the library's edit gives. */
class SameAsLibraryTest {
    private static final String FAILS = "fails";
    private static final List<String> TOKENS =
            List.of("a", "a", "b", "c", "é", "日", ",", "\"", "~", "\n", "\n", "\r\n", "\r\n", "\r");
    private static final List<String> CHARSETS =
            List.of("UTF-8", "UTF-8", "UTF-8", "UTF-16LE", "windows-1252", "Shift_JIS", "IBM037");
    private static final List<String> RULES =
            List.of("auto", "auto", "auto", "lf,crlf", "~", "runs", "paragraph", "fixed:4");
    private static final List<String> REGEXES = List.of("a", "b", "^a", "c$", "^$", "[ab]+", "(a)(b)?", "é", ".*", "x");

    /** One edit, as a transform's settings and as the library's. */
    private record Change(String transform, List<String> settings, Edit edit) {
        <R extends ConnectRecord<R>> Transformation<R> create() {
            Transformation<R> created = switch (transform) {
                case "Splice" -> new Splice<>();
                case "ReplaceText" -> new ReplaceText<>();
                case "DropLines" -> new DropLines<>();
                case "SetEnding" -> new SetEnding<>();
                default -> new RestoreEnding<>();
            };
            return Pipeline.configured(created, settings.toArray(String[]::new));
        }

        @Override
        public String toString() {
            return transform + settings;
        }
    }

    @Property(tries = 20_000, seed = "4", shrinking = ShrinkingMode.OFF)
    void anyChainOnEitherSideInEitherModeAcrossRestarts(@ForAll Random random) throws IOException {
        Charset charset = Charset.forName(pick(random, CHARSETS));
        byte[] file = file(random, charset);
        String rule = pick(random, RULES);
        boolean quoted = !rule.startsWith("fixed") && random.nextInt(5) == 0;
        List<Change> chain = Stream.generate(() -> change(random))
                .limit(1 + random.nextInt(4))
                .toList();
        Pipeline.Wire wire = pick(random, List.of(Pipeline.Wire.values()));
        boolean bytes = wire.name().startsWith("JSON") && random.nextBoolean();
        CutPlan.Style style = new CutPlan.Style(random.nextBoolean(), bytes, random.nextInt(4) == 0, 0);
        CutPlan plan = Pipeline.plan(file, charset, Rule.parse(rule).withQuote(quoted ? "\"" : ""), style);

        List<Integer> sizes = sizes(random, file);
        List<SourceRecord> sent = new ArrayList<>(Pipeline.cut(file, plan, sizes));
        List<Integer> sizesAgain = sizes(random, file);
        int crashAfter = random.nextBoolean() ? random.nextInt(sent.size()) : 0;
        if (crashAfter > 0) {
            // The source dies before any offset is stored, and cuts the file at other places the second time.
            sent.subList(crashAfter, sent.size()).clear();
            sent.addAll(Pipeline.cut(file, plan, sizesAgain));
        }
        int onSource = random.nextInt(chain.size() + 1);
        ReadOptions options =
                ReadOptions.defaults().charset(charset).binaryAsText().rule(rule);

        assertThat(byPipeline(sent, chain, onSource, wire))
                .as(
                        "%s in %s, rule %s, quoted %s, %s, %s, sizes %s then after %d records %s",
                        HexFormat.of().formatHex(file),
                        charset,
                        rule,
                        quoted,
                        chain,
                        style,
                        sizes,
                        crashAfter,
                        sizesAgain)
                .isEqualTo(byLibrary(file, quoted ? options.quote('"') : options, chain));
    }

    private static String byPipeline(List<SourceRecord> sent, List<Change> chain, int onSource, Pipeline.Wire wire)
            throws IOException {
        List<SourceRecord> records = sent;
        for (Change change : chain.subList(0, onSource)) {
            records = Pipeline.through(records, change.create());
        }
        List<SinkRecord> received = records.stream().map(wire::carry).toList();
        for (Change change : chain.subList(onSource, chain.size())) {
            received = Pipeline.through(received, change.create());
        }
        try {
            return HexFormat.of().formatHex(Pipeline.assemble(received, Conversion.NONE));
        } catch (UnwritableTextException e) {
            return FAILS;
        }
    }

    private static String byLibrary(byte[] file, ReadOptions options, List<Change> chain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Edit edit = chain.stream().map(Change::edit).reduce(Edit.none(), Edit::andThen);
        try {
            Text.of(new ByteArrayInputStream(file), "file", options).apply(edit, Destination.stream(out));
        } catch (TextException e) {
            return FAILS;
        }
        return HexFormat.of().formatHex(out.toByteArray());
    }

    private static Change change(Random random) {
        String find = pick(random, REGEXES);
        int limit = pick(random, List.of(0, 0, 1, 2));
        String limitText = String.valueOf(limit);
        String insert = pick(random, List.of("a", "x", "", "b\nc", "é"));
        String with = pick(random, List.of("", "b", "<$0>", "x\\ny", "\\r", "\""));
        String until = pick(random, REGEXES);
        int line = random.nextInt(4);
        int last = line + 1 + random.nextInt(2);
        String ending = pick(random, List.of("lf", "crlf", "cr", "~"));
        Edit.NewLines lines = Edit.splice(insert.split("\n"));
        return switch (random.nextInt(9)) {
            case 0 -> new Change("Splice", List.of("insert", insert, "line", "" + line), lines.afterLine(line));
            case 1 ->
                new Change(
                        "Splice",
                        List.of("insert", insert, "find", find, "limit", limitText),
                        lines.afterMatch(find).limit(limit));
            case 2, 3 ->
                new Change(
                        "ReplaceText",
                        List.of("find", find, "with", with, "limit", limitText),
                        Edit.replace(find, with).limit(limit));
            case 4 ->
                new Change("DropLines", List.of("lines", (line + 1) + "-" + last), Edit.deleteLines(line + 1L, last));
            case 5 ->
                new Change("DropLines", List.of("find", find, "limit", limitText), Edit.deleteMatching(find, limit));
            case 6 -> new Change("DropLines", List.of("from", find, "until", until), Edit.deleteBetween(find, until));
            case 7 -> new Change("SetEnding", List.of("recsep", ending), Edit.convert(Separator.parse(ending)));
            default -> new Change("RestoreEnding", List.of(), Edit.none());
        };
    }

    private static byte[] file(Random random, Charset charset) throws IOException {
        Encoding encoding = Encoding.of(charset);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(random.nextInt(3) == 0 ? encoding.bom() : new byte[0]);
        for (int left = random.nextInt(30); left > 0; left--) {
            String token = pick(random, TOKENS);
            if (random.nextInt(25) == 0) {
                file.write(encoding.unit() == 2 ? new byte[] {0, (byte) 0xdc} : new byte[] {(byte) 0x80});
            } else if (charset.newEncoder().canEncode(token)) {
                file.write(encoding.encode(token));
            }
        }
        return file.toByteArray();
    }

    private static List<Integer> sizes(Random random, byte[] file) {
        return random.ints(random.nextInt(5), 0, Math.max(1, file.length))
                .sorted()
                .boxed()
                .toList();
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
