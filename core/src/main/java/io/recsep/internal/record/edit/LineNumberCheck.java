package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain.Trait;
import org.jspecify.annotations.Nullable;

/**
 * Tells a numbered edit whether it can trust {@code recsep.line}. It cannot if an earlier transform has added or
 * dropped lines. The record's edit headers are not enough to tell: a DropLines under a predicate may drop line 1 and
 * never see line 2, which then has no edit header although it is now the first line.
 */
final class LineNumberCheck {
    enum Trust {
        /** The numbers are right, or the edit needs none, or all of its lines are past. */
        SURE,
        /** The task started in mid-file. Its chain does not renumber before the edit, but an earlier chain may have. */
        LIKELY,
        /** The task is another maker's sink, whose chain is unknown, and it has missed earlier lines. */
        UNSURE,
        /** An earlier transform may have added or dropped lines. */
        DOUBTFUL
    }

    /**
     * @param nextLine the first line that the edit has not seen with its original number
     * @param fromStart whether this task has seen the file from its start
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

    LineNumberCheck(EditStep step, String editHash) {
        this.step = step;
        this.editHash = editHash;
    }

    /** Tells how far a record's line numbers can be trusted. Call it for every record that the edit gets. */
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
     * Tells whether the chains have a transform before this edit that renumbers and may get only some records. Chains
     * seldom change, so the result is cached. The task is null on a source.
     */
    private boolean chainRenumbers(RecordHeaders headers, @Nullable SharedEditState task) {
        if (!headers.chain.equals(cachedChain) || task != cachedTask) {
            cachedChain = headers.chain;
            cachedTask = task;
            TransformChain onSource = TransformChain.parse(headers.chain);
            TransformChain earlier =
                    task == null ? onSource.before(editHash) : onSource.followedBy(task.chain.before(editHash));
            chainRenumbers = earlier.has(edit -> edit.has(Trait.RENUMBERS) && edit.mayMissRecords());
        }
        return chainRenumbers;
    }
}
