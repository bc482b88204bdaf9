package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.lines.SeparatorRule.RuleType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the text that a user gives as a line into lines. It may hold line breaks or end in an ending. */
public final class InsertedLines {
    private static final List<Separator> BREAKS = List.of(Separator.CRCRLF, Separator.CRLF, Separator.LF, Separator.CR);
    private static final Pattern BREAK = Pattern.compile("\r{0,2}\n|\r");
    /** Inside a record a lone CR is meant as it is, as between the segments of an HL7 message. */
    private static final Pattern INNER_BREAK = Pattern.compile("\r{0,2}\n");

    private InsertedLines() {}

    /** The ending for new lines in a text that has no ending to go by. */
    public static Separator defaultEnding(SeparatorRule rule) {
        if (!rule.separators().isEmpty()) {
            return rule.separators().get(0);
        }
        return switch (rule.kind()) {
            case FIXED -> Separator.NONE;
            case PARAGRAPH -> Separator.of(System.lineSeparator().repeat(2));
            default -> Separator.platform();
        };
    }

    /** False for a separator such as ~, in whose files a newline in new text is data and does not start a line. */
    public static boolean isLineBreak(Separator ending) {
        return BREAKS.contains(ending)
                || ending.equals(Separator.NEL)
                || ending.equals(Separator.LS)
                || ending.equals(Separator.PS);
    }

    /** The ending without the line breaks, and spaces before them, that may follow an EDI terminator. Empty for LF. */
    public static String terminator(Separator ending) {
        return withoutBreaks(ending.text());
    }

    /** The ending for a new line beside one with this ending. A blank line in an EDI file has no terminator to give. */
    public static Separator withTerminator(Separator ending, SeparatorRule rule) {
        return rule.kind() == RuleType.EDI && terminator(ending).isEmpty()
                ? Separator.of(terminator(defaultEnding(rule)) + ending.text())
                : ending;
    }

    private static String withoutBreaks(String text) {
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
            end--;
        }
        while (end > 0 && end < text.length() && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    /**
     * Splits a new text, whose line breaks stand for the file's. Under a start pattern it is one record, and under
     * {@code edi} both a line break and the terminator end a segment. A trailing ending is not doubled.
     */
    public static List<String> ofNewText(String text, SeparatorRule rule, Separator ending) {
        if (rule.kind() == RuleType.EDI) {
            String terminator = terminator(ending);
            String ends = (terminator.isEmpty() ? "" : Pattern.quote(terminator) + "[\r\n]*|") + "[\r\n]+";
            List<String> segments = splitAt(Pattern.compile(ends), text, rule);
            int last = segments.size() - 1;
            return last > 0 && segments.get(last).isEmpty() ? segments.subList(0, last) : segments;
        }
        boolean breaks = isLineBreak(ending);
        String line = withoutEnding(text, breaks ? BREAKS : List.of(), ending, rule);
        if (!rule.recordStart().isEmpty()) {
            return List.of(withInnerBreaks(line, rule, ending));
        }
        return breaks ? splitAt(BREAK, line, rule) : List.of(line);
    }

    /**
     * Splits a text that may have been read from the file. So it removes a trailing ending, and splits at line breaks,
     * only if under this rule no line can hold them.
     */
    public static List<String> ofLine(String text, SeparatorRule rule, Separator ending) {
        if (!rule.recordStart().isEmpty()) {
            return List.of(text);
        } else if (rule.kind() == RuleType.EDI) { // a segment may be wrapped, but never holds the terminator
            String terminator = terminator(ending);
            String bare = withoutBreaks(text);
            int end = bare.length() - terminator.length();
            return List.of(bare.endsWith(terminator) && !isEscaped(text, end, rule) ? text.substring(0, end) : text);
        }
        List<Separator> endings = switch (rule.kind()) {
            case LIST, FIXED -> rule.separators();
            default -> BREAKS;
        };
        String line = withoutEnding(text, endings, ending, rule);
        boolean breaksEndLines = switch (rule.kind()) {
            case AUTO, UNICODE, RUNS -> rule.quote().isEmpty();
            default -> false;
        };
        return breaksEndLines && (line.indexOf('\n') >= 0 || line.indexOf('\r') >= 0)
                ? splitAt(BREAK, line, rule)
                : List.of(line);
    }

    /** Writes each LF or CRLF inside a record of several lines as this ending, if that is a line break. */
    public static String withInnerBreaks(String record, SeparatorRule rule, Separator ending) {
        return isLineBreak(ending) ? String.join(ending.text(), splitAt(INNER_BREAK, record, rule)) : record;
    }

    private static List<String> splitAt(Pattern ends, String text, SeparatorRule rule) {
        List<String> lines = new ArrayList<>();
        int from = 0;
        for (Matcher end = ends.matcher(text); end.find(); ) {
            if (!isEscaped(text, end.start(), rule)) {
                lines.add(text.substring(from, end.start()));
                from = end.end();
            }
        }
        lines.add(text.substring(from));
        return lines;
    }

    private static String withoutEnding(String text, List<Separator> endings, Separator own, SeparatorRule rule) {
        int longest = text.endsWith(own.text()) ? own.text().length() : 0;
        for (Separator ending : endings) {
            if (text.endsWith(ending.text())) {
                longest = Math.max(longest, ending.text().length());
            }
        }
        int end = text.length() - longest;
        return isEscaped(text, end, rule) ? text : text.substring(0, end);
    }

    private static boolean isEscaped(String text, int index, SeparatorRule rule) {
        if (rule.distinctEscape().isEmpty()) {
            return false;
        }
        int start = index;
        while (start > 0 && text.charAt(start - 1) == rule.escape().charAt(0)) {
            start--;
        }
        return (index - start) % 2 == 1;
    }
}
