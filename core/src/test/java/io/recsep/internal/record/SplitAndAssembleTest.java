package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The guarantees Exact and Only that: lines, blocks, strings and bytes give the same file, even mixed in a replay. */
class SplitAndAssembleTest {
    private static final SplitPlan.RecordOptions LINES = new SplitPlan.RecordOptions(false, false, false, 0);
    private static final List<SplitPlan.RecordOptions> OPTIONS = List.of(
            LINES,
            new SplitPlan.RecordOptions(true, false, false, 0),
            new SplitPlan.RecordOptions(false, true, true, 0),
            new SplitPlan.RecordOptions(true, true, false, 0));

    record Input(List<Byte> bytes, Charset charset, SeparatorRule rule) {
        byte[] array() {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            bytes.forEach(all::write);
            return all.toByteArray();
        }
    }

    @Provide
    Arbitrary<Input> inputs() {
        Arbitrary<Byte> significant =
                Arbitraries.of('a', '\r', '\n', '\0', '"', ',', '\025').map(next -> (byte) next.charValue());
        return Combinators.combine(
                        Arbitraries.frequencyOf(Tuple.of(9, significant), Tuple.of(1, Arbitraries.bytes()))
                                .list()
                                .ofMaxSize(60),
                        charsets(
                                "UTF-8",
                                "UTF-16LE",
                                "UTF-32BE",
                                "windows-1252",
                                "windows-31j",
                                "ISO-2022-JP",
                                "IBM037"),
                        Arbitraries.of(
                                SeparatorRule.AUTO,
                                SeparatorRule.AUTO.withQuote("\""),
                                SeparatorRule.parse("lf,nul"),
                                SeparatorRule.parse("runs"),
                                SeparatorRule.parse("paragraph"),
                                SeparatorRule.parse("fixed:4")))
                .as(Input::new);
    }

    @Provide
    Arbitrary<Conversion> conversions() {
        return Combinators.combine(
                        Arbitraries.of(Separator.LF, Separator.CRLF, Separator.of("~"))
                                .injectNull(0.3),
                        charsets("UTF-8", "UTF-16", "ISO-8859-1").injectNull(0.5),
                        Arbitraries.of(Presence.class),
                        Arbitraries.of(Presence.class))
                .as(Conversion::new);
    }

    @Property(seed = "1", tries = 5000)
    void anyBytesComeBackUnderAllOptions(@ForAll("inputs") Input input) throws IOException {
        for (SplitPlan.RecordOptions options : OPTIONS) {
            assertThat(assemble(split(input, options), Conversion.NONE)).contains(hex(input.array()));
        }
    }

    @Property(seed = "2", tries = 5000)
    void everyConversionGivesOneResultWhateverTheOptions(
            @ForAll("inputs") Input input,
            @ForAll("conversions") Conversion conversion,
            @ForAll @IntRange(max = 5) int sentBefore)
            throws IOException {
        List<LineRecord> lines = split(input, LINES);
        Optional<String> expected = assemble(lines, conversion);
        for (SplitPlan.RecordOptions options : OPTIONS) {
            List<LineRecord> replayed = new ArrayList<>(lines.subList(0, Math.min(sentBefore, lines.size() - 1)));
            replayed.addAll(split(input, options));
            assertThat(assemble(replayed, conversion)).isEqualTo(expected);
        }
    }

    @Property(seed = "3", tries = 2000)
    void theChecksumIsTheCrcOfTheBytesAndShowsAChangedValue(@ForAll("inputs") Input input) throws IOException {
        CRC32C crc = new CRC32C();
        crc.update(input.array());
        for (SplitPlan.RecordOptions options : OPTIONS) {
            List<LineRecord> records = split(input, options);
            assertThat(records.get(records.size() - 1).headers().checksum).isEqualTo(crc.getValue());
        }
        List<LineRecord> records = split(input, LINES);
        records.set(0, new LineRecord(records.get(0).headers(), "changed"));
        FileAssembler assembler = new FileAssembler(Conversion.NONE, OutputStream.nullOutputStream());
        for (LineRecord record : records) {
            assembler.write(record, FileAssembler.Gaps.UNWANTED, TransformChain.NONE, LineObserver.NONE);
        }
        assertThat(assembler.checksumDiffers(records.get(records.size() - 1).headers()))
                .isTrue();
    }

    @Property(seed = "4", tries = 200)
    void aFileOfSeveralBlocksIsWrittenAndCountedLikeItsLines(
            @ForAll("inputs") Input input, @ForAll Presence finalEnding) throws IOException {
        Assume.that(!input.bytes.isEmpty());
        List<Byte> repeated = Collections.nCopies(5000 / input.bytes.size(), input.bytes).stream()
                .flatMap(List::stream)
                .toList();
        Input longer = new Input(repeated, input.charset, input.rule);
        Conversion conversion = new Conversion(null, null, Presence.ORIGINAL, finalEnding);
        List<LineRecord> lines = split(longer, LINES);
        List<LineRecord> blocks = split(longer, new SplitPlan.RecordOptions(true, false, false, 0, 4096, 0));
        assertThat(blocks).hasSizeGreaterThan(1);
        assertThat(assemble(blocks, conversion)).isEqualTo(assemble(lines, conversion));
        assertThat(endingsSeen(blocks)).isEqualTo(endingsSeen(lines));
    }

    @Test
    void aBlockGoesOnAfterAPartOfItsFirstLine() throws IOException {
        List<Byte> bytes = new ArrayList<>(Collections.nCopies(5000, (byte) 'a'));
        bytes.addAll(List.of((byte) '\n', (byte) 'b', (byte) '\n'));
        Input input = new Input(bytes, UTF_8, SeparatorRule.AUTO);
        LineRecord part = split(input, new SplitPlan.RecordOptions(false, false, false, 0, 4096, 0))
                .get(0);
        LineRecord block =
                split(input, new SplitPlan.RecordOptions(true, false, false, 0)).get(0);
        assertThat(part.headers().more).isPositive();
        assertThat(assemble(List.of(part, block), Conversion.NONE)).contains(hex(input.array()));
    }

    @Test
    void halfASurrogatePairIsAnErrorAndNotAQuestionMark() throws IOException {
        assertThat(Encoding.utf8().encode("why? 😀")).hasSize(9);
        assertThatThrownBy(() -> Encoding.utf8().encode("a\ud83db")).hasMessageContaining("U+D83D");
    }

    private static Arbitrary<Charset> charsets(String... names) {
        return Arbitraries.of(names).map(Charset::forName);
    }

    private static List<LineRecord> split(Input input, SplitPlan.RecordOptions options) throws IOException {
        SplitPlan.FileFormat format =
                new SplitPlan.FileFormat(Encoding.of(input.charset), 0, false, input.bytes.size(), 0);
        RecordSplitter splitter = new RecordSplitter(
                new ByteArrayInputStream(input.array()),
                new SplitPlan("key", "v1-a", format, input.rule, options),
                SplitCursor.start(0),
                RecordSplitter.Extent.COMPLETE,
                LineObserver.NONE);
        List<LineRecord> records = new ArrayList<>();
        for (LineRecord record = splitter.next(); record != null; record = splitter.next()) {
            RecordHeaders received = new RecordHeaders();
            record.headers().write((name, value) -> received.read(name, value.toString()));
            records.add(new LineRecord(received, record.value()));
        }
        return records;
    }

    /** Restarts after every record. Returns empty if the file would be rejected. */
    private static Optional<String> assemble(List<LineRecord> records, Conversion conversion) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        FileAssembler assembler = new FileAssembler(conversion, file);
        for (LineRecord record : records) {
            FileAssembler.Sequence sequence = assembler.classify(record.headers());
            assertThat(sequence).isNotEqualTo(FileAssembler.Sequence.GAP);
            try {
                if (sequence == FileAssembler.Sequence.NEXT) {
                    assembler.write(record, FileAssembler.Gaps.UNWANTED, TransformChain.NONE, LineObserver.NONE);
                }
            } catch (UnwritableTextException e) {
                return Optional.empty();
            }
            ByteArrayOutputStream state = new ByteArrayOutputStream();
            assembler.save(new DataOutputStream(state));
            assertThat(assembler.checksumDiffers(record.headers()))
                    .as("a false alarm")
                    .isFalse();
            long checksum = assembler.checksum();
            assembler = new FileAssembler(conversion, file);
            assembler.restore(new DataInputStream(new ByteArrayInputStream(state.toByteArray())), checksum, false);
        }
        return Optional.of(hex(file.toByteArray()));
    }

    private static List<Separator> endingsSeen(List<LineRecord> records) throws IOException {
        List<Separator> endings = new ArrayList<>();
        FileAssembler assembler = new FileAssembler(Conversion.NONE, OutputStream.nullOutputStream());
        for (LineRecord record : records) {
            assembler.write(record, FileAssembler.Gaps.UNWANTED, TransformChain.NONE, endings::add);
        }
        return endings;
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }
}
