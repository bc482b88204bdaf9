package io.recsep.internal.edit;

import io.recsep.internal.util.Printable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A range of lines as users write it: {@code 3}, {@code 3-7}, or {@code 3-}, which ends at {@link EditStep#END}. */
public record LineRange(long first, long last) {
    private static final Pattern SYNTAX = Pattern.compile("([0-9]{1,18})( *- *([0-9]{1,18})?)?");

    /** Throws {@link IllegalArgumentException} for bad syntax. {@link EditStep.DeleteLines} checks the numbers. */
    public static LineRange parse(String text) {
        Matcher range = SYNTAX.matcher(text.strip());
        if (!range.matches()) {
            throw new IllegalArgumentException(Printable.quoted(text)
                    + " is not a range; give a line such as 3, a range such as 3-7, or 3- for all from there");
        }
        long first = Long.parseLong(range.group(1));
        long last = range.group(3) == null ? EditStep.END : Long.parseLong(range.group(3));
        return new LineRange(first, range.group(2) == null ? first : last);
    }
}
