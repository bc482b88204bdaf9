package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain.Trait;
import org.jspecify.annotations.Nullable;

/**
 * Whether the numbers that the source gave a file's lines are those that one edit would count. A record's own notes do not
 * settle that: under a predicate, an earlier transform can add or drop lines and leave no note on the records after them.
 */
final class LineNumberCheck {
    enum Trust {
        /** They are, or the edit needs none, or it is past its lines. */
        SURE,
        /** The task has started in mid-file. Its chain has no such transform, though a former one may have had. */
        LIKELY,
        /** Another maker's sink has not had all earlier lines, and its chain is not known. */
        UNSURE,
        /** There is such a transform. */
        DOUBTFUL
    }

    /**
     * @param nextLine the first line that the edit has not met as the file has it
     * @param fromStart whether this task has had the file from its start
     * @param renumbered whether an earlier transform may have added or dropped lines
     */
    private record Seen(long nextLine, boolean fromStart, boolean renumbered) {}

    private static final Seen NOTHING = new Seen(0, false, false);

    private final EditStep step;
    private final String editHash;
    private final long order = SharedEditState.nextOrder();
    private final RecentFiles<Seen> files = new RecentFiles<>();
    private String cachedChain = "";
    private @Nullable SharedEditState cachedTask;
    private boolean chainRenumbers;

    /** @param editHash the edit's hash */
    LineNumberCheck(EditStep step, String editHash) {
        this.step = step;
        this.editHash = editHash;
    }

    /** Takes in each record that the edit gets, and judges its line numbers. */
    Trust check(RecordHeaders headers, boolean onSink) {
        if (headers.file == null || !headers.holdsText() || !step.renumbers()) {
            return Trust.SURE;
        }
        SharedEditState task = onSink ? SharedEditState.current() : null;
        boolean taskRenumbers = task != null && task.trackEdit(order);
        if (!step.needsNumbers()) {
            return Trust.SURE;
        }
        boolean taskSawAll = task != null && task.trackLines(headers);
        Seen known = headers.startsFile() ? new Seen(headers.line, true, false) : files.get(headers);
        Seen seen = known == null ? NOTHING : known;
        boolean sawAll = headers.line <= seen.nextLine;
        boolean fromStart = seen.fromStart || headers.startSeen;
        boolean renumbered = seen.renumbered
                || headers.isRenumbered()
                || (!sawAll && (taskRenumbers || chainRenumbers(headers, task)));
        long nextLine = sawAll && !renumbered ? Math.max(seen.nextLine, headers.lineAfter()) : seen.nextLine;
        files.put(headers, new Seen(nextLine, fromStart, renumbered));
        if (sawAll || seen.nextLine > step.lastLine()) {
            return Trust.SURE;
        } else if (renumbered) {
            return Trust.DOUBTFUL;
        } else if (task == null || task.chain.lists(editHash)) {
            return fromStart ? Trust.SURE : Trust.LIKELY;
        }
        return taskSawAll ? Trust.SURE : Trust.UNSURE;
    }

    /**
     * Tells whether the chains list such a transform before this edit. They seldom change, so the answer is kept.
     *
     * @param task null on a source
     */
    private boolean chainRenumbers(RecordHeaders headers, @Nullable SharedEditState task) {
        if (!headers.chain.equals(cachedChain) || task != cachedTask) {
            cachedChain = headers.chain;
            cachedTask = task;
            TransformChain onSource = TransformChain.parse(TransformChain.headerOf(headers));
            TransformChain earlier =
                    task == null ? onSource.before(editHash) : onSource.followedBy(task.chain.before(editHash));
            chainRenumbers = earlier.has(edit -> edit.has(Trait.RENUMBERS) && edit.mayMissRecords());
        }
        return chainRenumbers;
    }
}
