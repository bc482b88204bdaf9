package io.recsep.cli.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Respells patterns and paths, so that JGit compares the two as git does. */
record GitPatterns(boolean ignoresCase) {
    /** Where the bytes beyond ASCII go. Private use has no letters, no blanks and no letter case, as git sees them. */
    private static final char PRIVATE_USE = '\ue000';

    /** An escape or a class, in which a star is plain, or else a row of stars as group 1. */
    private static final Pattern STARS = Pattern.compile("(?s)\\\\.|\\[[!^]?]?[^]]*]|(\\*{2,})");

    /** Gives each byte a char of its own, since git matches bytes: to it, é is {@code ??}. */
    String path(String path) {
        StringBuilder bytes = new StringBuilder(path.length());
        for (byte next : path.getBytes(UTF_8)) {
            bytes.append((char) (next < 0 ? PRIVATE_USE + (next & 0xff) : next));
        }
        return ignoresCase ? bytes.toString().toLowerCase(Locale.ROOT) : bytes.toString();
    }

    /** A row of stars is {@code **} if it is a whole name, and else one star. Empty for what can match no path. */
    String pattern(String pattern) {
        if (pattern.contains("//")) {
            return "";
        }
        String bytes = ignoresCase ? path(pattern).replace("[:upper:]", "[:alpha:]") : path(pattern);
        return STARS.matcher(bytes).replaceAll(found -> {
            if (found.group(1) == null) {
                return Matcher.quoteReplacement(found.group());
            }
            String before = bytes.substring(0, found.start());
            String after = bytes.substring(found.end());
            return before.matches("(?s)!?|.*/") && after.matches("(?s) *|/.*") ? "**" : "*";
        });
    }
}
