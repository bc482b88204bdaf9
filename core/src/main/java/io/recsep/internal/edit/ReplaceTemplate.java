package io.recsep.internal.edit;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A parsed replacement string: literal text, references to groups such as $1, and line breaks. */
public final class ReplaceTemplate {
    /** Where a replacement is written. */
    interface Output {
        /** Copies a range of the searched text. Both indexes are -1 for a group that did not match. */
        void copy(int from, int to) throws IOException;

        void append(String text) throws IOException;

        /** Starts a new line. The argument is the break as the user wrote it: LF or CRLF. */
        void lineBreak(String written) throws IOException;
    }

    private interface Part {
        void expand(Matcher match, Output target) throws IOException;
    }

    private static final Pattern TOKEN =
            Pattern.compile("\\$\\{([^}]*)}|\\$([0-9]+)|\\\\([0-9])|\\\\(.?)|(.)", Pattern.DOTALL);
    private static final Pattern BREAK = Pattern.compile("\r?\n");

    private final String source;
    private final List<Part> parts = new ArrayList<>();
    private boolean breaksLines;

    private ReplaceTemplate(String source) {
        this.source = source;
    }

    /** Throws {@link IllegalArgumentException} for an unknown escape, or a group that the regex does not have. */
    public static ReplaceTemplate parse(String source, Regex regex) {
        // Java 17 can check a group's name only on a match. An empty first alternative always gives one.
        Matcher groups = Pattern.compile("|" + regex.source()).matcher("");
        groups.find();
        ReplaceTemplate template = new ReplaceTemplate(source);
        StringBuilder text = new StringBuilder();
        Matcher token = TOKEN.matcher(source);
        while (token.find()) {
            if (token.group(5) != null) {
                text.append(token.group(5));
            } else if (token.group(4) != null) {
                text.append(template.unescape(token.group(4)));
            } else {
                template.addText(text.toString());
                text.setLength(0);
                if (token.group(2) != null) {
                    text.append(template.addLongestNumber(token.group(2), groups));
                } else {
                    template.addGroup(token.group(1) != null ? token.group(1) : token.group(3), groups);
                }
            }
        }
        template.addText(text.toString());
        return template;
    }

    /** A replacement in which no character is special. A line break in it is still written as the line's ending. */
    public static ReplaceTemplate literal(String text) {
        ReplaceTemplate template = new ReplaceTemplate(Matcher.quoteReplacement(text));
        template.addText(text);
        return template;
    }

    /** Throws {@link IllegalArgumentException} for an unknown escape, or else returns its argument. */
    public static String checkEscapes(String source) {
        Matcher token = TOKEN.matcher(source);
        while (token.find()) {
            if (token.group(4) != null) {
                new ReplaceTemplate(source).unescape(token.group(4));
            }
        }
        return source;
    }

    String source() {
        return source;
    }

    /** Tells whether a replacement can turn one line into several. */
    boolean breaksLines() {
        return breaksLines;
    }

    void expand(Matcher match, Output target) throws IOException {
        for (Part part : parts) {
            part.expand(match, target);
        }
    }

    private String unescape(String escaped) {
        int simple = escaped.isEmpty() ? -1 : "nrt".indexOf(escaped);
        if (simple >= 0) {
            return String.valueOf("\n\r\t".charAt(simple));
        } else if (escaped.isEmpty() || Character.isLetter(escaped.codePointAt(0))) {
            throw new IllegalArgumentException(
                    "the replacement %s has an unknown escape; the escapes are \\n \\r \\t \\$, and \\\\ for a backslash"
                            .formatted(Printable.quoted(source)));
        }
        return escaped;
    }

    private void addText(String text) {
        Matcher lineBreak = BREAK.matcher(text);
        int from = 0;
        while (lineBreak.find()) {
            addPlain(text.substring(from, lineBreak.start()));
            String written = lineBreak.group();
            parts.add((match, target) -> target.lineBreak(written));
            breaksLines = true;
            from = lineBreak.end();
        }
        addPlain(text.substring(from));
    }

    private void addPlain(String text) {
        if (!text.isEmpty()) {
            parts.add((match, target) -> target.append(text));
        }
    }

    /** As in Java, $12 is group 1 and then the text 2, unless there are 12 groups. Returns the leftover digits. */
    private String addLongestNumber(String digits, Matcher groups) {
        int used = 1;
        while (used < Math.min(digits.length(), 9)
                && Integer.parseInt(digits, 0, used + 1, 10) <= groups.groupCount()) {
            used++;
        }
        addGroup(digits.substring(0, used), groups);
        return digits.substring(used);
    }

    private void addGroup(String name, Matcher groups) {
        try {
            if (name.matches("[0-9]+")) {
                int number = Integer.parseInt(name);
                groups.start(number);
                parts.add((match, target) -> target.copy(match.start(number), match.end(number)));
            } else {
                groups.start(name);
                parts.add((match, target) -> target.copy(match.start(name), match.end(name)));
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException(
                    "the replacement %s names group %s, which the regex does not have; write \\$ for a dollar sign"
                            .formatted(Printable.quoted(source), Printable.of(name)));
        }
    }
}
