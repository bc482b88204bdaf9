package io.recsep.internal.format;

import io.recsep.internal.edit.Step;
import io.recsep.internal.format.Chain.Trait;

/**
 * Whether the numbers that the source gave a file's lines are those that one edit would count. A record's own notes do not
 * settle that: under a predicate, an earlier transform can add or drop lines and leave no note on the records after them.
 */
final class FileNumbers {
    enum Trust {
        /** They are, or the edit needs none, or it is past its lines. */
        SURE,
        /** The task has started in mid-file, and nothing hints at such a transform. */
        LIKELY,
        /** The same on another maker's sink, but a predicate there has tested the record, and may belong to one. */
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

    private final Step step;
    private final String settings;
    private final TaskEdits task = new TaskEdits();
    private final RecentFiles<Met> files = new RecentFiles<>();
    private String header = "";
    private boolean sourceListsOne;

    /** @param settings the edit's hash */
    FileNumbers(Step step, String settings) {
        this.step = step;
        this.settings = settings;
    }

    /** Takes in each record that the edit gets, and judges its line numbers. */
    Trust meet(Tags tags, boolean onSink) {
        if (tags.file == null || !tags.holdsText() || !step.renumbers()) {
            return Trust.SURE;
        }
        boolean taskHasOne = onSink && task.meet(tags);
        if (!step.needsNumbers()) {
            return Trust.SURE;
        }
        Met known = tags.startsFile() ? new Met(tags.line, true, false) : files.get(tags);
        Met met = known == null ? NOTHING : known;
        boolean metAll = tags.line <= met.nextLine;
        boolean fromStart = met.fromStart || tags.startSeen;
        boolean renumbered =
                met.renumbered || tags.isRenumbered() || (!metAll && (taskHasOne || sourceListsOne(tags, onSink)));
        long nextLine = metAll && !renumbered ? Math.max(met.nextLine, tags.lineAfter()) : met.nextLine;
        files.put(tags, new Met(nextLine, fromStart, renumbered));
        if (metAll || met.nextLine > step.lastLine()) {
            return Trust.SURE;
        } else if (renumbered) {
            return Trust.DOUBTFUL;
        } else if (fromStart) {
            return Trust.SURE;
        } else if (onSink && TaskEdits.chain().lists(settings)) {
            return hasOne(TaskEdits.chain().before(settings)) ? Trust.DOUBTFUL : Trust.LIKELY;
        }
        return tags.tested.hasOneOnSink() ? Trust.UNSURE : Trust.LIKELY;
    }

    private boolean sourceListsOne(Tags tags, boolean onSink) {
        if (!tags.chain.equals(header)) {
            header = tags.chain;
            Chain onSource = Chain.parse(Chain.listedOn(tags));
            sourceListsOne = hasOne(onSink ? onSource : onSource.before(settings));
        }
        return sourceListsOne;
    }

    private static boolean hasOne(Chain earlier) {
        return earlier.has(edit -> edit.has(Trait.RENUMBERS) && edit.mayBeHeldBack());
    }
}
