package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.edit.ReplaceTemplate;
import io.recsep.internal.lines.Conversion.Presence;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A change to make to a text, leaving every other byte as it is. Edits are immutable, and can be applied to many texts
 * from many threads. Building one reads no text, and throws {@link IllegalArgumentException} for a malformed regex or
 * replacement, a negative limit, an impossible line number or range, or {@link Separator#NONE} as an ending.
 *
 * <p>Where an edit "fails", {@link Text#apply} throws {@link TextException}. Any edit fails if it has to write a
 * character that the text's charset lacks. A regex that matches nothing gives only a {@link Warning}.
 *
 * <p>A regex is in {@link java.util.regex.Pattern}'s syntax, and is searched for in each line without its ending. It
 * fails on a line over 16 MiB, or if it takes too many steps or too much stack. Other edits take lines of any length.
 */
public sealed class Edit {
    final List<EditStep> steps;
    final Presence finalEnding;
    /** The charset to write, or null to keep the text's own. */
    final @Nullable Charset charset;

    final Presence bom;
    final boolean skipMixed;
    final List<Warning> warnings;

    private Edit(
            List<EditStep> steps,
            Presence finalEnding,
            @Nullable Charset charset,
            Presence bom,
            boolean skipMixed,
            List<Warning> warnings) {
        this.steps = steps;
        this.finalEnding = finalEnding;
        this.charset = charset;
        this.bom = bom;
        this.skipMixed = skipMixed;
        this.warnings = warnings;
    }

    private Edit(EditStep step, List<Warning> warnings) {
        this(List.of(step), Presence.ORIGINAL, null, Presence.ORIGINAL, false, warnings);
    }

    private Edit(EditStep step) {
        this(step, List.of());
    }

    private Edit(Presence finalEnding, @Nullable Charset charset, Presence bom) {
        this(List.of(), finalEnding, charset, bom, false, List.of());
    }

    /** Changes nothing. It is where a chain of optional edits starts. */
    public static Edit none() {
        return new Edit(Presence.ORIGINAL, null, Presence.ORIGINAL);
    }

    /** Gives every terminated line this ending. An unterminated last line stays so. */
    public static Edit convert(Separator ending) {
        return new Edit(new EditStep.ChangeEnding(ending));
    }

    /**
     * Gives an unterminated last line the previous line's ending, or else the rule's separator or the platform's. An
     * empty text stays empty.
     */
    public static Edit addFinalEnding() {
        return new Edit(Presence.ADD, null, Presence.ORIGINAL);
    }

    /** Removes all endings at the end of the text, and with them any empty last lines. */
    public static Edit removeFinalEnding() {
        return new Edit(Presence.REMOVE, null, Presence.ORIGINAL);
    }

    /**
     * Writes the text in this charset, with the endings that it has. It keeps a BOM if the charset has one, and gets
     * one if the charset's name leaves the byte order open, as UTF-16 does. Fails if the charset lacks a character, or
     * if the text has bytes that are invalid in its own.
     *
     * @throws IllegalArgumentException if Java can only read the charset
     */
    public static Edit toCharset(Charset charset) {
        Encoding.of(charset);
        return new Edit(Presence.ORIGINAL, charset, Presence.ORIGINAL);
    }

    /** Starts the text with a BOM, unless it has one. Only the Unicode charsets have a BOM. */
    public static Edit addBom() {
        return new Edit(Presence.ORIGINAL, null, Presence.ADD);
    }

    /** Removes the text's BOM, and any at the start of a line, where joining files leaves them. */
    public static Edit removeBom() {
        return new Edit(Presence.ORIGINAL, null, Presence.REMOVE);
    }

    /** Starts an edit that inserts these lines. The result's methods say where. */
    public static NewLines splice(String... lines) {
        return splice(List.of(lines));
    }

    /** Like {@link #splice(String...)}. The list is copied. */
    public static NewLines splice(List<String> lines) {
        return new NewLines(List.copyOf(lines));
    }

    /**
     * Replaces every match.
     *
     * @param replacement text in which {@code $1}, {@code \1} and <code>${name}</code> are groups, {@code \n} is a line
     *     break with the line's own ending, and {@code \r}, {@code \t}, {@code \$} and {@code \\} are those characters
     */
    public static Replace replace(String regex, String replacement) {
        Regex find = Regex.of(regex);
        return new Replace(new EditStep.ReplaceMatches(find, ReplaceTemplate.parse(replacement, find), 0));
    }

    /**
     * Replaces every occurrence of a text. No character of the text or of the replacement is special. A line break in
     * the replacement is written as the line's own ending, and one in the text needs {@link Replace#acrossLines}.
     *
     * @throws IllegalArgumentException if the text is empty
     */
    public static Replace replaceLiteral(String text, String replacement) {
        return new Replace(new EditStep.ReplaceMatches(Regex.literal(text), ReplaceTemplate.literal(replacement), 0));
    }

    /** Deletes the line with this number, counted from 1. Fails if the text has fewer lines. */
    public static Edit deleteLine(long number) {
        return deleteLines(number, number);
    }

    /** Deletes these two lines and those between them. Fails if the text ends before the last. */
    public static Edit deleteLines(long first, long last) {
        return new Edit(new EditStep.DeleteLines(first, last, false));
    }

    /** Deletes this line and all that follow. Fails if the text ends before this line. */
    public static Edit deleteLinesFrom(long first) {
        return deleteLines(first, EditStep.END);
    }

    /** Deletes every line that the regex is found in. */
    public static Edit deleteMatching(String regex) {
        return deleteMatching(regex, 0);
    }

    /** Deletes the first {@code limit} lines that the regex is found in, or all of them for 0. */
    public static Edit deleteMatching(String regex, long limit) {
        return new Edit(new EditStep.DeleteMatching(Regex.of(regex), limit, false));
    }

    /**
     * Deletes each range from a line that the first regex is found in to the next line that the second is found in,
     * both included. Fails if the text ends inside a range.
     */
    public static Edit deleteBetween(String fromRegex, String untilRegex) {
        return new Edit(new EditStep.DeleteBetween(Regex.of(fromRegex), Regex.of(untilRegex), false));
    }

    /**
     * Applies the next edit to the lines that this one produces, in the same pass and the same transaction. The final
     * ending, the charset and the BOM are always changed last, and of two edits to the same one, only the later is
     * made.
     */
    public final Edit andThen(Edit next) {
        return new Edit(
                Stream.concat(steps.stream(), next.steps.stream()).toList(),
                next.finalEnding == Presence.ORIGINAL ? finalEnding : next.finalEnding,
                next.charset == null ? charset : next.charset,
                next.bom == Presence.ORIGINAL ? bom : next.bom,
                skipMixed || next.skipMixed,
                Stream.concat(warnings.stream(), next.warnings.stream()).toList());
    }

    /**
     * Makes this edit leave a text with more than one kind of ending as it is, which the result reports. That then
     * holds for all edits that it is combined with.
     */
    public final Edit unlessMixed() {
        return new Edit(steps, finalEnding, charset, bom, true, warnings);
    }

    /**
     * Lines to insert, which still need a place. Giving one throws {@link IllegalArgumentException} if there are no
     * lines. An ending that was left on a line is not doubled.
     */
    public static final class NewLines {
        private final List<String> lines;

        private NewLines(List<String> lines) {
            this.lines = lines;
        }

        /** Inserts after this line, or before the first for 0. Fails if the text has fewer lines. */
        public Splice afterLine(long number) {
            return new Splice(lines, SplicePlace.afterLine(number), null, 1, null);
        }

        /** Inserts after the first line that the regex is found in. Inserted lines are not searched. */
        public Splice afterMatch(String regex) {
            return new Splice(lines, null, SplicePlace.afterMatch(regex), 1, null);
        }

        /** Inserts before this line, counted from 1. Fails if the text has fewer lines, but 1 suits an empty text. */
        public Splice beforeLine(long number) {
            return new Splice(lines, SplicePlace.beforeLine(number), null, 1, null);
        }

        /** Inserts before the first line that the regex is found in. Inserted lines are not searched. */
        public Splice beforeMatch(String regex) {
            return new Splice(lines, null, SplicePlace.beforeMatch(regex), 1, null);
        }

        /** Inserts after the last line. In a text with no lines, each of the new ones gets an ending. */
        public Splice atEnd() {
            return new Splice(lines, SplicePlace.END, null, 1, null);
        }
    }

    /** Where a splice inserts. It makes the step once the other arguments are known. */
    private interface SplicePlace {
        SplicePlace END = (lines, limit, ending) -> new EditStep.SpliceAtEnd(lines, ending);

        EditStep step(List<String> lines, long limit, @Nullable Separator ending);

        static SplicePlace afterLine(long number) {
            return (lines, limit, ending) -> new EditStep.SpliceAt(number, lines, ending);
        }

        static SplicePlace beforeLine(long number) {
            return (lines, limit, ending) -> new EditStep.SpliceBeforeLine(number, lines, ending);
        }

        static SplicePlace afterMatch(String regex) {
            Regex find = Regex.of(regex);
            return (lines, limit, ending) -> new EditStep.SpliceAfter(find, limit, lines, ending);
        }

        static SplicePlace beforeMatch(String regex) {
            Regex find = Regex.of(regex);
            return (lines, limit, ending) -> new EditStep.SpliceBeforeMatches(find, limit, lines, ending);
        }
    }

    /** Inserts lines, which take their neighbour's ending. A text that had no final ending still has none. */
    public static final class Splice extends Edit {
        private static final Warning NUMBER_WINS = new Warning(
                Warning.Kind.LINE_NUMBER_WINS, "both a line number and a regex were given; the number is used");

        private final List<String> lines;
        private final @Nullable SplicePlace byNumber;
        private final @Nullable SplicePlace byRegex;
        private final long limit;
        private final @Nullable Separator ending;

        private Splice(
                List<String> lines,
                @Nullable SplicePlace byNumber,
                @Nullable SplicePlace byRegex,
                long limit,
                @Nullable Separator ending) {
            super(
                    Objects.requireNonNull(byNumber == null ? byRegex : byNumber)
                            .step(lines, limit, ending),
                    byNumber != null && byRegex != null ? List.of(NUMBER_WINS) : List.of());
            this.lines = lines;
            this.byNumber = byNumber;
            this.byRegex = byRegex;
            this.limit = limit;
            this.ending = ending;
        }

        /** Inserts after this line. If there is a regex too, it is ignored, with a warning. */
        public Splice afterLine(long number) {
            return new Splice(lines, SplicePlace.afterLine(number), byRegex, limit, ending);
        }

        /** Inserts after a line that the regex is found in, unless there is a line number too. */
        public Splice afterMatch(String regex) {
            return new Splice(lines, byNumber, SplicePlace.afterMatch(regex), limit, ending);
        }

        /** Inserts before a line that the regex is found in, unless there is a line number too. */
        public Splice beforeMatch(String regex) {
            return new Splice(lines, byNumber, SplicePlace.beforeMatch(regex), limit, ending);
        }

        /** Inserts at this many matching lines, or at all of them for 0. The default is 1. */
        public Splice limit(long limit) {
            EditStep.checkLimit(limit);
            return new Splice(lines, byNumber, byRegex, limit, ending);
        }

        /** Gives the new lines this ending in place of their neighbour's. */
        public Splice ending(Separator ending) {
            if (ending.isNone()) {
                throw new IllegalArgumentException("a line cannot be given the ending none");
            }
            return new Splice(lines, byNumber, byRegex, limit, ending);
        }
    }

    /** Replaces matches. The bytes outside them are kept, even those that are invalid in the charset. */
    public static final class Replace extends Edit {
        private final EditStep.ReplaceMatches step;

        private Replace(EditStep.ReplaceMatches step) {
            super(step);
            this.step = step;
        }

        /** Replaces only this many matches in a text, or all of them for 0, which is the default. */
        public Replace limit(long limit) {
            return new Replace(new EditStep.ReplaceMatches(step.find(), step.with(), limit));
        }

        /**
         * Lets a match span lines. The regex sees {@code \n} for every ending, and {@code ^} and {@code $} match at
         * each line. A match can span 1,048,576 characters; a regex that needs to read further may fail the edit.
         */
        public Replace acrossLines() {
            return new Replace(new EditStep.ReplaceMatches(step.find().multiline(), step.with(), step.limit()));
        }
    }
}
