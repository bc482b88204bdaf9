package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.lines.SeparatorRule;
import java.util.List;
import java.util.regex.Pattern;

/** Turns the text that a user gives as a new line into lines. It may hold line breaks or end in an ending. */
public final class InsertedLines {
    private static final List<Separator> BREAKS = List.of(Separator.CRCRLF, Separator.CRLF, Separator.LF, Separator.CR);
    private static final Pattern BREAK = Pattern.compile("\r{0,2}\n|\r");

    private InsertedLines() {}

    /** False for a separator such as ~, in whose files a newline in new text is data and does not start a line. */
    static boolean isLineBreak(Separator ending) {
        return BREAKS.contains(ending)
                || ending.equals(Separator.NEL)
                || ending.equals(Separator.LS)
                || ending.equals(Separator.PS);
    }

    /** Like {@link #split}, for when the file's rule is not known and only the line's ending is. */
    static List<String> splitByEnding(String text, Separator ending) {
        if (isLineBreak(ending)) {
            return split(text, SeparatorRule.AUTO, ending);
        }
        return List.of(withoutEnding(text, List.of(), ending));
    }

    /**
     * Removes a trailing ending from the text, so that it is not doubled. Then splits the text at line breaks, if under
     * this rule a line cannot contain one.
     */
    public static List<String> split(String text, SeparatorRule rule, Separator ending) {
        List<Separator> endings = switch (rule.kind()) {
            case LIST, FIXED -> rule.separators();
            default -> BREAKS;
        };
        String line = withoutEnding(text, endings, ending);
        boolean breaksEndLines = switch (rule.kind()) {
            case AUTO, UNICODE, RUNS -> rule.quote().isEmpty();
            default -> false;
        };
        if (breaksEndLines && (line.indexOf('\n') >= 0 || line.indexOf('\r') >= 0)) {
            return List.of(BREAK.split(line, -1));
        }
        return List.of(line);
    }

    private static String withoutEnding(String text, List<Separator> endings, Separator own) {
        int longest = text.endsWith(own.text()) ? own.text().length() : 0;
        for (Separator ending : endings) {
            if (text.endsWith(ending.text())) {
                longest = Math.max(longest, ending.text().length());
            }
        }
        return text.substring(0, text.length() - longest);
    }
}
