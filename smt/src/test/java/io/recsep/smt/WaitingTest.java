package io.recsep.smt;

import static io.recsep.smt.Pipeline.BLOCKS;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.assemble;
import static io.recsep.smt.Pipeline.assembleText;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static io.recsep.smt.Pipeline.values;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.junit.jupiter.api.Test;

/** The guarantee Loud of docs/guarantees.md: an edit shows in its record, or warns that it is deferred to the sink. */
class WaitingTest {
    private final List<String> logged = Logged.fromNow();

    @Test
    void anEditThatWaitsSaysOnceWhyAndHowToAvoidIt() throws IOException {
        through(
                split("a\na\na\n", LINES),
                configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "b", "limit", "1"));

        assertThat(logged).singleElement().asString().contains("a limit needs memory", "limit=0", "on.wait=fail");
    }

    @Test
    void underOnWaitFailAMaskLetsNoPartOfALongLineThrough() throws IOException {
        Transformation<SourceRecord> mask =
                configured(new ReplaceText<SourceRecord>(), "find", "secret", "with", "***", "on.wait", "fail");
        List<SourceRecord> parts = split("secret".repeat(200_000) + "\n", LINES);

        assertThat(parts)
                .hasSizeGreaterThan(1)
                .allSatisfy(part -> assertThatThrownBy(() -> mask.apply(part))
                        .isInstanceOf(DataException.class)
                        .hasMessageContaining("max.record.bytes")
                        .hasMessageNotContaining("secret"));
    }

    @Test
    void aPredicateHoldsForThePartWithTheMatchAndUnderOnWaitFailGuessesForNone() throws IOException {
        List<SourceRecord> parts = split("x".repeat(300_000) + "secret" + "x".repeat(1_000_000) + "\n", LINES);
        Predicate<SourceRecord> guessing = configured(new LineMatches<SourceRecord>(), "find", "secret");
        Predicate<SourceRecord> strict =
                configured(new LineMatches<SourceRecord>(), "find", "secret", "on.wait", "fail");

        assertThat(parts.stream().filter(part -> !guessing.test(part)).map(part -> (String) part.value()))
                .isNotEmpty()
                .noneMatch(text -> text.contains("secret"));
        assertThatThrownBy(() -> strict.test(parts.get(0)))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("would guess");
    }

    @Test
    void aMaskSaysThatItCannotReadABinaryFileOrValue() throws IOException {
        byte[] file = {'1', 0, '\n'};
        SplitPlan.FileFormat binary = new SplitPlan.FileFormat(Encoding.utf8(), 0, true, file.length, 0);
        List<SourceRecord> records =
                split(file, new SplitPlan("k", "v1-a", binary, SeparatorRule.AUTO, LINES), List.of());

        through(
                List.of(records.get(0), Pipeline.untagged(file)),
                configured(new ReplaceText<SourceRecord>(), "find", "12", "with", "#"));

        assertThat(logged)
                .satisfiesExactly(
                        first -> assertThat(first).contains("on.binary=text"),
                        second -> assertThat(second).contains("has a NUL"));
    }

    @Test
    void nothingWaitsWhereOneRecordDecides() throws IOException {
        List<SourceRecord> file = split("a\n<\nb\n>\na\n", BLOCKS);
        file = through(file, configured(new DropLines<SourceRecord>(), "from", "<", "until", ">", "on.wait", "fail"));
        file = through(file, configured(new Splice<SourceRecord>(), "find", "a", "insert", "x", "on.wait", "fail"));
        file = through(file, configured(new DropLines<SourceRecord>(), "lines", "1", "on.wait", "fail"));
        List<SourceRecord> longLine = through(
                split("head\n" + "a".repeat(1_200_000) + "\n", LINES),
                configured(new DropLines<SourceRecord>(), "lines", "1", "on.wait", "fail"));

        assertThat(values(file)).containsExactly("x\na\n");
        assertThat(assembleText(longLine)).hasSize(1_200_001);
        assertThat(logged).isEmpty();
    }

    @Test
    void aStringTakesAMaskThatTheFilesCharsetLacks() throws IOException {
        List<SourceRecord> masked = through(
                latin("é 1234\n", LINES), configured(new ReplaceText<SourceRecord>(), "find", "\\d", "with", "█"));

        assertThat(values(masked)).containsExactly("é ████");
        assertThat(assemble(masked, toUtf8())).asString(UTF_8).isEqualTo("é ████\n");
        assertThat(logged).isEmpty();
    }

    @Test
    void inBytesThatMaskWaitsAndTheOutputsCharsetDecides() throws IOException {
        List<SourceRecord> waiting = through(
                latin("é 1234\n", new SplitPlan.RecordOptions(false, true, false, 0)),
                configured(new ReplaceText<SourceRecord>(), "find", "\\d", "with", "█"));

        assertThat(assemble(waiting, toUtf8())).asString(UTF_8).isEqualTo("é ████\n");
        assertThat(logged).singleElement().asString().contains("value.format=string");
    }

    @Test
    void aMaskLeavesNoMatchInTheRawBytes() throws IOException {
        byte[] file = {'1', '2', '3', '4', -1, '\n'};
        SourceRecord masked = through(
                        split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of()),
                        configured(new ReplaceText<SourceRecord>(), "find", "\\d", "with", "#", "on.wait", "fail"))
                .get(0);

        assertThat(ConnectRecords.read(masked).bytes()).containsExactly('#', '#', '#', '#', -1);
    }

    @Test
    void aFixedLengthRecordThatChangesItsLengthIsWarnedOf() throws IOException {
        byte[] file = "aabbaabb".getBytes(UTF_8);
        List<SourceRecord> records =
                split(file, Pipeline.plan(file, UTF_8, SeparatorRule.parse("fixed:4"), LINES), List.of());

        through(records, configured(new ReplaceText<SourceRecord>(), "find", "aa", "with", "cc"));
        assertThat(logged).isEmpty();
        through(records, configured(new ReplaceText<SourceRecord>(), "find", "aa", "with", "c"));
        assertThat(logged).singleElement().asString().contains("'in/a.txt', line 1", "fixed length");
    }

    private static Conversion toUtf8() {
        return new Conversion(null, UTF_8, Conversion.Presence.ORIGINAL, Conversion.Presence.ORIGINAL);
    }

    private static List<SourceRecord> latin(String text, SplitPlan.RecordOptions options) throws IOException {
        byte[] file = text.getBytes(ISO_8859_1);
        return split(file, Pipeline.plan(file, ISO_8859_1, SeparatorRule.AUTO, options), List.of());
    }
}
