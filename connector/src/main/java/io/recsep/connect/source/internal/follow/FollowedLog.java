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

    private static final int ENDED_GENERATIONS_WATCHED = 3;

    final String key;
    final List<Generation> generations = new ArrayList<>();
    final ScanStability stillness = new ScanStability();
    int slot = NO_SLOT;

    // As in LogOffset.History.
    long nextNumber;
    long since;
    long forgotten;
    boolean rotating;

    /** It had no offset, and the files beside it have not been looked at yet. */
    boolean isNew;

    /** A file has been seen to grow under its name. */
    boolean hasGrown;

    /** The time of the newest file that it was then found to have been rotated to, or 0. */
    long latestHistory;

    /** A generation has changed its state since the log's latest record. */
    boolean offsetIsStale;

    /** When a scan last could not look at a file that may be one of its own. */
    long unsureMillis = Long.MIN_VALUE;

    /** If the log is a link, where that last led. */
    @Nullable
    Path target;

    final Map<String, ScannedFile> besideTarget = new LinkedHashMap<>(0);

    private long liveModified = Long.MIN_VALUE;
    private @Nullable Boolean mayHold;

    FollowedLog(String key, LogOffset.History history) {
        this.key = key;
        nextNumber = history.nextNumber();
        since = history.since();
        forgotten = history.forgotten();
        rotating = history.rotating();
        target = history.target().isEmpty() ? null : FileNames.absolute(history.target());
    }

    void noteRotation() {
        rotating = true;
        stillness.stir();
    }

    /** Tells whether only a change in the folder can give it anything to do. */
    boolean isIdle() {
        boolean idle = !stillness.isRestless() && since >= liveModified;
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
        return index > 0 ? generations.get(index - 1).place.modified() : Long.MIN_VALUE;
    }

    @Nullable
    Generation latestBegun() {
        return generations.stream()
                .filter(its -> its.sent != null)
                .reduce((one, next) -> next)
                .orElse(null);
    }

    /** Tells whether Kafka has a record of it, so that the next task will know of it. */
    boolean hasOffset() {
        return slot != NO_SLOT && (!has(Generation::awaitsAnswer) || has(Generation::isInOffset));
    }

    boolean mayHold(SourceContext source, Path file) {
        mayHold = mayHold != null ? mayHold : source.host().mayHoldOpen(file);
        return mayHold;
    }

    /** The oldest generation that is due, so that a rotated file is finished before its successor is begun. */
    @Nullable
    Generation due(long nowMillis) {
        for (int index = 0; index < generations.size(); index++) {
            Generation generation = generations.get(index);
            if (generation.isDue(nowMillis)
                    && generation.check != Generation.Check.AWAITS_SCAN
                    && generations.subList(0, index).stream().noneMatch(earlier -> earlier.holdsUp(generation))) {
                return generation;
            }
        }
        return null;
    }

    void scanEnded() {
        long modified = Long.MIN_VALUE;
        long emptySince = Long.MAX_VALUE; // a writer may yet fill a rotated file that is empty
        boolean allBegun = true;
        boolean inSight = false; // if none is, the share may be away
        for (Generation generation : generations) {
            if (generation.check == Generation.Check.AWAITS_SCAN
                    && stillness.isStill()
                    && (generation.file == null || !generation.file.undecided)) {
                generation.check = Generation.Check.PASSED;
            }
            modified = generation.isLive() ? generation.place.modified() : modified;
            inSight |= generation.file != null;
            boolean begun = generation.sent != null
                    || (generation.isLive() && generation.isEmpty())
                    || generation.binary
                    || generation.is(GenerationState.ENDED);
            if (!begun && generation.isEmpty() && generation.size == 0 && !generation.isLost()) {
                emptySince = Math.min(emptySince, generation.place.modified());
            } else {
                allBegun &= begun;
            }
        }
        // The time is that of the scan before, since this one may have missed a copy that was made while it ran.
        generations.removeIf(its -> its.sent == null && its.is(GenerationState.GONE));
        if (!stillness.isStirred() && allBegun && inSight) {
            since = Math.max(since, Math.min(liveModified, emptySince));
            rotating &= emptySince != Long.MAX_VALUE;
            forgetOldGenerations();
        }
        isNew &= stillness.isStirred() || !has(Generation::isLive);
        liveModified = allBegun ? modified : Long.MIN_VALUE;
        stillness.scanEnded();
    }

    LogOffset offset(int startTasks, @Nullable Generation leftOut) {
        List<SentProgress> begun = new ArrayList<>();
        List<LogOffset.SeenFile> unsent = new ArrayList<>();
        for (Generation generation : generations) {
            SentProgress sent = generation.sent;
            if (sent != null && !generation.equals(leftOut)) {
                begun.add(new SentProgress(
                        sent.identity(),
                        generation.place,
                        sent.reading(),
                        sent.print(),
                        generation.preview,
                        sent.cursor(),
                        sent.metRemove()));
            } else if (generation.awaitsFirstRecord() && !generation.equals(leftOut)) {
                unsent.add(new LogOffset.SeenFile(generation.place, generation.since, generation.preview));
            }
        }
        // An empty live file is not listed, so to the next task it is one that came unseen.
        boolean expectsUnseen = rotating || has(its -> its.sent == null && its.isLive());
        LogOffset.History history = new LogOffset.History(
                nextNumber, since, forgotten, expectsUnseen, target == null ? "" : target.toString());
        return new LogOffset(key, false, history, startTasks, begun, unsent);
    }

    /** One that lies under a name that would be followed as a log of its own has to be remembered. */
    private void forgetOldGenerations() {
        for (int index = generations.size() - 1, ended = 0; index >= 0; index--) {
            Generation old = generations.get(index);
            ScannedFile file = old.file;
            boolean over = !old.isUnfinished() && old.sent != null && ++ended > ENDED_GENERATIONS_WATCHED;
            if (over && (file == null || (file.modified() < since && (!file.selected || isRotatedName(file.name))))) {
                forgotten =
                        Math.max(forgotten, file == null ? Math.min(old.place.modified(), since - 1) : file.modified());
                generations.remove(index);
            }
        }
    }

    boolean isRotatedName(String name) {
        return RotatedName.kindsAfter(key, name).anyMatch(kind -> kind != RotatedName.Relation.NAMESAKE);
    }
}
