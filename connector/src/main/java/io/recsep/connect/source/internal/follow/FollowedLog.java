package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.LogOffset.SentProgress;
import io.recsep.internal.io.FileNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A followed path and its generations, oldest first. All of them are sent under its key. */
final class FollowedLog {
    static final int NO_SLOT = -1;

    private static final int FINISHED_GENERATIONS_KEPT = 3;

    final String key;
    final List<Generation> generations = new ArrayList<>();
    final ScanStability stability = new ScanStability();
    int slot = NO_SLOT;

    // These four are stored in the offset, and described at LogOffset.History.
    long nextNumber;
    long earliestUnseen;
    long forgottenUpTo;
    boolean rotating;

    /** The log had no offset, and its folder has yet to be checked for files that it was rotated to earlier. */
    boolean isNew;

    /** A file has been seen to grow while it had the log's name. */
    boolean hasGrown;

    /** The time of the newest file that the log was rotated to before it had an offset, or 0. */
    long newestOldFile;

    /** A generation has changed its state since the log's latest record. */
    boolean offsetIsStale;

    /** When a scan last failed to look at a file that may be this log's. */
    long incompleteMillis = Long.MIN_VALUE;

    /** If the log is a symbolic link, its last known target. */
    @Nullable
    Path target;

    /** The other files in that target's folder, by their absolute paths. */
    final Map<String, ScannedFile> besideTarget = new LinkedHashMap<>(0);

    /** The live file's time at the latest scan, unless some generation still had to be started then. */
    private long liveModified = Long.MIN_VALUE;

    private @Nullable Boolean mayHold;

    FollowedLog(String key, LogOffset.History history) {
        this.key = key;
        nextNumber = history.nextNumber();
        earliestUnseen = history.earliestUnseen();
        forgottenUpTo = history.forgottenUpTo();
        rotating = history.rotating();
        target = history.target().isEmpty() ? null : FileNames.absolute(history.target());
    }

    void noteRotation() {
        rotating = true;
        stability.markUnstable();
    }

    /** Tells whether the log has nothing to do until something changes in the folder. */
    boolean isIdle() {
        boolean idle = !stability.isRecentlyUnstable() && earliestUnseen >= liveModified;
        for (Generation generation : generations) {
            idle &= generation.dueMillis == Generation.NEVER
                    && (generation.isUnfinished()
                            ? generation.isLive()
                            : generation.file != null || generation.is(GenerationState.GONE));
        }
        return idle;
    }

    boolean has(Predicate<Generation> test) {
        for (Generation generation : generations) {
            if (test.test(generation)) {
                return true;
            }
        }
        return false;
    }

    boolean hasTextAfter(Generation generation) {
        return generations.stream().skip(generations.indexOf(generation) + 1).anyMatch(later -> !later.isEmpty());
    }

    long lastWriteBefore(Generation generation) {
        int index = generations.indexOf(generation);
        return index > 0 ? generations.get(index - 1).location.modified() : Long.MIN_VALUE;
    }

    @Nullable
    Generation latestStarted() {
        return generations.stream()
                .filter(its -> its.sent != null)
                .reduce((one, next) -> next)
                .orElse(null);
    }

    /** Tells whether Kafka has a record of this log, so that the next task will know of it. */
    boolean hasOffset() {
        return slot != NO_SLOT && (!has(Generation::awaitsAck) || has(Generation::isInOffset));
    }

    boolean mayHold(SourceContext source, Path file) {
        mayHold = mayHold != null ? mayHold : source.environment().mayHoldOpen(file);
        return mayHold;
    }

    /** The oldest generation that is due, so that a rotated file is finished before the next is started (F2). */
    @Nullable
    Generation nextDue(long nowMillis) {
        for (int index = 0; index < generations.size(); index++) {
            Generation generation = generations.get(index);
            if (generation.isDue(nowMillis)
                    && generation.previewState != Generation.PreviewState.AWAITS_SCAN
                    && generations.subList(0, index).stream().noneMatch(earlier -> earlier.blocks(generation))) {
                return generation;
            }
        }
        return null;
    }

    /** Confirms previews (F4). After a stable scan, also advances {@link #earliestUnseen} and drops old generations. */
    void scanEnded() {
        long modified = Long.MIN_VALUE;
        long emptySince = Long.MAX_VALUE; // a writer may yet fill a rotated file that is empty
        boolean allStarted = true;
        boolean inSight = false; // if none is, the share may be away
        for (Generation generation : generations) {
            if (generation.previewState == Generation.PreviewState.AWAITS_SCAN
                    && !stability.awaitsStableScan()
                    && (generation.file == null || !generation.file.undecided)) {
                generation.previewState = Generation.PreviewState.CONFIRMED;
            }
            modified = generation.isLive() ? generation.location.modified() : modified;
            inSight |= generation.file != null;
            boolean started = generation.sent != null
                    || (generation.isLive() && generation.isEmpty())
                    || generation.binary
                    || generation.is(GenerationState.ENDED);
            if (!started && generation.isEmpty() && generation.size == 0 && !generation.isUnreachable()) {
                emptySince = Math.min(emptySince, generation.location.modified());
            } else {
                allStarted &= started;
            }
        }
        generations.removeIf(its -> its.sent == null && its.is(GenerationState.GONE));
        if (!stability.isUnstable() && allStarted && inSight) {
            // liveModified is still from the scan before: this one may have missed a copy made while it ran.
            earliestUnseen = Math.max(earliestUnseen, Math.min(liveModified, emptySince));
            rotating &= emptySince != Long.MAX_VALUE;
            forgetOldGenerations();
        }
        isNew &= stability.isUnstable() || !has(Generation::isLive);
        liveModified = allStarted ? modified : Long.MIN_VALUE;
        stability.scanEnded();
    }

    LogOffset offset(int startTasks, @Nullable Generation leftOut) {
        List<SentProgress> started = new ArrayList<>();
        List<LogOffset.SeenFile> unsent = new ArrayList<>();
        for (Generation generation : generations) {
            SentProgress sent = generation.sent;
            if (sent != null && !generation.equals(leftOut)) {
                started.add(sent.with(generation.location, generation.preview));
            } else if (generation.awaitsFirstRecord() && !generation.equals(leftOut)) {
                unsent.add(new LogOffset.SeenFile(generation.location, generation.earliestCopy, generation.preview));
            }
        }
        // An empty live file is not in the offset. If it is filled and rotated, the next task must look for it.
        boolean expectsUnseen = rotating || has(its -> its.sent == null && its.isLive());
        LogOffset.History history = new LogOffset.History(
                nextNumber, earliestUnseen, forgottenUpTo, expectsUnseen, target == null ? "" : target.toString());
        return new LogOffset(key, false, history, startTasks, started, unsent);
    }

    /** Keeps the latest finished generations, and any whose file would be sent again if it were forgotten (F7). */
    private void forgetOldGenerations() {
        for (int index = generations.size() - 1, ended = 0; index >= 0; index--) {
            Generation old = generations.get(index);
            ScannedFile file = old.file;
            boolean isSurplus = !old.isUnfinished() && old.sent != null && ++ended > FINISHED_GENERATIONS_KEPT;
            if (isSurplus
                    && (file == null
                            || (file.modified() < earliestUnseen && (!file.selected || isRotatedName(file.name))))) {
                long modified = file == null ? Math.min(old.location.modified(), earliestUnseen - 1) : file.modified();
                forgottenUpTo = Math.max(forgottenUpTo, modified);
                generations.remove(index);
            }
        }
    }

    boolean isRotatedName(String name) {
        return RotatedName.relationsTo(key, name).anyMatch(kind -> kind != RotatedName.Relation.SIMILAR);
    }
}
