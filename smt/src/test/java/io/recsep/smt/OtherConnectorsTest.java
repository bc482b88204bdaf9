package io.recsep.smt;

import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static io.recsep.smt.Pipeline.untagged;
import static io.recsep.smt.Pipeline.values;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.Destination;
import io.recsep.ReadOptions;
import io.recsep.Text;
import io.recsep.TextException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;

/** The transforms on values without recsep's headers, and before sinks that know none. */
class OtherConnectorsTest {
    private static final List<String> TOKENS =
            List.of("a", "b", "c", "é", "😀", "\n", "\r\n", "\r", "\u0085", "\u2028");

    /** Only that. A replacement is left out, since it sees the value whole. */
    @Property(tries = 3000, seed = "6", shrinking = ShrinkingMode.OFF)
    void aValueOfSeveralLinesIsEditedAsTheLibraryEditsAFile(@ForAll Random random) throws IOException {
        String text = Stream.generate(() -> Sample.pick(random, TOKENS))
                        .limit(random.nextInt(12))
                        .collect(Collectors.joining("", "a\r\n", ""))
                + Sample.pick(random, TOKENS);
        Change change = Change.any(random, "é");
        Assume.that(!change.transform().equals("ReplaceText"));
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        try {
            Text.of(
                            new ByteArrayInputStream(text.getBytes(UTF_8)),
                            "value",
                            ReadOptions.defaults().charset(UTF_8))
                    .apply(change.edit(), Destination.stream(expected));
        } catch (TextException e) {
            assertThatThrownBy(() -> change.<SourceRecord>create().apply(untagged(text)))
                    .isInstanceOf(DataException.class);
            return;
        }

        assertThat(change.<SourceRecord>create().apply(untagged(text)).value())
                .as("%s", change)
                .isEqualTo(expected.toString(UTF_8));
        assertThat(change.<SourceRecord>create()
                        .apply(untagged(text.getBytes(UTF_8)))
                        .value())
                .as("%s", change)
                .isEqualTo(expected.toByteArray());
    }

    @Test
    void aReplacementSeesTheValueWholeAndWritesItsLineBreaksAsGiven() {
        assertThat(edited("a\nb\n", configured(new ReplaceText<SourceRecord>(), "find", "a\\nb", "with", "x\\r\\ny")))
                .isEqualTo("x\r\ny\n");
    }

    @Test
    void hasEndingLooksAtEachLineOfAValue() {
        List<Boolean> answers = Stream.of("a\r\nb", "a\nb", "a")
                .map(text -> configured(new HasEnding<SourceRecord>(), "recsep", "crlf")
                        .test(untagged(text)))
                .toList();

        assertThat(answers).containsExactly(true, false, false);
    }

    /** Loud. */
    @Test
    void bytesThatAreNotUtf8TextAreLeftAlone() {
        List<String> logged = Logged.fromNow();
        byte[] wide = "a\r\nb".getBytes(UTF_16LE);

        assertThat(edited(wide, configured(new SetEnding<SourceRecord>(), "recsep", "lf")))
                .isSameAs(wide);
        assertThat(logged).singleElement().asString().contains("has a NUL");
    }

    @Test
    void removeLeavesNoEmptyRecordButKeepsAnEmptyLine() throws IOException {
        Transformation<SourceRecord> comments =
                configured(new DropLines<SourceRecord>(), "find", "^#", "remove", "true");

        assertThat(values(through(split("a\n# b\n\n# c", LINES), comments))).containsExactly("a", "");
        assertThat(values(through(List.of(untagged("#a\n#b"), untagged("#a\nb"), untagged("")), comments)))
                .containsExactly("b", "");
    }

    @Test
    void invertKeepsOnlyTheChosenLines() {
        assertThat(edited("a\nb\r\nc", configured(new DropLines<SourceRecord>(), "find", "b", "invert", "true")))
                .isEqualTo("b\r\n");
        assertThat(edited("a\nb\nc\nd", configured(new DropLines<SourceRecord>(), "lines", "2-3", "invert", "true")))
                .isEqualTo("b\nc\n");
        assertThat(edited(
                        "a\nb\nc\nd",
                        configured(new DropLines<SourceRecord>(), "from", "b", "until", "c", "invert", "true")))
                .isEqualTo("b\nc\n");
    }

    @Test
    void appendEndsEveryValueWithoutATagAndNoUnterminatedLine() throws IOException {
        Transformation<SourceRecord> append =
                configured(new RestoreEnding<SourceRecord>(), "recsep", "crlf", "on.untagged", "append");

        assertThat(values(through(List.of(untagged("a"), untagged(""), untagged("b\nc")), append)))
                .containsExactly("a\r\n", "\r\n", "b\nc\r\n");
        assertThat(edited(new byte[] {'a'}, append)).isEqualTo(new byte[] {'a', '\r', '\n'});
        assertThat(values(through(split("a\nb", LINES), append))).containsExactly("a\r\n", "b");
        assertThat(edited("a", configured(new RestoreEnding<SourceRecord>(), "recsep", "crlf")))
                .isEqualTo("a");
    }

    private static Object edited(Object value, Transformation<SourceRecord> transform) {
        return transform.apply(untagged(value)).value();
    }
}
