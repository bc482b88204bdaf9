package io.recsep.internal.charset.detect;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The place at which text goes on in another {@link Reading}, as after Windows PowerShell's {@code >>} or cmd's {@code
 * echo >>}. A quick search finds the bytes that hint at one, and a {@link Division} of the bytes around them decides.
 *
 * @param index the start of the other text in the block, or of its BOM
 * @param certain false if the bytes are nearly as likely without a join
 */
record Join(int index, Reading before, Reading after, boolean certain) {
    /** A join is certain if it saves this much cost. */
    static final double CLEAR_GAIN = 4;

    static final Set<Reading> ANY_READING = EnumSet.allOf(Reading.class);

    /** So many bytes on each side of a hint are divided. */
    static final int REACH = 128;

    /** Among so many rare East Asian characters, some cost less in another reading by chance. */
    private static final int MANY_RARE = 3;

    /** They seldom save more than this. */
    private static final double CHANCE_GAIN = 12;

    private static final int LONGEST_CLUSTER = 1024;
    /** The other text may have started so many bytes before its first hint. */
    private static final int LOOK_BACK = 16 * 1024;

    /**
     * Finds the first certain join, or else the first doubtful one.
     *
     * @param start where the block's text starts
     * @param from where to search from. The code units before it are only compared with.
     */
    static @Nullable Join find(Block block, int start, int from, JoinHints hints) {
        Reading own = hints.own;
        Join doubtful = null;
        Join oneLine = null;
        int hint = hints.first(block, from);
        while (hint < block.length()) {
            int first = hint;
            int last;
            do { // hints that are close together share one division
                last = hint;
                oneLine = oneLine == null ? ofOneLine(block, own, hint) : oneLine;
                hint = hints.after(block, last);
            } while (hint < block.length() && hint - last < REACH && hint - first < LONGEST_CLUSTER);
            int to = Math.min(block.length(), last + REACH);
            int near = Math.max(start, first - REACH);
            int least = Math.max(from, near);
            Join join = within(block, near, to, own, least, last);
            if (join != null && join.certain) {
                Join earlier = within(block, Math.max(start, first - LOOK_BACK), to, own, least, last);
                return earlier != null && earlier.certain ? earlier : join;
            }
            // A doubt about the bytes right after a BOM is settled by that BOM.
            boolean followsBom = join != null && start > 0 && join.index == start;
            doubtful = doubtful == null && !followsBom ? join : doubtful;
        }
        return doubtful != null ? doubtful : oneLine;
    }

    Finding finding(long blockPosition) {
        String other = after == before ? after.label + " that is out of step" : after.label;
        return certain
                ? Finding.joined(before.label, other, blockPosition + index)
                : Finding.possiblyJoined(before.label, other, blockPosition + index);
    }

    /** One line may cost no more in the file's own reading, and is worth a warning all the same. */
    static @Nullable Join ofOneLine(Block block, Reading own, int hint) {
        if (own.isWide()) {
            int index = own.unit == 2 ? new Utf16Hints(block, own).startOfAsciiLine(hint) : -1;
            return index < 0 ? null : new Join(index, own, Reading.EIGHT_BIT, false);
        }
        for (Reading wide : List.of(Reading.UTF_16LE, Reading.UTF_16BE)) {
            int index = new Utf16Hints(block, wide).startOfEastAsianLine(wide == Reading.UTF_16LE ? hint - 1 : hint);
            if (index >= 0) {
                return new Join(index, own, wide, false);
            }
        }
        return null;
    }

    /** Divides a range, and takes the first other text that has bytes from {@code least} to {@code lastHint}. */
    private static @Nullable Join within(Block block, int from, int to, Reading own, int least, int lastHint) {
        Division best = Division.of(block, from, to, EnumSet.of(own), ANY_READING);
        for (Stretch part : best.parts()) {
            boolean outOfStep = part.reading() == own && (part.from() - from) % own.unit != 0; // as after a lost byte
            boolean isOther = outOfStep || (part.reading() != own && part.reading() != Reading.DATA);
            boolean isNear = part.to() > least && part.from() <= lastHint + own.unit;
            if (isOther && isNear && (!own.isWide() || part.standsOut(block))) {
                Set<Reading> ifUnjoined = outOfStep ? EnumSet.of(own) : EnumSet.of(own, Reading.DATA);
                Division unjoined = Division.of(block, from, to, EnumSet.of(own), ifUnjoined);
                double gain = unjoined.cost() - best.cost();
                Stretch asOwn = new Stretch(own, part.from() - (part.from() - from) % own.unit, part.to());
                boolean mayBeChance = asOwn.isEastAsian(block) && !part.isUnmistakable(block);
                boolean amongRare = mayBeChance && best.rareCharacters(block) >= MANY_RARE;
                if (!amongRare || gain >= CHANCE_GAIN) {
                    boolean mayBeOwn = amongRare || (mayBeChance && !part.hasWords(block)) || asOwn.isOneWord(block);
                    return new Join(part.from(), own, part.reading(), gain >= CLEAR_GAIN && !mayBeOwn);
                }
            }
        }
        return null;
    }
}
