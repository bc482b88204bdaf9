package io.recsep.internal.format;

/**
 * Each file's latest run of records with one outcome: removed or kept by a DropLines, or true or false for a predicate.
 * The record after a run says in {@code recsep.since} where it began. A changed config makes new transforms, so that shows
 * the sink that the records which it never got have met the present chain.
 */
final class Runs {
    /**
     * @param from its first line, or that of the records which an earlier transform removed just before it
     * @param chain the hash of the source's, which can change while a sink's transform runs
     */
    private record Run(boolean outcome, long from, long next, int chain, Latest latest) {}

    /** The run's latest record and what it got. Connect puts it through the chain again after a failed send. */
    private record Latest(long line, long part, long since) {}

    private final RecentFiles<Run> runs = new RecentFiles<>();

    /** Takes in a record, and returns what its {@code recsep.since} is to be. */
    long since(Tags tags, boolean outcome) {
        if (tags.file == null || tags.line == 0) {
            return tags.since;
        }
        long from = tags.startsFile() ? 1 : tags.since > 0 ? tags.since : tags.line;
        long since = tags.since;
        int chain = Chain.listedOn(tags).hashCode();
        Run run = runs.get(tags);
        if (run != null && run.chain == chain && from <= run.next && !tags.startsFile()) {
            if (run.latest.line == tags.line && run.latest.part == tags.part && run.outcome == outcome) {
                since = run.latest.since;
            }
            if (run.outcome == outcome) {
                from = Math.min(run.from, from);
            } else if (run.from <= from) {
                since = run.from;
            }
        }
        runs.put(tags, new Run(outcome, from, tags.lineAfter(), chain, new Latest(tags.line, tags.part, since)));
        return since;
    }
}
