package io.recsep.internal.charset.detect;

import java.util.EnumSet;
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

    /**
     * Finds the first certain join, or else the first doubtful one.
     *
     * @param start where the block's text starts
     * @param from where to search from. The code units before it are only compared with.
     */
    static @Nullable Join find(Block block, int start, int from, Reading own) {
        Join doubtful = null;
        int hint = JoinHints.next(block, from, own);
        while (hint < block.length()) {
            int first = hint;
            int last;
            do {
                last = hint;
                hint = JoinHints.next(block, last + own.unit, own);
            } while (hint < block.length() && hint - last < REACH);
            int to = Math.min(block.length(), last + REACH);
            int near = Math.max(start, first - REACH);
            Join join = within(block, near, to, own, Math.max(from, near), last);
            if (join != null && join.certain) {
                // The other text may have started long before its first hint.
                Join earlier = within(block, start, to, own, Math.max(from, near), last);
                return earlier != null && earlier.certain ? earlier : join;
            }
            doubtful = doubtful == null ? join : doubtful;
        }
        return doubtful;
    }

    Finding finding(long blockPosition) {
        return certain
                ? Finding.joined(before.label, after.label, blockPosition + index)
                : Finding.possiblyJoined(before.label, after.label, blockPosition + index);
    }

    /** Divides a range, and takes the first other text that has bytes from {@code least} to {@code lastHint}. */
    private static @Nullable Join within(Block block, int from, int to, Reading own, int least, int lastHint) {
        Division best = Division.of(block, from, to, EnumSet.of(own), ANY_READING);
        for (Stretch part : best.parts()) {
            boolean isOther = part.reading() != own && part.reading() != Reading.DATA;
            boolean isNear = part.to() > least && part.from() <= lastHint + own.unit;
            if (isOther && isNear && (!own.isWide() || part.standsOut(block))) {
                Division unjoined = Division.of(block, from, to, EnumSet.of(own), EnumSet.of(own, Reading.DATA));
                return new Join(part.from(), own, part.reading(), unjoined.cost() - best.cost() >= CLEAR_GAIN);
            }
        }
        return null;
    }
}
