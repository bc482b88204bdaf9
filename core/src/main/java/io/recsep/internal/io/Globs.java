package io.recsep.internal.io;

import io.recsep.internal.util.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Matches relative paths, written with slashes, against globs. A glob without a slash is matched with the last name,
 * and a name matches in either Unicode form, as in {@link NamePattern}. The JDK's matcher will not do: it needs a Path,
 * which the POSIX locale cannot make of every name, and its double star before a slash needs at least one folder.
 */
public record Globs(List<String> texts, List<NamePattern> patterns) {
    /** Throws {@link IllegalArgumentException} for a malformed glob. */
    public Globs(List<String> globs) {
        this(
                List.copyOf(globs),
                globs.stream().map(glob -> NamePattern.of(glob, Globs::compile)).toList());
    }

    /**
     * Splits a list at the commas that are neither escaped nor inside braces or brackets. Each glob loses the spaces
     * around it and a slash at its end.
     */
    public static List<String> split(String list) {
        List<String> globs = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at < list.length(); at += list.charAt(at) == '\\' ? 2 : 1) {
            char next = list.charAt(at);
            depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
            if (next == ',' && depth <= 0) {
                globs.add(list.substring(start, at));
                start = at + 1;
            }
        }
        globs.add(list.substring(start));
        return globs.stream()
                .map(glob -> glob.strip().replaceFirst("/$", ""))
                .filter(glob -> !glob.isEmpty())
                .toList();
    }

    public boolean isEmpty() {
        return patterns.isEmpty();
    }

    public boolean matches(String relativePath) {
        for (NamePattern pattern : patterns) {
            if (pattern.matches(relativePath)) {
                return true;
            }
        }
        return false;
    }

    public Globs ignoringCase() {
        return new Globs(texts, patterns.stream().map(NamePattern::ignoringCase).toList());
    }

    private static Pattern compile(String glob) {
        StringBuilder regex = new StringBuilder(glob.contains("/") ? "" : "(?:.*/)?");
        int braces = 0;
        int at = glob.startsWith("./") ? 2 : glob.startsWith("/") ? 1 : 0;
        while (at < glob.length()) {
            int next = glob.codePointAt(at);
            at += Character.charCount(next);
            if (next == '*' && glob.startsWith("*/", at)) {
                regex.append("(?:.*/)?");
                at += 2;
            } else if (next == '*' && glob.startsWith("*", at)) {
                regex.append(".*");
                at++;
            } else if (next == '*' || next == '?') {
                regex.append(next == '*' ? "[^/]*" : "[^/]");
            } else if (next == '[') {
                at = appendClass(glob, at, regex);
            } else if (next == '{') {
                regex.append("(?:");
                braces++;
            } else if (braces > 0 && (next == ',' || next == '}')) {
                regex.append(next == ',' ? '|' : ')');
                braces -= next == '}' ? 1 : 0;
            } else if (next == '\\' && at < glob.length()) {
                regex.append(literal(glob.codePointAt(at)));
                at = glob.offsetByCodePoints(at, 1);
            } else {
                regex.append(literal(next));
            }
        }
        try {
            return Pattern.compile(regex.toString(), Pattern.DOTALL);
        } catch (PatternSyntaxException e) {
            throw malformed(glob);
        }
    }

    /** Returns the index after the closing bracket. */
    private static int appendClass(String glob, int from, StringBuilder regex) {
        boolean negated = glob.startsWith("!", from) || glob.startsWith("^", from);
        int first = negated ? from + 1 : from;
        int end = glob.indexOf(']', first + 1);
        if (end < 0) {
            throw malformed(glob);
        }
        regex.append(negated ? "(?!/)[^" : "(?!/)[");
        glob.substring(first, end).codePoints().forEach(point -> regex.append(point == '-' ? "-" : literal(point)));
        regex.append(']');
        return end + 1;
    }

    private static String literal(int codePoint) {
        return "\\x{" + Integer.toHexString(codePoint) + "}";
    }

    private static IllegalArgumentException malformed(String glob) {
        return new IllegalArgumentException(
                Printable.quoted(glob) + " is not a glob: check its [ ] and { }, or put \\ before one that is meant");
    }
}
