package io.recsep.internal.format;

/**
 * Whether a transform has met every line of a file so far, as the file has them. Only then can it be sure that the file's
 * line numbers are its own: an earlier transform may have added or dropped lines where it could not see that.
 */
final class LinesMet {
    private static final long MISSED_SOME = -1;

    private final RecentFiles<Long> nextLines = new RecentFiles<>();

    /** Takes in a record, and tells whether no line before it was missed. */
    boolean meet(Tags tags) {
        if (tags.file == null || !tags.holdsText()) {
            return true;
        }
        Long next = tags.startsFile() ? Long.valueOf(tags.line) : nextLines.get(tags);
        boolean metAll = next != null && tags.line <= next;
        boolean renumbered = tags.edits.stream().anyMatch(EditNote::renumbers);
        nextLines.put(tags, next != null && metAll && !renumbered ? Math.max(next, tags.lineAfter()) : MISSED_SOME);
        return metAll;
    }
}
