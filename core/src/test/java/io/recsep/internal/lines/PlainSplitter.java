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
    private PlainSplitter() {}

    /** Each record's text and ending. */
    static List<List<String>> split(String text, SeparatorRule rule, boolean nelIsBreak) {
        List<List<String>> lines = lines(text, rule, regex(rule, nelIsBreak));
        return rule.recordStart().isEmpty() ? lines : group(lines, rule.recordStart());
    }

    /** Joins each line in which the regex is not found to the one before it. */
    static List<List<String>> group(List<List<String>> lines, String recordStart) {
        Pattern start = Pattern.compile(recordStart, Pattern.UNIX_LINES);
        List<List<String>> records = new ArrayList<>();
        for (List<String> line : lines) {
            if (records.isEmpty() || start.matcher(line.get(0)).find()) {
                records.add(line);
            } else {
                List<String> before = records.remove(records.size() - 1);
                records.add(List.of(before.get(0) + before.get(1) + line.get(0), line.get(1)));
            }
        }
        return records;
    }

    private static List<List<String>> lines(String text, SeparatorRule rule, String endings) {
        Matcher ending = Pattern.compile(endings).matcher(text);
        String crlf = Pattern.matches(endings, "\r\n") ? "\r\n|" : "";
        String escaped = rule.escape().equals("\\") ? "\\\\(?s:" + crlf + ".|\\z)" : "(?!)";
        Matcher escape = Pattern.compile(escaped).matcher(text);
        Matcher cell = Pattern.compile("\"(?>" + escaped + "|[^\"]|\"\")*+\"(?= *+(?:[,;\t|\r\n]|\\z|" + endings + "))")
                .matcher(text);
        List<List<String>> lines = new ArrayList<>();
        boolean cellMayStart = true;
        int start = 0;
        int at = 0;
        while (at < text.length()) {
            if (ending.region(at, text.length()).lookingAt()) {
                lines.add(List.of(text.substring(start, at), ending.group()));
                at = ending.end();
                start = at;
                cellMayStart = true;
            } else if (escape.region(at, text.length()).lookingAt()) {
                at = escape.end();
                cellMayStart = false;
            } else if (!rule.quote().isEmpty()
                    && cellMayStart
                    && cell.region(at, text.length()).lookingAt()) {
                at = cell.end();
                cellMayStart = false;
            } else {
                char next = text.charAt(at++);
                cellMayStart = ",;\t|".indexOf(next) >= 0 || (cellMayStart && next == ' ');
            }
        }
        if (start < text.length()) {
            lines.add(List.of(text.substring(start), ""));
        }
        return lines;
    }

    private static String regex(SeparatorRule rule, boolean nelIsBreak) {
        String lineBreak = "(?>\r\r\n|\r\n|\n|\r" + (nelIsBreak ? "|\u0085)" : ")");
        return switch (rule.kind()) {
            case AUTO -> lineBreak;
            case UNICODE -> lineBreak + "|[\f\013\u0085\u2028\u2029]";
            case RUNS -> lineBreak + "+";
            case PARAGRAPH -> lineBreak + "{2,}|" + lineBreak + "\\z";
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
