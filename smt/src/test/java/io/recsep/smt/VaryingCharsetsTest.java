package io.recsep.smt;

import static io.recsep.smt.Sample.pick;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.ReadOptions;
import io.recsep.Text;
import io.recsep.TextException;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.SplitPlan;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;

/** Exact and Only that, for files whose charset or shift state changes from record to record. */
class VaryingCharsetsTest {
    private static final Conversion TO_UTF8 = new Conversion(null, UTF_8, Presence.ORIGINAL, Presence.ORIGINAL);
    private static final Encoding JAPANESE = Encoding.of(Charset.forName("ISO-2022-JP"));
    private static final Encoding KOREAN = Encoding.of(Charset.forName("ISO-2022-KR"));
    private static final Encoding MIXED = Encoding.mixed(ISO_8859_1);
    private static final String FAILS = "fails";

    /**
     * @param bytes the file, read as Latin-1
     * @param letter one that is not ASCII and that the charset has
     */
    private record Specimen(Encoding encoding, String bytes, String text, String letter) {
        static Specimen any(Random random) {
            return switch (random.nextInt(3)) {
                case 0 -> japanese(random);
                case 1 -> korean(random);
                default -> mixed(random);
            };
        }

        /** An escape is written only where a character needs it, so a state lasts over endings. */
        private static Specimen japanese(Random random) {
            StringBuilder bytes = new StringBuilder();
            StringBuilder text = new StringBuilder();
            String state = "(B";
            for (int left = random.nextInt(25); left > 0; left--) {
                String next = pick(random, List.of("a", "b", "c", "\\", "¥", "日", "\n", "\n", "\r\n"));
                String needed = switch (next) {
                    case "\\" -> "(B";
                    case "¥" -> "(J";
                    case "日" -> "$B";
                    case "\n", "\r\n" -> state;
                    default -> state.equals("$B") ? pick(random, List.of("(B", "(J")) : state;
                };
                bytes.append(needed.equals(state) ? "" : "\033" + needed);
                bytes.append(next.replace("¥", "\\").replace("日", "F|"));
                text.append(next);
                state = needed;
            }
            return new Specimen(JAPANESE, bytes.toString(), text.toString(), pick(random, List.of("¥", "日")));
        }

        private static Specimen korean(Random random) {
            String text = "a" + text(random, "가");
            return new Specimen(KOREAN, "\033$)C" + text.replace("가", "\0160!\017"), text, "가");
        }

        private static Specimen mixed(Random random) {
            String text = text(random, "é");
            StringBuilder bytes = new StringBuilder();
            for (String line : text.split("(?<=\n)", -1)) {
                bytes.append(random.nextBoolean() ? line : new String(line.getBytes(UTF_8), ISO_8859_1));
            }
            return new Specimen(MIXED, bytes.toString(), text, "é");
        }

        private static String text(Random random, String letter) {
            StringBuilder text = new StringBuilder();
            for (int left = random.nextInt(25); left > 0; left--) {
                text.append(pick(random, List.of("a", "b", "c", letter, letter, "\n", "\r\n")));
            }
            return text.toString();
        }

        byte[] file() {
            return bytes.getBytes(ISO_8859_1);
        }

        String decode(byte[] written) {
            return encoding.decode(written, 0, written.length);
        }

        /** Splits the file at random places, which gives lines in parts. */
        List<SourceRecord> split(Random random, SeparatorRule rule, boolean asBytes) throws IOException {
            SplitPlan.RecordOptions options = new SplitPlan.RecordOptions(random.nextBoolean(), asBytes, false, 0);
            List<Integer> sizes = random.ints(random.nextInt(4), 0, Math.max(1, bytes.length()))
                    .sorted()
                    .boxed()
                    .toList();
            return Pipeline.split(file(), Pipeline.plan(file(), encoding, rule, options), sizes);
        }
    }

    @Property(tries = 600, seed = "1", shrinking = ShrinkingMode.OFF)
    void valuesAreTheTextAndTheFileComesBackEvenInAReplay(@ForAll Random random) throws IOException {
        Specimen specimen = Specimen.any(random);
        SeparatorRule rule = SeparatorRule.AUTO.withRecordStart(random.nextBoolean() ? "" : "^a");
        List<SourceRecord> sent = specimen.split(random, rule, false);
        StringBuilder text = new StringBuilder();
        sent.stream()
                .map(ConnectRecords::read)
                .forEach(record ->
                        text.append(record.value()).append(record.headers().eol.text()));
        List<SourceRecord> replayed = new ArrayList<>(sent.subList(0, random.nextInt(sent.size())));
        replayed.addAll(specimen.split(random, rule, random.nextBoolean()));
        List<SinkRecord> received =
                replayed.stream().map(Pipeline.Wire.JSON::carry).toList();

        assertThat(text).as("%s", specimen).hasToString(specimen.text);
        assertThat(Pipeline.assemble(received, Conversion.NONE))
                .as("%s", specimen)
                .isEqualTo(specimen.file());
        assertThat(Pipeline.assemble(received, TO_UTF8))
                .as("%s", specimen)
                .asString(UTF_8)
                .isEqualTo(specimen.text);
    }

    @Property(tries = 2000, seed = "2", shrinking = ShrinkingMode.OFF)
    void transformsAndTheLibraryMakeOfTheTextWhatTheyWouldInUtf8(@ForAll Random random) throws Exception {
        Logged.fromNow();
        Specimen specimen = Specimen.any(random);
        List<Link> chain = new ArrayList<>();
        Edit edit = Edit.none();
        for (int left = 1 + random.nextInt(3); left > 0; ) {
            Change change = Change.any(random, specimen.letter);
            // Lines of two charsets cannot be told apart once a ~ joins them.
            if (!change.settings().contains("~")) {
                chain.add(new Link("t" + left--, change, null, Link.Life.ALWAYS));
                edit = edit.andThen(change.edit());
            }
        }
        Edit whole = edit;
        List<SinkRecord> received =
                Link.sent(specimen.split(random, SeparatorRule.AUTO, random.nextBoolean()), chain).stream()
                        .map(Pipeline.Wire.JSON::carry)
                        .toList();
        String expected = outcome(() -> new String(edited(specimen.text.getBytes(UTF_8), UTF_8, whole), UTF_8));

        assertThat(outcome(() -> specimen.decode(Pipeline.assemble(received, Conversion.NONE))))
                .as("%s, %s", specimen, chain)
                .isEqualTo(expected);
        assertThat(outcome(() -> new String(Pipeline.assemble(received, TO_UTF8), UTF_8)))
                .as("to UTF-8: %s, %s", specimen, chain)
                .isEqualTo(expected);
        if (specimen.encoding.hasShifts()) {
            assertThat(outcome(() -> specimen.decode(edited(specimen.file(), specimen.encoding.charset(), whole))))
                    .as("by the library: %s, %s", specimen, chain)
                    .isEqualTo(expected);
        }
    }

    @Property(tries = 500, seed = "3", shrinking = ShrinkingMode.OFF)
    void recordsThatDoNotStateTheirShiftGoOnFromTheOneBefore(@ForAll Random random) throws IOException {
        Specimen specimen = Specimen.japanese(random);
        List<SourceRecord> released = new ArrayList<>();
        for (SourceRecord sent : specimen.split(random, SeparatorRule.AUTO, true)) {
            LineRecord record = ConnectRecords.read(sent);
            byte[] bytes = (byte[]) record.value();
            RecordHeaders headers = record.headers();
            headers.encoding = JAPANESE;
            headers.plainCharset = null;
            headers.raw = bytes;
            released.add(Pipeline.toSource(new LineRecord(headers, new String(bytes, JAPANESE.charset()))));
        }

        assertThat(Pipeline.assemble(released, Conversion.NONE)).isEqualTo(specimen.file());
        assertThat(Pipeline.assemble(released, TO_UTF8)).asString(UTF_8).isEqualTo(specimen.text);
    }

    @Example
    void skippedLinesLeaveTheKoreanDesignator() throws IOException {
        byte[] file = "\033$)Ctitle\n\0160!\017\n".getBytes(ISO_8859_1);
        SplitPlan.RecordOptions skipOne = new SplitPlan.RecordOptions(false, false, false, 1);
        List<SourceRecord> sent =
                Pipeline.split(file, Pipeline.plan(file, KOREAN, SeparatorRule.AUTO, skipOne), List.of());

        assertThat(Pipeline.assemble(sent, Conversion.NONE))
                .asString(ISO_8859_1)
                .isEqualTo("\033$)C\0160!\017\n");
    }

    @Example
    void aLineOfAMixedFileNamesItsOwnCharset() throws IOException {
        byte[] file = "Ã©\né\n".getBytes(ISO_8859_1);
        List<SourceRecord> sent =
                Pipeline.split(file, Pipeline.plan(file, MIXED, SeparatorRule.AUTO, Pipeline.LINES), List.of());

        assertThat(sent.get(0).headers().lastWithName("recsep.charset")).isNull();
        assertThat(sent.get(1).headers().lastWithName("recsep.charset").value()).isEqualTo("ISO-8859-1");
        assertThat(sent).allMatch(record -> record.headers().lastWithName("recsep.encoding") == null);
    }

    @Example
    void theSinkRemovesTheBomsOfJoinedFilesFromBlocksToo() throws IOException {
        Conversion conversion = new Conversion(null, null, Presence.REMOVE, Presence.ORIGINAL);

        for (SplitPlan.RecordOptions options : List.of(Pipeline.LINES, Pipeline.BLOCKS)) {
            assertThat(Pipeline.assemble(Pipeline.split("\ufeffa\n\ufeffb\ufeff\n", options), conversion))
                    .asString(UTF_8)
                    .isEqualTo("a\nb\ufeff\n");
        }
    }

    @Example
    void theSinkWritesNoBytesThatAreInvalidInItsCharset() throws IOException {
        byte[] file = {'a', (byte) 0xe9, '\n'};
        List<SourceRecord> sent =
                Pipeline.split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, Pipeline.BLOCKS), List.of());

        assertThatThrownBy(() -> Pipeline.assemble(sent, TO_UTF8)).hasMessage("it has bytes that are not UTF-8");
    }

    private static byte[] edited(byte[] file, Charset charset, Edit edit) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ReadOptions options = ReadOptions.defaults().charset(charset).binaryAsText();
        Text.of(new ByteArrayInputStream(file), "file", options).apply(edit, Destination.stream(out));
        return out.toByteArray();
    }

    private static String outcome(Callable<String> text) throws Exception {
        try {
            return text.call();
        } catch (TextException | UnwritableTextException e) {
            return FAILS;
        }
    }
}
