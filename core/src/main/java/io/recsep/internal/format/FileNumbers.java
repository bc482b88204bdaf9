package io.recsep.internal.format;

import io.recsep.internal.format.Chain.Trait;

/**
 * Whether the numbers that the source gave a file's lines are those that one edit would count. A record's own notes do not
 * settle that: under a predicate, an earlier transform can add or drop lines and leave no note on the records after them.
 */
final class FileNumbers {
    enum Trust {
        /** The edit has met every line so far, as the file has them. */
        SURE,
        /** It has missed lines, as after a restart, and nothing shows a transform that could have renumbered them. */
        LIKELY,
        DOUBTFUL
    }

    /**
     * @param nextLine the first line that the edit has not met as the file has it
     * @param renumbered whether a record has been through a transform that can add or drop lines
     */
    private record Met(long nextLine, boolean renumbered) {}

    private static final Met NOTHING = new Met(0, false);

    private final String settings;
    private final RecentFiles<Met> files = new RecentFiles<>();
    private String header = "";
    private Chain onSource = Chain.NONE;

    /** @param settings the edit's hash */
    FileNumbers(String settings) {
        this.settings = settings;
    }

    /**
     * Takes in a record, and judges its line numbers.
     *
     * @param removes whether the edit removes records, so that no sink can check it afterwards
     */
    Trust meet(Tags tags, boolean onSink, boolean removes) {
        if (tags.file == null || !tags.holdsText()) {
            return Trust.SURE;
        }
        Met known = tags.startsFile() ? new Met(tags.line, false) : files.get(tags);
        Met met = known == null ? NOTHING : known;
        boolean metAll = tags.line <= met.nextLine;
        boolean renumbered = met.renumbered || tags.isRenumbered();
        long nextLine = metAll && !renumbered ? Math.max(met.nextLine, tags.lineAfter()) : met.nextLine;
        files.put(tags, new Met(nextLine, renumbered));
        if (metAll) {
            return Trust.SURE;
        }
        // A sink's transform cannot see its own chain, so there any predicate may be that of such a transform.
        boolean mayFollowOne = renumbered || sourceListsOne(tags, onSink) || (removes && tags.tested.hasOneOnSink());
        return mayFollowOne ? Trust.DOUBTFUL : Trust.LIKELY;
    }

    private boolean sourceListsOne(Tags tags, boolean onSink) {
        if (!tags.chain.equals(header)) {
            header = tags.chain;
            onSource = Chain.parse(Chain.listedOn(tags));
        }
        return (onSink ? onSource : onSource.before(settings))
                .has(edit -> edit.has(Trait.RENUMBERS) && edit.mayBeHeldBack());
    }
}
