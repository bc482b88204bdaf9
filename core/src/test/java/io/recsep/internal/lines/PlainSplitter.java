package io.recsep.internal.lines;

import static java.util.stream.Collectors.joining;

import io.recsep.Separator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The model that the scanner is tested against: each rule as a regex on a string, sharing no code with it. */
final class PlainSplitter {
    private static final String BREAK = "(?>\r\r\n|\r\n|\n|\r)";

    private PlainSplitter() {}

    /** Each line's text and ending. */
    static List<List<String>> split(String text, SeparatorRule rule) {
        Matcher ending = Pattern.compile(regex(rule)).matcher(text);
        Matcher cell = Pattern.compile("\"(?>[^\"]|\"\")*+\"(?= *+(?:[,;\t|\r\n]|\\z|" + regex(rule) + "))")
                .matcher(text);
        List<List<String>> lines = new ArrayList<>();
        int start = 0;
        int at = 0;
        while (at < text.length()) {
            if (ending.region(at, text.length()).lookingAt()) {
                lines.add(List.of(text.substring(start, at), ending.group()));
                at = ending.end();
                start = at;
            } else if (!rule.quote().isEmpty()
                    && text.substring(start, at).matches("(?s)(.*[,;\t|])? *")
                    && cell.region(at, text.length()).lookingAt()) {
                at = cell.end();
            } else {
                at++;
            }
        }
        if (start < text.length()) {
            lines.add(List.of(text.substring(start), ""));
        }
        return lines;
    }

    private static String regex(SeparatorRule rule) {
        return switch (rule.kind()) {
            case AUTO -> BREAK;
            case UNICODE -> BREAK + "|[\f\013\u0085\u2028\u2029]";
            case RUNS -> "[\r\n]+";
            case PARAGRAPH -> BREAK + "{2,}|" + BREAK + "\\z";
            case LIST ->
                rule.separators().stream()
                        .map(Separator::text)
                        .sorted(Comparator.comparingInt(separator -> -separator.length()))
                        .map(Pattern::quote)
                        .collect(joining("|"));
            default -> throw new IllegalArgumentException(rule.toString());
        };
    }
}
