package io.recsep.internal.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.PatternSyntaxException;

/**
 * Makes a regex's work countable where it reads no character. {@link GuardedMatcher} counts the calls that a matcher
 * makes on the text, and <code>(){2000000000}</code> makes none. So a lookahead is put into such places, which
 * matches everywhere, and asks the text for its length.
 *
 * <p>The places are a repeated item that can match nothing, a group with several alternatives that can, and a
 * lookbehind with a repeat in it, which is tried at each length. Most regexes have none, and stay as they are.
 */
final class StepCounters {
    /** "Not followed by what never matches". A plain (?=) would overwrite a field that Java's \b{g} depends on. */
    private static final String COUNTER = "(?!(?<!))";

    private static final long NO_REPEAT = -1;

    private final RegexCursor in;
    private final Map<Integer, String> insertions = new TreeMap<>();
    private int groups;
    private int repeats;

    /**
     * @param starts the index at which each alternative starts
     * @param empty how many of them can match without a character
     * @param shortest the fewest characters that any of them matches
     */
    private record Alternatives(List<Integer> starts, int empty, long shortest) {}

    private StepCounters(String regex) {
        in = new RegexCursor(regex);
    }

    /**
     * Returns a regex with the same matches and groups as this valid one.
     *
     * @throws PatternSyntaxException if a match needs more characters than an int can count. Java would then try it at
     *     billions of places past the end of each text.
     */
    static String addTo(String regex) {
        StepCounters counters = new StepCounters(regex);
        counters.alternatives();
        if (counters.insertions.isEmpty()) {
            return regex;
        }
        StringBuilder counted = new StringBuilder();
        int copied = 0;
        for (Map.Entry<Integer, String> insertion : counters.insertions.entrySet()) {
            counted.append(counters.in.source, copied, insertion.getKey()).append(insertion.getValue());
            copied = insertion.getKey();
        }
        return counted.append(counters.in.source.substring(copied)).toString();
    }

    private Alternatives alternatives() {
        List<Integer> starts = new ArrayList<>();
        int empty = 0;
        long shortest = Long.MAX_VALUE;
        do {
            starts.add(in.index());
            long length = 0;
            while (in.peek() != '|' && in.peek() != ')' && in.peek() != RegexCursor.END) {
                length += in.skip("(") ? group() : item();
                if (length > Integer.MAX_VALUE) {
                    throw new PatternSyntaxException("it needs more characters than any text has", in.source, -1);
                }
            }
            empty += length == 0 ? 1 : 0;
            shortest = Math.min(shortest, length);
        } while (in.skip("|"));
        return new Alternatives(starts, empty, shortest);
    }

    /** Reads a character, class, escape or anchor, and its repeat. Returns the fewest characters that they match. */
    private long item() {
        int start = in.index();
        boolean canBeEmpty = true; // Java lets a count in braces stand alone, and repeats the empty text
        if (in.skip("[")) {
            in.skipClass();
            canBeEmpty = false;
        } else if (in.skip("\\")) {
            canBeEmpty = in.skipEscape(groups);
        } else if (in.peek() != '{') {
            canBeEmpty = "^$".indexOf(in.read()) >= 0;
        }
        int end = in.index();
        long times = repeat();
        if (canBeEmpty && times != NO_REPEAT) {
            addCounterBefore(start, end);
        }
        return canBeEmpty ? 0 : times == NO_REPEAT ? 1 : times;
    }

    /** Like {@link #item}, for the rest of a group after its parenthesis. */
    private long group() {
        int opening = in.index() - 1;
        boolean commentsOutside = in.comments;
        boolean behind = false;
        boolean looks = false;
        if (!in.skip("?")) {
            groups++;
        } else if (in.skip("<")) {
            behind = in.skip("=!");
            looks = behind;
            if (!behind) {
                in.skipPast('>');
                groups++;
            }
        } else if (in.skip("=!")) {
            looks = true;
        } else if (!in.skip(">") && !flagsStartGroup()) {
            return 0;
        }
        int repeatsBefore = repeats;
        Alternatives body = alternatives();
        boolean triesLengths = behind && repeats > repeatsBefore;
        in.read();
        int end = in.index();
        in.comments = commentsOutside;
        boolean canBeEmpty = looks || body.empty() > 0;
        long times = repeat();
        if (behind && times != NO_REPEAT) {
            addCounterBefore(opening, end); // too near the text's start, a lookbehind's body is not tried at all
        }
        if ((canBeEmpty && times != NO_REPEAT) || body.empty() > 1 || triesLengths) {
            body.starts().forEach(start -> insertions.merge(start, COUNTER, (other, counter) -> counter + other));
        }
        return canBeEmpty ? 0 : body.shortest() * (times == NO_REPEAT ? 1 : times);
    }

    /** Reads flags. Returns true for {@code (?i:}, and false for {@code (?i)}, which holds in the enclosing group. */
    private boolean flagsStartGroup() {
        boolean on = true;
        int flag = in.read();
        for (; flag != ':' && flag != ')' && flag != RegexCursor.END; flag = in.read()) {
            on &= flag != '-';
            in.comments = flag == 'x' ? on : in.comments;
        }
        return flag == ':';
    }

    /** Reads a repeat, and returns the least count that it allows, or {@link #NO_REPEAT}. */
    private long repeat() {
        long times = 0;
        if (in.skip("{")) {
            while (in.peek() >= '0' && in.peek() <= '9') {
                times = 10 * times + (in.read() - '0');
            }
            in.skipPast('}');
        } else if (in.skip("+")) {
            times = 1;
        } else if (!in.skip("?*")) {
            return NO_REPEAT;
        }
        in.skip("?+");
        repeats++;
        return times;
    }

    /**
     * Makes one group of a counter and the item in this range, so that a repeat takes both. The group is atomic, since
     * Java repeats such a group just as it does the bare item. With a plain one, <code>\b{g}</code> would match
     * elsewhere.
     */
    private void addCounterBefore(int start, int end) {
        insertions.merge(start, "(?>" + COUNTER, String::concat);
        insertions.merge(end, ")", String::concat);
    }
}
