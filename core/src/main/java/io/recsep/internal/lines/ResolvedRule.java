package io.recsep.internal.lines;

import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file's head makes of the rules {@code edi} and {@code fixed:N}.
 *
 * @param rule the rule to scan the file with
 * @param certain false if the file is so short that more bytes could give another rule
 * @param doubts what the user must be told
 * @param whyEndingsMustStay why giving the records other endings would damage the file, or null
 */
public record ResolvedRule(
        SeparatorRule rule,
        boolean certain,
        List<Warning> doubts,
        @Nullable String whyEndingsMustStay) {
    static final int HEAD_BYTES = 64 * 1024;

    /** A rule that is taken as it is. */
    public static ResolvedRule of(SeparatorRule rule, boolean certain) {
        return new ResolvedRule(rule, certain, List.of(), null);
    }

    /** How many of a file's first bytes {@link #from} needs, which is 0 for a rule that they cannot change. */
    public static int headBytes(SeparatorRule rule) {
        if (!rule.separators().isEmpty()) {
            return 0;
        }
        return switch (rule.kind()) {
            case EDI -> HEAD_BYTES;
            case FIXED -> FixedResolver.headBytes(rule.length());
            default -> 0;
        };
    }

    /** Resolves the rule from the {@link #headBytes} bytes after any BOM, or from all that the file has. */
    public static ResolvedRule from(byte[] head, Encoding encoding, SeparatorRule rule) throws IOException {
        boolean wholeFile = head.length < headBytes(rule);
        return rule.kind() == SeparatorRule.RuleType.EDI
                ? EdiResolver.resolve(head, encoding, rule)
                : new FixedResolver(head, wholeFile, encoding, rule).resolve();
    }

    ResolvedRule withDoubt(String message) {
        return new ResolvedRule(
                rule, certain, List.of(new Warning(Warning.Kind.POSSIBLY_DATA, message)), whyEndingsMustStay);
    }

    ResolvedRule keepingEndings(String reason) {
        return new ResolvedRule(rule, certain, withDoubt(reason).doubts, reason);
    }
}
