package io.recsep.internal.lines;

import io.recsep.Separator;
import java.util.regex.Pattern;

/**
 * Watches a file's endings for those that may be data, which a conversion would lose: a lone CR among other endings, as
 * in a script that prints one, and mixed endings in a patch, which are those of the files that it patches.
 */
public final class SuspectEndings {
    private static final Pattern PATCH_NAME = Pattern.compile("(?i)\\.(patch|diff|rej)$");

    /** The first line of git format-patch, or a unified diff's two file names and the start of its first hunk. */
    private static final Pattern PATCH_TEXT = Pattern.compile(
            "\\AFrom [0-9a-f]{40,64} Mon Sep 17 |^--- .*[\r\n]+\\+\\+\\+ .*[\r\n]+@@ -\\d", Pattern.MULTILINE);

    private Separator first = Separator.NONE;
    private long firstOtherLine;
    private long firstCrLine;

    /** Tells a patch by its name, or by the start of its text. */
    public static boolean isPatch(String name, String head) {
        return PATCH_NAME.matcher(name).find() || PATCH_TEXT.matcher(head).find();
    }

    public void add(Separator ending, long line) {
        if (ending.equals(first) || ending.isNone()) {
            return;
        } else if (first.isNone()) {
            first = ending;
        } else if (firstOtherLine == 0) {
            firstOtherLine = line;
        }
        if (firstCrLine == 0 && (ending.equals(Separator.CR) || ending.equals(Separator.CRCRLF))) {
            firstCrLine = line;
        }
    }

    /** The first line whose ending is not that of line 1, or 0 if the endings are not mixed. */
    public long firstOtherLine() {
        return firstOtherLine;
    }

    /** The first line that ends in a lone CR or has one before its CRLF, or 0 if none does or all do. */
    public long loneCrLine() {
        return firstOtherLine == 0 ? 0 : firstCrLine;
    }
}
