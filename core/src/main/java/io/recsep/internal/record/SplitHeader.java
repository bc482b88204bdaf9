package io.recsep.internal.record;

import io.recsep.Separator;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.util.Printable;

/**
 * {@code recsep.split}: as much of the source's rule as an edit needs to write new lines as the library does. That is
 * the rule itself, or a list's first separator; its escape character; and whether a start pattern joins lines.
 */
public final class SplitHeader {
    private static final String LINES = "lines";
    private static final String RECORDS = "records";

    private record Parsed(String text, SeparatorRule rule) {}

    /** Most records have the same header as the one before. */
    private static volatile Parsed latest = new Parsed("", SeparatorRule.AUTO);

    private SplitHeader() {}

    /** The header for a resolved rule. It is empty for a plain {@code auto}, which edits assume. */
    static String format(SeparatorRule rule) {
        String escape = rule.distinctEscape();
        boolean joinsLines = !rule.recordStart().isEmpty();
        if (rule.kind() == SeparatorRule.RuleType.AUTO && escape.isEmpty() && !joinsLines) {
            return "";
        }
        SeparatorRule needed = rule.kind() == SeparatorRule.RuleType.LIST
                ? SeparatorRule.of(rule.separators().subList(0, 1))
                : rule;
        return String.join(
                ":", Separator.of(needed.format()).tag(), Separator.of(escape).tag(), joinsLines ? RECORDS : LINES);
    }

    /** The rule for the edits of a record. It cannot be scanned with, since it lacks the quote and the real pattern. */
    public static SeparatorRule ruleOf(RecordHeaders headers) throws EditFailedException {
        if (headers.split.isEmpty()) {
            return SeparatorRule.AUTO;
        }
        Parsed known = latest;
        if (!known.text.equals(headers.split)) {
            known = new Parsed(headers.split, parse(headers.split));
            latest = known;
        }
        return known.rule;
    }

    private static SeparatorRule parse(String text) throws EditFailedException {
        try {
            String[] fields = text.split(":", -1);
            if (fields.length != 3 || !(fields[2].equals(LINES) || fields[2].equals(RECORDS))) {
                throw new IllegalArgumentException("expected a rule, an escape, and lines or records");
            }
            return SeparatorRule.parseStored(Separator.ofTag(fields[0]).text())
                    .withEscape(Separator.ofTag(fields[1]).text())
                    .withRecordStart(fields[2].equals(RECORDS) ? "^" : "");
        } catch (IllegalArgumentException e) {
            throw new EditFailedException("header recsep.split is wrong: " + Printable.cause(e));
        }
    }
}
