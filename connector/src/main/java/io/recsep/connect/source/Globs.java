package io.recsep.connect.source;

import io.recsep.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Comma-separated globs on a path with {@code /}. One without a slash is matched against the name, at any depth. The
 * JDK's own matcher needs a Path, which cannot hold every name in every locale.
 */
final class Globs {
    private final List<Pattern> onName = new ArrayList<>();
    private final List<Pattern> onPath = new ArrayList<>();

    private Globs() {}

    static Globs parse(String text) {
        Globs globs = new Globs();
        int depth = 0;
        int start = 0;
        for (int at = 0; at <= text.length(); at++) {
            char next = at < text.length() ? text.charAt(at) : ',';
            boolean escaped = at > 0 && at < text.length() && text.charAt(at - 1) == '\\';
            depth += escaped ? 0 : next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
            if (next == ',' && !escaped && (depth <= 0 || at == text.length())) {
                globs.add(text.substring(start, at).strip());
                start = at + 1;
            }
        }
        return globs;
    }

    boolean isEmpty() {
        return onName.isEmpty() && onPath.isEmpty();
    }

    boolean match(String path, String name) {
        return onName.stream().anyMatch(glob -> glob.matcher(name).matches())
                || onPath.stream().anyMatch(glob -> glob.matcher(path).matches());
    }

    private void add(String written) {
        String glob = written.replaceFirst("/$", "");
        if (glob.isEmpty()) {
            return;
        }
        try {
            Pattern pattern = Pattern.compile(regex(glob.replaceFirst("^\\.?/", "")), Pattern.DOTALL);
            (glob.contains("/") ? onPath : onName).add(pattern);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    Printable.quoted(written) + " is not a glob: check its brackets and braces", e);
        }
    }

    private static String regex(String glob) {
        StringBuilder regex = new StringBuilder();
        int braces = 0;
        boolean inClass = false;
        for (int at = 0; at < glob.length(); ) {
            int next = glob.codePointAt(at);
            int width = Character.charCount(next);
            if (next == '\\' && at + 1 < glob.length()) {
                width += Character.charCount(glob.codePointAt(at + 1));
                regex.append(literal(glob.codePointAt(at + 1)));
            } else if (inClass) {
                inClass = next != ']';
                boolean negates = (next == '!' || next == '^') && glob.charAt(at - 1) == '[';
                regex.append(negates ? "^" : next == ']' || next == '-' ? Character.toString(next) : literal(next));
            } else if (glob.startsWith("**", at)) {
                width = glob.startsWith("**/", at) ? 3 : 2;
                regex.append(width == 3 ? "(?:.*/)?" : ".*");
            } else {
                inClass = next == '[';
                braces += next == '{' ? 1 : next == '}' ? -1 : 0;
                regex.append(
                        switch (next) {
                            case '*' -> "[^/]*";
                            case '?' -> "[^/]";
                            case '[' -> "[";
                            case '{' -> "(?:";
                            case '}' -> ")";
                            case ',' -> braces > 0 ? "|" : ",";
                            default -> literal(next);
                        });
            }
            at += width;
        }
        return regex.toString();
    }

    private static String literal(int point) {
        return "\\x{" + Integer.toHexString(point) + "}";
    }
}
