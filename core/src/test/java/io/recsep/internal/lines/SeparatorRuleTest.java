package io.recsep.internal.lines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.recsep.Separator;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeparatorRuleTest {
    @Test
    void eachPartKeepsTheOthers() {
        SeparatorRule lf = SeparatorRule.parse("lf");
        SeparatorRule all = new SeparatorRule(lf.kind(), lf.separators(), 0, "'", "?", "^a");
        assertThat(lf.withQuote("'").withEscape("?").withRecordStart("^a")).isEqualTo(all);
        assertThat(lf.withRecordStart("^a").withEscape("?").withQuote("'")).isEqualTo(all);
        assertThat(lf.withOptionsOf(all)).isEqualTo(all);
        assertThat(all.format()).isEqualTo("lf");
    }

    @Test
    void senselessCombinationsAreRefused() {
        SeparatorRule fixed = SeparatorRule.parse("fixed:80");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fixed.withEscape("\\"))
                .withMessage("lines of a fixed length cannot have an escape character");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fixed.withRecordStart("^1"))
                .withMessage("records of a fixed length cannot have a start pattern");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SeparatorRule.parse("?!").withEscape("?"))
                .withMessage("the escape character is part of a separator");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SeparatorRule.AUTO.withEscape("\\\\"))
                .withMessageContaining("give one character");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SeparatorRule.AUTO.withRecordStart("^["))
                .withMessageContaining("is not a regex");
    }

    @Test
    void onlyRulesThatTheFirstReleaseKnewAllowBlocks() {
        assertThat(List.of("auto", "~", "runs", "fixed:9"))
                .map(SeparatorRule::parse)
                .allMatch(SeparatorRule::allowsBlocks);
        assertThat(SeparatorRule.AUTO.withQuote("\"").allowsBlocks()).isTrue();
        assertThat(List.of(
                        SeparatorRule.AUTO.withEscape("\\"),
                        SeparatorRule.AUTO.withRecordStart("^a"),
                        SeparatorRule.parse("edi"),
                        SeparatorRule.parse("\\edi:~"),
                        SeparatorRule.parse("fixed:9+crlf")))
                .noneMatch(SeparatorRule::allowsBlocks);
    }

    @Test
    void wordsNearEdiAreStillLiteralsAndSoIsAStoredEdi() {
        for (String word : List.of("die", "eds", "ed", "edit", "edi:~")) {
            assertThat(SeparatorRule.parse(word).separators()).containsExactly(Separator.of(word));
        }
        SeparatorRule literal = SeparatorRule.of(List.of(Separator.of("edi")));
        assertThat(SeparatorRule.parseStored("edi")).isEqualTo(literal);
        assertThat(SeparatorRule.parse(literal.format())).isEqualTo(literal);
        assertThat(SeparatorRule.parse(" EDI ").kind()).isEqualTo(SeparatorRule.RuleType.EDI);
    }
}
