package io.recsep.internal.regex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardedMatcherTest {
    private static final String[] TOKENS = String.join(
                    " ",
                    "a b a b 1 . ^ $ ( ( ( ) ) ) ) | | () (?: (?= (?! (?<= (?<! (?> (?<n> (?i) (?x) (?x: (?-x)",
                    "? * + ?? *+ {2} {0} {0,2} {2,} [a(] []|] [^]a] [a[b)]] [#] \\1 \\11 \\k<n> \\b \\B \\z \\G",
                    "\\( \\\\ \\Q \\E \\Q1(\\E \\x61 \\x{61} \\u0061 \\0141 \\c( \\pL \\p{L} \\R \\b{g} # #(\n \t ] }")
            .split(" ");

    static Stream<String> loopsThatReadNothing() {
        return Stream.of(
                "(){2000000000}(){2000000000}b",
                "((((){1000}){1000}){1000}){1000}b",
                "^{2000000000}b",
                "^(?<!ab){2000000000}b",
                "(?i){2000000000}b",
                "x{1}{2000000000}b",
                "(y?)\\1{2000000000}b",
                "(?<n>)\\k<n>{2000000000}b",
                "$(?!a){2000000000}\\z(?!)",
                "$(?>\\x41*\\0101*\\uD83D\\uDE00*[]a]*\\p{L}{00,}){2000000000}(?!)",
                "(?x) ( # [ \n ) {2 000 000 000} b",
                "\\Q[\\E|(\\Q\\E){2000000000}b",
                "(|)".repeat(60) + "(?!)",
                "$" + "(a?|b?)".repeat(60) + "(?!)",
                "^?".repeat(60) + "(?!)",
                "(?<=(?<=(?<=(?!).{0,999}).{0,999}).{0,999})");
    }

    @ParameterizedTest
    @MethodSource("loopsThatReadNothing")
    void aLoopThatReadsNoCharacterIsStopped(String regex) {
        GuardedMatcher matcher = new GuardedMatcher(GuardedPattern.compile(regex), 100_000);

        assertThatThrownBy(() -> matcher.occursIn("x".repeat(1000)))
                .isInstanceOf(RunawayRegexException.class)
                .hasMessageContaining("was stopped");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "^\\d{4}-\\d\\d-\\d\\d",
                "(a|b)*c?",
                "(?<=\\s)(\"[^\"]*\"|[^,]*),",
                "\\Q(){9}\\E[(){9}]",
                "(?i)\\b(?:foo|bar)+\\b$"
            })
    void anOrdinaryRegexIsRunAsItWasWritten(String regex) {
        assertThat(StepCounters.addTo(regex)).isEqualTo(regex);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a{2000000000}b{2000000000}", "x|((a{2000}){2000}){2000}"})
    void aRegexWhoseLengthOverflowsIsRefused(String regex) {
        assertThatThrownBy(() -> GuardedPattern.compile(regex))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("more characters than any text has");
    }

    @Test
    void aRegexWithManyOptionalFieldsStillMatchesALongLine() throws IOException {
        assertThat(GuardedPattern.compile("^" + "(\\w*)?,?".repeat(40) + "$")
                        .matcher()
                        .occursIn("a".repeat(1 << 20)))
                .isTrue();
    }

    @Test
    void countingChangesNoMatchAndNoGroup() throws IOException {
        Random random = new Random(14);
        int counted = 0;
        while (counted < 3000) {
            StringBuilder regex = new StringBuilder();
            random.ints(1 + random.nextInt(9), 0, TOKENS.length).forEach(index -> regex.append(TOKENS[index]));
            Pattern plain;
            try {
                plain = Pattern.compile(regex.toString(), Pattern.UNIX_LINES | Pattern.UNICODE_CASE);
            } catch (PatternSyntaxException e) {
                continue;
            }
            GuardedPattern guarded = GuardedPattern.compile(regex.toString());
            counted += guarded.hasCounters() ? 1 : 0;
            for (String text : List.of("", "aab1", "ba A(1(]|\nh#")) {
                assertThat(matches(guarded, text)).as("%s in %s", regex, text).isEqualTo(matches(plain, text));
            }
        }
    }

    /** These two anchors depend on where the last match, or the last repeated item, has ended. */
    @ParameterizedTest
    @ValueSource(
            strings = {"\\b{g}", "\\G", "\\Ga|\\G", ".\\B?\\b{g}", ".(?<=a)?\\b{g}", "().\\1?\\b{g}", ".\\b{g}?\\b{g}"})
    void graphemeBoundariesAndTheLastMatchAreAsInTheJdk(String regex) throws IOException {
        String text = "aba\u0301b\u0301c";

        assertThat(matches(GuardedPattern.compile(regex), text)).isEqualTo(matches(Pattern.compile(regex), text));
    }

    @Test
    void aFailureOfTheJdksMatcherIsExplained() {
        assertThatThrownBy(
                        () -> GuardedPattern.compile("a(?=.)\\b{g}").matcher().occursIn("ab"))
                .isInstanceOf(RunawayRegexException.class)
                .hasMessageContaining("makes Java's matcher fail");
    }

    private static List<Integer> matches(Pattern pattern, String text) {
        List<Integer> bounds = new ArrayList<>();
        for (Matcher match = pattern.matcher(text); match.find(); ) {
            addGroups(match, bounds);
        }
        return bounds;
    }

    private static List<Integer> matches(GuardedPattern pattern, String text) throws IOException {
        List<Integer> bounds = new ArrayList<>();
        GuardedMatcher matcher = pattern.matcher();
        Matcher match = matcher.match();
        matcher.begin(text, 0);
        for (int from = 0; matcher.find(from); from = Math.max(match.end(), match.start() + 1)) {
            addGroups(match, bounds);
        }
        return bounds;
    }

    private static void addGroups(Matcher match, List<Integer> bounds) {
        for (int group = 0; group <= match.groupCount(); group++) {
            bounds.addAll(List.of(match.start(group), match.end(group)));
        }
    }
}
