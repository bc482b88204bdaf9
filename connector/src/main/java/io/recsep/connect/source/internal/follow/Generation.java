package io.recsep.connect.source.internal.follow;

import org.jspecify.annotations.Nullable;

/** One file's worth of a followed log: what was written between two rotations, under whatever name it now has. */
final class Generation {
    static final long NEVER = Long.MAX_VALUE;
    static final int NO_SLOT = -1;
    private static final int MOST_FAILURES_TO_WAIT_FOR = 8;

    final Log log;
    Fingerprint print;
    GenerationOffset.Place place;

    /** Null until its first record. */
    @Nullable
    GenerationOffset sent;

    int slot = NO_SLOT;

    /** The file as it was when it was last found to be this generation; null if that has to be checked. */
    @Nullable
    Sighting file;

    /** Since when no file has been this generation. */
    long lostMillis = NEVER;

    /** It has been lost for longer than a rotation takes. */
    boolean givenUp;

    long changedMillis;
    /** When it is next worth reading. */
    long dueMillis = NEVER;

    boolean binary;
    int failures;
    boolean saidUnclosedQuote;
    final ZeroHold zeros = new ZeroHold();

    Generation(Log log, Fingerprint print, GenerationOffset.Place place) {
        this.log = log;
        this.print = print;
        this.place = place;
    }

    boolean isLost() {
        return lostMillis != NEVER;
    }

    /** It is out of reach for the moment, and after a restart nothing would show that it has yet to be sent. */
    boolean holdsUpLaterOnes() {
        return sent == null
                && !binary
                && !givenUp
                && failures < MOST_FAILURES_TO_WAIT_FOR
                && (file == null || (failures > 0 && dueMillis != NEVER));
    }

    boolean isRotated() {
        return !place.name().equals(log.key);
    }

    /** It has been found in this file, which may have more to read. */
    void bind(Sighting found, long nowMillis) {
        file = found;
        place = new GenerationOffset.Place(
                found.name(),
                found.stat().inode(),
                Math.max(place.modifiedNanos(), found.stat().modifiedNanos()));
        lostMillis = NEVER;
        changedMillis = nowMillis;
        dueMillis = binary ? NEVER : nowMillis;
    }
}
