package io.recsep.connect.sink.internal;

import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses {@code output.file.template}, and expands it for a topic and a key. */
record PathTemplate(String template) {
    private static final Pattern VARIABLE = Pattern.compile("\\.\\$\\{ext}|\\$\\{(?:path|topic|dir|name|stem|ext)}");

    static PathTemplate parse(String text) {
        String template = text.strip();
        String shown = Printable.quoted(template);
        if (VARIABLE.matcher(template).replaceAll("x").contains("${")) {
            throw new IllegalArgumentException(shown
                    + " has an unknown variable; they are ${path}, ${topic}, ${dir}, ${name}, ${stem} and ${ext}");
        }
        if (!template.matches("(?s).*\\$\\{(path|name|stem)}.*")) {
            throw new IllegalArgumentException(
                    shown + " has none of ${path}, ${name} and ${stem}, so each file would replace the one before");
        }
        if (template.startsWith("/")
                || template.endsWith("/")
                || template.indexOf(0) >= 0
                || Arrays.asList(template.split("/", -1)).contains("..")) {
            throw new IllegalArgumentException(shown + " does not name a file below output.path");
        }
        return new PathTemplate(template);
    }

    /** The result may have empty segments, as <code>${dir}/${name}</code> has for a key with no folder. */
    String expand(String topic, String key) {
        return VARIABLE.matcher(template).replaceAll(variable -> Matcher.quoteReplacement(value(variable, topic, key)));
    }

    private String value(MatchResult variable, String topic, String key) {
        int slash = key.lastIndexOf('/');
        String name = key.substring(slash + 1);
        int dot = name.lastIndexOf('.');
        String dotted = dot > 0 ? name.substring(dot) : "";
        return switch (variable.group()) {
            case "${path}" -> key;
            case "${topic}" -> topic;
            case "${dir}" -> key.substring(0, Math.max(slash, 0));
            case "${name}" -> name;
            case "${stem}" -> name.substring(0, name.length() - dotted.length());
            case ".${ext}" -> dotted;
            default -> followsAWord(variable.start()) || dotted.isEmpty() ? dotted : dotted.substring(1);
        };
    }

    private boolean followsAWord(int at) {
        return at > 0 && (template.charAt(at - 1) == '}' || Character.isLetterOrDigit(template.charAt(at - 1)));
    }
}
