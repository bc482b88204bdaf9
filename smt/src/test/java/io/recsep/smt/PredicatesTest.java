package io.recsep.smt;

import static io.recsep.smt.Pipeline.BLOCKS;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.split;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.record.SplitPlan;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.junit.jupiter.api.Test;

/** HasEnding and LineMatches on lines, blocks, parts and markers. */
class PredicatesTest {
    private static final String TEXT = "a\r\nb\nc";

    @Test
    void hasEndingTakesASeparatorNoneOrAList() throws IOException {
        assertThat(answers(new HasEnding<>(), "recsep", "dos", split(TEXT, LINES)))
                .containsExactly(true, false, false);
        assertThat(answers(new HasEnding<>(), "recsep", "lf,none", split(TEXT, LINES)))
                .containsExactly(false, true, true);
    }

    @Test
    void aBlockIsTestedByItsLines() throws IOException {
        assertThat(answers(new HasEnding<>(), "recsep", "lf", split(TEXT, BLOCKS)))
                .containsExactly(true);
        assertThat(answers(new HasEnding<>(), "recsep", "cr", split(TEXT, BLOCKS)))
                .containsExactly(false);
        assertThat(answers(new LineMatches<>(), "find", "^b$", split(TEXT, BLOCKS)))
                .containsExactly(true);
        assertThat(answers(new LineMatches<>(), "find", "b\\sc", split(TEXT, BLOCKS)))
                .containsExactly(false);
    }

    @Test
    void neitherHoldsForAnEndMarkerSoAFilterKeepsIt() throws IOException {
        List<SourceRecord> records = split("\nb", new SplitPlan.RecordOptions(false, true, true, 0));

        assertThat(answers(new LineMatches<>(), "find", "^$", records)).containsExactly(true, false, false);
        assertThat(answers(new HasEnding<>(), "recsep", "none", records)).containsExactly(false, true, false);
    }

    @Test
    void aLineInPartsIsTestedWhole() throws IOException {
        String line = "a".repeat(1_200_000);
        List<SourceRecord> records = split(line + "\r\n" + line + "z\r\n" + line + "\n", LINES);

        records = Pipeline.through(
                records,
                Pipeline.configured(new DropLines<SourceRecord>(), "find", "a")::apply,
                Pipeline.configured(new HasEnding<SourceRecord>(), "recsep", "crlf"),
                true);
        assertThat(Pipeline.assembleText(records).equals(line + "\r\n" + line + "z\r\n"))
                .isTrue();
    }

    private static List<Boolean> answers(
            Predicate<SinkRecord> predicate, String name, String value, List<SourceRecord> records) {
        predicate.configure(Pipeline.settings(name, value));
        return records.stream()
                .map(Pipeline.Wire.JSON::carry)
                .map(predicate::test)
                .toList();
    }
}
