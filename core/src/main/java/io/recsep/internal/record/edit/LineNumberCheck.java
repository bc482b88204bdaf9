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
    private record Met(long nextLine, boolean fromStart, boolean renumbered) {}

    private static final Met NOTHING = new Met(0, false, false);

    private final EditStep step;
    private final String settings;
    private final long place = SharedEditState.nextPlace();
    private final RecentFiles<Met> files = new RecentFiles<>();
    private String header = "";
    private @Nullable SharedEditState listedFor;
    private boolean listsOne;

    /** @param settings the edit's hash */
    LineNumberCheck(EditStep step, String settings) {
        this.step = step;
        this.settings = settings;
    }

    /** Takes in each record that the edit gets, and judges its line numbers. */
    Trust meet(RecordHeaders headers, boolean onSink) {
        if (headers.file == null || !headers.holdsText() || !step.renumbers()) {
            return Trust.SURE;
        }
        SharedEditState task = onSink ? SharedEditState.current() : null;
        boolean taskHasOne = task != null && task.meetEdit(place);
        if (!step.needsNumbers()) {
            return Trust.SURE;
        }
        boolean taskHasHadAll = task != null && task.meetLines(headers);
        Met known = headers.startsFile() ? new Met(headers.line, true, false) : files.get(headers);
        Met met = known == null ? NOTHING : known;
        boolean metAll = headers.line <= met.nextLine;
        boolean fromStart = met.fromStart || headers.startSeen;
        boolean renumbered =
                met.renumbered || headers.isRenumbered() || (!metAll && (taskHasOne || listsOne(headers, task)));
        long nextLine = metAll && !renumbered ? Math.max(met.nextLine, headers.lineAfter()) : met.nextLine;
        files.put(headers, new Met(nextLine, fromStart, renumbered));
        if (metAll || met.nextLine > step.lastLine()) {
            return Trust.SURE;
        } else if (renumbered) {
            return Trust.DOUBTFUL;
        } else if (task == null || task.chain.lists(settings)) {
            return fromStart ? Trust.SURE : Trust.LIKELY;
        }
        return taskHasHadAll ? Trust.SURE : Trust.UNSURE;
    }

    /**
     * Tells whether the chains list such a transform before this edit. They seldom change, so the answer is kept.
     *
     * @param task null on a source
     */
    private boolean listsOne(RecordHeaders headers, @Nullable SharedEditState task) {
        if (!headers.chain.equals(header) || task != listedFor) {
            header = headers.chain;
            listedFor = task;
            TransformChain onSource = TransformChain.parse(TransformChain.listedOn(headers));
            listsOne = hasOne(task == null ? onSource.before(settings) : onSource.then(task.chain.before(settings)));
        }
        return listsOne;
    }

    private static boolean hasOne(TransformChain earlier) {
        return earlier.has(edit -> edit.has(Trait.RENUMBERS) && edit.mayBeHeldBack());
    }
}
