package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file that scans have listed. The object lasts for as long as the name keeps the same inode. */
final class ScannedFile {
    /** The path below the input folder; for a file beside a link's target, its whole path. */
    final String name;

    final Path path;

    /** The settings select it, so it may be followed as a log of its own. */
    final boolean selected;

    @Nullable
    FollowedLog besideTargetOf;

    Stat stat;
    boolean seen;

    /** No scan before this one has seen it. */
    boolean isNew = true;

    /** It is new or has changed, or the last scan left it undecided. */
    boolean changed = true;

    /** This scan could not find out what it is, for instance because it could not be read. */
    boolean undecided;

    /** The generations of the log that it is named after have been compared with it in this scan. */
    boolean wasCompared;

    /** It was found to be a copy of a generation, and has not changed since. */
    boolean wasCopy;

    /** A scan has matched it to no generation, though it is named after a log. */
    boolean wasUnmatched;

    /** It changed while its log did not rotate, so it is no rotated file, whatever its name suggests. */
    boolean isIndependent;

    /** Its size at the very first scan, under {@code follow.start=end}. */
    long skippedSize;

    /** The generation that it is, or is a copy of, in this scan. */
    @Nullable
    Generation owner;

    private boolean warned;

    /** The hash of its first two lines, as this scan has read them. */
    private Fingerprint.@Nullable HashedSpan opening;

    // Results of slow work (see LogHandles), cached until the file changes.
    private Map<Fingerprint, Fingerprint.Match> matches = Map.of();
    private @Nullable Fingerprint start;
    private @Nullable Fingerprint whole;

    ScannedFile(String name, Path path, Stat stat, boolean selected) {
        this.name = name;
        this.path = path;
        this.stat = stat;
        this.selected = selected;
    }

    void observe(Stat now) {
        seen = true;
        if (!now.equals(stat)) {
            stat = now;
            changed = true;
            matches = Map.of();
            start = null;
            whole = null;
            wasCopy = false;
        }
    }

    void scanEnded() {
        changed = undecided || (changed && !seen);
        isNew = false;
        undecided = false;
        wasCompared = false;
        seen = false;
        owner = null;
        opening = null;
    }

    long modified() {
        return stat.modifiedNanos();
    }

    boolean isUnmatched() {
        return owner == null && !undecided;
    }

    /** Returns true the first time, for a message that is not to be repeated. */
    boolean isFirstWarning() {
        boolean first = !warned;
        warned = true;
        return first;
    }

    void markAsCopyOf(Generation generation) {
        owner = generation;
        wasCopy = true;
        isIndependent = false;
        wasUnmatched = false;
        generation.copyName = RotatedName.isArchive(name) || generation.hasInodeOf(this) ? name : generation.copyName;
    }

    /** Has the next scan look at it again. Until then nothing is concluded about the log that it may belong to. */
    void leaveUndecided(SourceContext source, @Nullable FollowedLog log, IOException cause) {
        undecided = true;
        if (log != null) {
            log.stability.markIncomplete();
        }
        if (!(cause instanceof LogHandles.Paused || cause instanceof NoSuchFileException)) {
            warnUnreadable(source, cause);
        }
    }

    void warnUnreadable(SourceContext source, IOException cause) {
        if (isFirstWarning()) {
            source.warn(name, "cannot be read: " + Printable.cause(cause) + ". It is tried again");
        }
    }

    Fingerprint start(LogHandles handles) throws IOException {
        Fingerprint fingerprint = start;
        if (fingerprint == null) {
            LogFile file = handles.probe(this);
            fingerprint = file.fingerprint(file.origin(), Long.MAX_VALUE);
            start = handles.isSlow(file) ? fingerprint : null;
        }
        return fingerprint;
    }

    /** Rules out most generations with one read per scan, which matters when a log is hundreds of files behind. */
    boolean hasOtherOpening(Fingerprint fingerprint, LogHandles handles) throws IOException {
        if (!fingerprint.hasSecondLine() || fingerprint.origin() > 0) {
            return false;
        }
        opening = opening != null
                ? opening
                : handles.probe(this).fingerprint(0, Long.MAX_VALUE).opening();
        return !opening.equals(fingerprint.opening());
    }

    Fingerprint.Match match(Fingerprint fingerprint, LogHandles handles) throws IOException {
        Fingerprint.Match match = matches.get(fingerprint);
        if (match == null) {
            LogFile file = handles.probe(this);
            match = fingerprint.match(file);
            if (handles.isSlow(file)) {
                matches = new HashMap<>(matches);
                matches.put(fingerprint, match);
            }
        }
        return match;
    }

    /** Tells whether its bytes are all or the start of the other file's, as with a copy that is being made. */
    boolean isStartOf(LogFile other, LogHandles handles) throws IOException {
        Fingerprint fingerprint = whole;
        if (fingerprint == null) {
            fingerprint = start(handles);
            if (fingerprint.equals(Fingerprint.EMPTY) || !fingerprint.matchesHead(other.head(fingerprint.origin()))) {
                return false;
            }
            fingerprint = extendToEnd(fingerprint, handles);
        }
        return fingerprint.match(other) == Fingerprint.Match.FULL;
    }

    /** A digest of its content's length and last bytes, which is the same for its archive. Offsets store it. */
    long digest(LogHandles handles) throws IOException {
        Fingerprint all = whole != null ? whole : extendToEnd(start(handles), handles);
        return Digests.of(all.end(), all.tail().hash());
    }

    private Fingerprint extendToEnd(Fingerprint first, LogHandles handles) throws IOException {
        LogFile file = handles.probe(this);
        Fingerprint all = first.withTail(file.length(), file);
        whole = handles.isSlow(file) ? all : null;
        return all;
    }
}
