package io.recsep.connect.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.lines.SeparatorRule;
import java.util.function.Function;

/** A separator, a tag or a rule is refused, or else reads back from the way it is stored. */
public final class SpellingFuzz {
    private SpellingFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
        String text = new String(data, UTF_8);
        check(text, Separator::parse, separator -> Separator.ofTag(separator.tag()));
        check(text, Separator::ofTag, separator -> Separator.ofTag(separator.tag()));
        check(text, SeparatorRule::parse, rule -> SeparatorRule.parse(rule.format()));
    }

    private static <T> void check(String text, Function<String, T> parser, Function<T, T> again) {
        T parsed;
        try {
            parsed = parser.apply(text);
        } catch (IllegalArgumentException e) {
            return;
        }
        if (!again.apply(parsed).equals(parsed)) {
            throw new AssertionError(parsed + " reads back as " + again.apply(parsed));
        }
    }
}
