package io.recsep.connect.source.internal;

import io.recsep.connect.common.task.Digests;
import io.recsep.internal.io.NamePattern;
import io.recsep.internal.util.Printable;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives each key its topic from the {@code topic} setting, whose variables are as in the sink's {@code
 * output.file.template}. Offsets store the template and not its result, so a template must give a key the same topic in
 * every release.
 */
public final class TopicTemplate {
    private static final int MAX_LENGTH = 249;
    private static final int DIGEST_LENGTH = 8;
    private static final Pattern VARIABLE = Pattern.compile("\\.\\$\\{ext}|\\$\\{(?:dir|stem|ext)}");
    private static final Pattern ILLEGAL = Pattern.compile("[^a-zA-Z0-9._-]");

    private final String text;
    final boolean plain;

    private TopicTemplate(String text) {
        this.text = text;
        this.plain = !text.contains("${");
    }

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    static TopicTemplate parse(String text) {
        String sample = VARIABLE.matcher(text).replaceAll("x");
        if (sample.matches("(?s).*\\$\\{[^}]*:.*")) {
            throw new IllegalArgumentException(Printable.quoted(text)
                    + " refers to a config provider that the worker has not resolved; check its config.providers");
        } else if (sample.contains("${")) {
            throw new IllegalArgumentException(
                    Printable.quoted(text) + " has an unknown variable; they are ${dir}, ${stem} and ${ext}");
        }
        requireName(sample, text);
        return new TopicTemplate(text);
    }

    /** As {@link #parse}, for a setting that names one topic. */
    static String parsePlain(String text) {
        if (VARIABLE.matcher(text).find()) {
            throw new IllegalArgumentException(
                    Printable.quoted(text) + " is not one topic's name; only the setting topic takes variables");
        }
        requireName(text, text);
        return text;
    }

    /** Returns a name that Kafka accepts, whatever the key. */
    public String topicFor(String key) {
        if (plain) {
            return text;
        }
        String path = NamePattern.compose(key);
        String expanded =
                VARIABLE.matcher(text).replaceAll(variable -> Matcher.quoteReplacement(value(variable, path)));
        String name = ILLEGAL.matcher(expanded).replaceAll("_");
        if (isReserved(name)) {
            return "_";
        } else if (name.length() > MAX_LENGTH) { // the digest keeps names apart that differ only in what is cut off
            return name.substring(0, MAX_LENGTH - DIGEST_LENGTH - 1) + "-"
                    + Digests.hex(Digests.of(name)).substring(0, DIGEST_LENGTH);
        }
        return name;
    }

    @Override
    public String toString() {
        return text;
    }

    private String value(MatchResult variable, String path) {
        int nameStart = path.lastIndexOf('/') + 1;
        int dot = path.lastIndexOf('.');
        int stemEnd = dot > nameStart ? dot : path.length();
        if (variable.group().equals("${dir}")) {
            return path.substring(0, Math.max(0, nameStart - 1));
        } else if (variable.group().equals("${stem}")) {
            return path.substring(nameStart, stemEnd);
        }
        boolean keepsDot = variable.group().startsWith(".") || followsAWord(variable.start());
        return path.substring(keepsDot ? stemEnd : Math.min(stemEnd + 1, path.length()));
    }

    private boolean followsAWord(int at) {
        return at > 0 && (text.charAt(at - 1) == '}' || Character.isLetterOrDigit(text.charAt(at - 1)));
    }

    private static void requireName(String name, String shown) {
        if (isReserved(name)
                || name.length() > MAX_LENGTH
                || ILLEGAL.matcher(name).find()) {
            throw new IllegalArgumentException(Printable.quoted(shown)
                    + " is not a topic's name: use up to 249 letters, digits, '.', '_' and '-'");
        }
    }

    private static boolean isReserved(String name) {
        return name.isEmpty() || name.equals(".") || name.equals("..");
    }
}
