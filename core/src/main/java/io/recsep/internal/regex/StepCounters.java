package io.recsep.internal.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes a regex's work countable where it reads no character. {@link GuardedMatcher} counts the calls that a matcher
 * makes on the text, and <code>(){2000000000}</code> makes none. So an empty lookahead is put into such places: it
 * matches everywhere, and asks the text for its length.
 *
 * <p>The places are a repeated item that can match nothing, a group with several alternatives that can, and a
 * lookbehind with a repeat in it, which is tried at each length. Most regexes have none, and stay as they are.
 */
final class StepCounters {
    private static final String COUNTER = "(?=)";

    private final RegexCursor in;
    private final Map<Integer, String> insertions = new TreeMap<>();
    private int groups;
    private int repeats;

    /**
     * @param starts the index at which each alternative starts
     * @param empty how many of them can match without a character
     */
    private record Alternatives(List<Integer> starts, int empty) {}

    private enum Repeat {
        ONCE,
        OPTIONAL,
        REQUIRED
    }

    private StepCounters(String regex) {
        in = new RegexCursor(regex);
    }

    /** Returns a regex with the same matches and groups as this valid one. */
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
        do {
            starts.add(in.index());
            boolean canBeEmpty = true;
            while (in.peek() != '|' && in.peek() != ')' && in.peek() != RegexCursor.END) {
                canBeEmpty &= in.skip("(") ? group() : item();
            }
            empty += canBeEmpty ? 1 : 0;
        } while (in.skip("|"));
        return new Alternatives(starts, empty);
    }

    /** Reads a character, class, escape or anchor, and its repeat. Returns whether that can match nothing. */
    private boolean item() {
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
        Repeat repeat = repeat();
        if (canBeEmpty && repeat != Repeat.ONCE) {
            insert(start, "(?:" + COUNTER);
            insert(end, ")");
        }
        return canBeEmpty || repeat == Repeat.OPTIONAL;
    }

    /** Like {@link #item}, for the rest of a group after its parenthesis. */
    private boolean group() {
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
            return true;
        }
        int repeatsBefore = repeats;
        Alternatives body = alternatives();
        boolean triesLengths = behind && repeats > repeatsBefore;
        in.read();
        in.comments = commentsOutside;
        boolean canBeEmpty = looks || body.empty() > 0;
        Repeat repeat = repeat();
        if ((canBeEmpty && repeat != Repeat.ONCE) || body.empty() > 1 || triesLengths) {
            body.starts().forEach(start -> insertions.merge(start, COUNTER, (other, counter) -> counter + other));
        }
        return canBeEmpty || repeat == Repeat.OPTIONAL;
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

    private Repeat repeat() {
        boolean optional = in.skip("?*");
        if (!optional && in.skip("{")) {
            while (in.peek() == '0') {
                in.read();
            }
            optional = in.peek() == ',' || in.peek() == '}';
            in.skipPast('}');
        } else if (!optional && !in.skip("+")) {
            return Repeat.ONCE;
        }
        in.skip("?+");
        repeats++;
        return optional ? Repeat.OPTIONAL : Repeat.REQUIRED;
    }

    private void insert(int index, String text) {
        insertions.merge(index, text, String::concat);
    }
}
