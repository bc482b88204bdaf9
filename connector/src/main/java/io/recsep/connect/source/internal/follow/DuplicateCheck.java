package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.follow.Fingerprint.Match;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops generations that turn out to be copies of others (F1). A new file becomes a generation at once, so that it is
 * held open before it can go. But a scan that overlaps a rotation or a remount can take a known file for a new one, so
 * later scans check again, until the generation has sent its second line.
 */
record DuplicateCheck(RotationMatcher matcher) {
    void drop() {
        for (FollowedLog log : matcher.logs().all()) {
            for (Generation added :
                    log.stability.isRecentlyUnstable() ? List.copyOf(log.generations) : List.<Generation>of()) {
                if (!added.hasSentSecondLine() && isDuplicate(added)) {
                    matcher.handles().release(added);
                    added.giveUpFile(matcher.source().now());
                    log.generations.removeIf(its -> its.equals(added) && its.sent == null);
                }
            }
        }
    }

    private boolean isDuplicate(Generation added) {
        RelatedFile related = added.file == null ? null : matcher.view().related(added.file);
        return added.log.has(
                known -> !known.equals(added) && (isPartOf(known, added) || rematches(known, added, related)));
    }

    /** Tries a file that may have been misjudged against the known generation, and tells whether it matched. */
    private boolean rematches(Generation known, Generation added, @Nullable RelatedFile related) {
        ScannedFile file = added.file;
        if (file == null || added.sent != null) {
            return false;
        }
        boolean isMissed = known.file == null && known.sent != null && known.wasLive() && !known.hasSuccessor();
        if (isGuess(added) || known.hasInodeOf(file) || isMissed) {
            file.owner = null;
            matcher.match(known, file, related);
            file.owner = file.owner != null ? file.owner : added;
        }
        return !added.equals(file.owner);
    }

    /** For an added generation that is out of sight or has sent a header: does the known one have all its bytes? */
    private boolean isPartOf(Generation known, Generation added) {
        Fingerprint seen = added.preview;
        boolean suspect = isGuess(added)
                ? added.file == null || added.sent != null
                : added.isUnreachable() && added.sent == null && mayBeCopyOf(known, added);
        boolean isDistinctive = seen.hasOpening() || added.isOnlyPreviewed();
        try {
            Fingerprint all = suspect && isDistinctive ? wholeFingerprint(added) : null;
            return all != null
                    && (known.file != null
                            ? known.file.match(all, matcher.handles()) == Match.FULL
                            : known.handle != null && all.match(known.handle) == Match.FULL);
        } catch (IOException e) {
            known.log.stability.markUnstable();
            return false;
        }
    }

    /** If only a header can be compared, the time has to fit too: a copy is written after its original. */
    private static boolean mayBeCopyOf(Generation copy, Generation original) {
        return copy.isGuessed
                && (original.preview.hasOpening() || copy.location.modified() > original.location.modified());
    }

    private static boolean isGuess(Generation generation) {
        return generation.isGuessed && !generation.isLive();
    }

    /**
     * The fingerprint of all of a generation, or null if its end is not known: an archive's preview stops after 16 KiB,
     * and a file may have been listed with more than its header and then gone.
     */
    private static @Nullable Fingerprint wholeFingerprint(Generation generation) throws IOException {
        Fingerprint seen = generation.preview;
        LogFile held = generation.handle;
        if (RotatedName.isArchive(generation.location.name())) {
            return seen.end() - seen.origin() < Fingerprint.OPENING_BYTES ? seen : null;
        }
        if (held != null && !held.isGzip() && held.size() > seen.end()) {
            return held.fingerprint(seen.origin(), held.size()).withTail(held.size(), held);
        }
        boolean hadMore = Math.max(generation.size, generation.rotatedSize) > seen.end();
        return hadMore && !seen.hasOpening() ? null : seen;
    }
}
