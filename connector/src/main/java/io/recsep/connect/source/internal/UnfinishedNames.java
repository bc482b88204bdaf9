package io.recsep.connect.source.internal;

import io.recsep.internal.io.Globs;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Recognises the temporary names that programs give to a file or folder while they write it, in any letter case. */
final class UnfinishedNames {
    private static final List<String> SUFFIXES = List.of(
            ".crdownload", // Chrome and Edge
            ".opdownload", // Opera
            ".download", // Safari, for a folder with the file in it
            ".part", // Firefox
            ".partial", // rclone and Internet Explorer
            ".filepart", // WinSCP
            "._copying_", // hadoop fs -put
            ".tmp"); // Windows, often in capitals

    /** Where a Hadoop or Spark job keeps its output until it commits. */
    private static final String JOB_FOLDER = "_temporary";

    private final List<String> globs;
    private final List<Predicate<String>> includes = new ArrayList<>();

    /** @param pattern tells whether {@code input.file.pattern} matches a path's last name */
    UnfinishedNames(Globs globs, Predicate<String> pattern) {
        this.globs = globs.texts().stream()
                .map(glob -> glob.toLowerCase(Locale.ROOT))
                .toList();
        globs.texts().forEach(glob -> includes.add(new Globs(List.of(glob))::matches));
        includes.add(pattern);
    }

    /** Returns the path's temporary suffix in lower case, or null if it has none or a setting asks for that suffix. */
    @Nullable
    String suffixOf(String name) {
        for (String suffix : SUFFIXES) {
            if (endsWith(name, suffix)) {
                return isAskedFor(name, suffix) ? null : suffix;
            }
        }
        boolean isJobFolder =
                endsWith(name, JOB_FOLDER) && name.length() - JOB_FOLDER.length() == name.lastIndexOf('/') + 1;
        return isJobFolder && !isAskedFor(name, JOB_FOLDER) ? JOB_FOLDER : null;
    }

    private boolean isAskedFor(String name, String suffix) {
        return globs.stream().anyMatch(glob -> glob.contains(suffix + "/"))
                || includes.stream().anyMatch(include -> needsEveryLetter(include, name, suffix.length()));
    }

    /**
     * Tells whether a glob or pattern spells the suffix out. {@code *.{csv,partial}} does for {@code a.csv.partial}.
     * {@code *.csv*} and {@code *.p*} do not: they still match when one letter of the suffix is changed.
     */
    private static boolean needsEveryLetter(Predicate<String> include, String name, int suffixLength) {
        if (!include.test(name)) {
            return false;
        }
        for (int at = name.length() - suffixLength; at < name.length(); at++) {
            char letter = name.charAt(at);
            char other = Character.isUpperCase(letter) ? 'Q' : 'q'; // no suffix has it
            if (Character.isLetter(letter) && include.test(name.substring(0, at) + other + name.substring(at + 1))) {
                return false;
            }
        }
        return true;
    }

    private static boolean endsWith(String name, String suffix) {
        return name.regionMatches(true, name.length() - suffix.length(), suffix, 0, suffix.length());
    }
}
