package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.connect.source.internal.follow.Fingerprint.Match;
import io.recsep.connect.source.internal.follow.Generation.PreviewState;
import io.recsep.connect.source.internal.follow.LogOffset.FileLocation;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a generation's next {@link Slice} and hands it to a {@link SliceSender}. It checks the fingerprint before and
 * after the read (F3), since the file may be truncated at any moment.
 */
record GenerationReader(SourceContext source, FollowedLogs logs, LogHandles handles) {
    /** A rotated file is finished and closed after this long without a change. Its writer may still have it open. */
    static final long QUIET_MILLIS = 60_000;

    static final String IS_GZIP = "it is gzip; file.compression=auto reads it";

    private static final int SLICE_BYTES = 384 * 1024;

    /** More than the longest line and the longest quoted cell together, in any charset. */
    private static final int MAX_SLICE_BYTES = 24 << 20;

    /** A larger file of nothing but zeros is looked at again only when its size or times change. */
    private static final long MAX_WATCHED_ZEROS = 1 << 20;

    /** After this many errors in a row a handle counts as stale, and its generation is looked for by fingerprint. */
    private static final int FAILURES_OF_A_STALE_HANDLE = 3;

    /** @param previewOnly takes a new {@link Generation#preview}, and sends nothing */
    void read(Generation generation, boolean previewOnly, PollBatch batch, Acks acks) {
        long startMillis = source.now(); // the file may be written to during a slow read, so that is no quiet time
        LogFile file = null;
        try {
            file = open(generation);
            if (file != null) {
                generation.dueMillis = Generation.NEVER;
                advance(generation, file, previewOnly || generation.needsFirstPreview(), batch, acks);
                generation.failures = 0;
                closeIfFinished(generation, file, startMillis);
            }
        } catch (LogHandles.Paused e) {
            generation.dueMillis = source.now() + (handles.isSlow(generation.handle) ? 0 : 1);
        } catch (BadArchiveException e) {
            String advice = e.isOverLimit() ? "; file.compression.max.ratio sets the limit" : "";
            end(generation, Printable.cause(e) + advice);
        } catch (IOException e) {
            if (file != null) {
                recordFailure(generation, e);
            }
        }
        if (generation.dueMillis > source.now() && file != null) {
            handles.endSlowWork(file);
            file.forgetBefore(generation.fingerprint().end());
        }
        handles.trim(generation);
    }

    /**
     * Returns the generation's file, or null if it has none. A file that is in sight is opened anew, since that
     * refreshes a network mount's cache. If the file has just gone, the handle that was held is used.
     */
    @Nullable
    LogFile open(Generation generation) throws IOException {
        try {
            LogFile held = generation.handle;
            if (generation.file != null && (held == null || !(handles.isSlow(held) || held.isKnownGzip()))) {
                try {
                    LogFile named = handles.probe(generation.file);
                    if (hasFingerprint(generation, named)) {
                        handles.hold(generation, named);
                        return named;
                    }
                    if (held == null) {
                        generation.noteTruncation();
                    }
                    generation.markOutOfSight(source.now());
                } catch (IOException e) {
                    if (held == null) {
                        throw e;
                    }
                }
            }
            return held != null && verify(generation, held) ? held : null;
        } catch (LogHandles.Paused | BadArchiveException e) {
            throw e;
        } catch (IOException e) {
            if (e instanceof NoSuchFileException && generation.handle == null) {
                generation.markOutOfSight(source.now());
            } else {
                recordFailure(generation, e);
            }
            throw e;
        }
    }

    /** Marks the generation as out of sight if its file has other content now. Returns false on an I/O error. */
    boolean recheck(Generation generation) {
        try {
            open(generation);
            return true;
        } catch (IOException e) {
            return false;
        } finally {
            handles.trim(generation);
        }
    }

    /** Previews the file if its bytes need that first (F4), and otherwise sends the next slice. */
    private void advance(Generation generation, LogFile file, boolean firstPreview, PollBatch batch, Acks acks)
            throws IOException {
        if (generation.sent != null
                && generation.isOneLine()
                && generation.isLive()
                && generation.log.stability.mayHaveMissedCopy()) {
            generation.dueMillis = source.now() + 1; // what follows its header now may be the next generation's
            return;
        }
        long size = file.size();
        boolean changed = size != generation.size;
        generation.previewState = firstPreview ? PreviewState.USED : generation.previewState;
        generation.size = size;
        generation.changedMillis = changed ? source.now() : generation.changedMillis;
        if (generation.sent == null
                && !generation.binary
                && generation.isLive()
                && file.isGzip()
                && !source.settings().expandsGzip) {
            generation.binary = true;
            source.metrics().skipped(generation.log.key, IS_GZIP);
        }
        boolean upToPreview = generation.hasWeakFingerprint() && generation.isLive() && !file.isGzip();
        if (generation.binary
                || ((upToPreview || generation.sent == null || generation.isOneLine())
                        && generation.previewState == PreviewState.USED
                        && !preview(generation, file, firstPreview))
                || (generation.skippedSize > 0 && StartAtEnd.skip(source, generation, file))) {
            return;
        }
        for (int length = SLICE_BYTES; length <= MAX_SLICE_BYTES; length *= 4) {
            long limit = upToPreview ? generation.preview.end() : Long.MAX_VALUE;
            Slice slice = Slice.read(generation, file, length, limit, source.now());
            generation.previewState = PreviewState.USED;
            if (!updateTimeAndVerify(generation, file) || slice.bytes().length < slice.start()) {
                return;
            } else if (generation.isEmpty()) {
                generation.dueMillis = source.now();
                return;
            } else if (changed && slice.bytes().length > slice.start()) {
                generation.setState(GenerationState.OPEN);
            }
            if (new SliceSender(source, logs, generation, slice, batch, acks).run()) {
                if (upToPreview && generation.largestSize() > generation.preview.end()) {
                    generation.dueMillis = source.now();
                }
                return;
            }
        }
        throw new IOException("skip.lines covers more than 24 MiB, which is the limit when following");
    }

    /** Takes a new {@link Generation#preview}. Returns true if it equals the last, which a scan has confirmed. */
    private boolean preview(Generation generation, LogFile file, boolean firstPreview) throws IOException {
        Fingerprint known = generation.fingerprint();
        long origin = generation.isEmpty() ? file.origin() : known.origin();
        long end = Math.max(known.end(), file.isGzip() ? origin + Fingerprint.OPENING_BYTES : generation.largestSize());
        Fingerprint start = file.fingerprint(origin, end);
        if (start.equals(Fingerprint.EMPTY)) {
            if (updateTimeAndVerify(generation, file) && generation.size > 0 && generation.size <= MAX_WATCHED_ZEROS) {
                // Zeros can turn into text at the same size.
                generation.dueMillis = source.now() + source.settings().scanIntervalMillis;
            }
            return false;
        } else if (generation.isEmpty()) {
            awaitScan(generation, start); // at once, so that it has a fingerprint even if the next reads fail
        }
        Fingerprint seen = start.end() - origin < Fingerprint.OPENING_BYTES ? start : start.withTail(end, file);
        if (!updateTimeAndVerify(generation, file)) {
            return false;
        } else if (seen.equals(generation.preview) && !firstPreview) {
            return true;
        }
        awaitScan(generation, seen);
        generation.dueMillis += firstPreview && origin > 0 && generation.isLive() ? NulHoldback.WAIT_MILLIS : 0;
        return false;
    }

    private void awaitScan(Generation generation, Fingerprint seen) {
        // With at most a header known, the file may have been copied and truncated with no sign of that.
        generation.log.rotating |= !generation.fingerprint().hasOpening() && generation.isLive();
        generation.log.stability.markUnstable();
        generation.preview = seen;
        generation.previewState = PreviewState.AWAITS_SCAN;
        generation.dueMillis = source.now();
    }

    /** Takes the file's time before it checks the fingerprint, so that the time is not a later generation's. */
    private boolean updateTimeAndVerify(Generation generation, LogFile file) throws IOException {
        Stat stat = generation.file == null ? null : source.stat(generation.file.path);
        if (!verify(generation, file)) {
            return false;
        }
        FileLocation location = generation.location;
        if (stat != null && stat.inode() == location.inode() && stat.modifiedNanos() > location.modified()) {
            generation.location = location.withModified(stat.modifiedNanos());
        }
        return true;
    }

    private boolean verify(Generation generation, LogFile held) throws IOException {
        if (generation.isEmpty()) {
            held.size(); // there is nothing to compare, and yet a stale handle has to fail here
        }
        if (!held.isShrunk() && hasFingerprint(generation, held)) {
            return true;
        }
        handles.release(generation);
        generation.noteTruncation();
        generation.markOutOfSight(source.now());
        return false;
    }

    /** Accepts a short file too, if it is a copy or a live file whose old size a mount's cache still shows. */
    private static boolean hasFingerprint(Generation generation, LogFile file) throws IOException {
        Match match = generation.fingerprint().match(file);
        if (match == Match.NONE
                && generation.sent == null
                && file.origin() < generation.preview.origin()
                && generation.preview.hasTailIn(file)) {
            generation.preview = Fingerprint.EMPTY; // what seemed a hole was a network mount's stand-in zeros
            generation.previewState = PreviewState.USED;
            return true;
        }
        ScannedFile found = generation.file;
        return match == Match.FULL
                || (match == Match.SHORT
                        && (!generation.wasLive()
                                || (found != null && found.modified() <= generation.location.modified())));
    }

    private void closeIfFinished(Generation generation, LogFile file, long startMillis) {
        if (generation.handle != null
                && generation.isRotated()
                && generation.dueMillis > source.now()
                && (!generation.isUnfinished() || startMillis - generation.changedMillis >= QUIET_MILLIS)) {
            end(generation, file.isCutOff() ? "the gzip data is truncated" : "");
        }
    }

    private void end(Generation generation, String damage) {
        if (!damage.isEmpty() && generation.isUnfinished()) {
            String name = Printable.quoted(generation.location.name());
            source.metrics().lost(generation.log.key, name + " cannot be read to its end: " + damage);
        }
        generation.setState(GenerationState.ENDED);
        generation.dueMillis = Generation.NEVER;
        handles.release(generation);
        if (generation.file == null) {
            generation.log.stability.markUnstable(); // its archive may be in sight
        }
    }

    private void recordFailure(Generation generation, IOException failure) {
        generation.failures++;
        boolean newHandleFailsToo = generation.failures > FAILURES_OF_A_STALE_HANDLE;
        if ((generation.handle == null || newHandleFailsToo) && generation.file != null) {
            generation.file.warnUnreadable(source, failure);
        }
        generation.dueMillis = source.now() + Backoff.millisAfter(generation.failures);
        if (generation.failures >= FAILURES_OF_A_STALE_HANDLE && generation.handle != null) {
            handles.release(generation);
            generation.changedMillis = source.now();
            generation.log.stability.markUnstable();
        }
    }
}
