package io.recsep.internal.format;

/**
 * The first line of each file that a sink task got and did not write then. A task that checks the topic shows its
 * transforms old records, which former transforms may have removed. If the present ones keep such a line, they have seen
 * the file's start, and yet the file lacks a line that they would have left in it.
 */
public final class UnwrittenLines {
    private final RecentFiles<Long> firstLines = new RecentFiles<>();

    public void add(Tags tags) {
        if (tags.file != null && tags.holdsText()) {
            Long first = firstLines.get(tags);
            firstLines.put(tags, first == null ? tags.line : Math.min(first, tags.line));
        }
    }

    /** Takes {@code recsep.start.seen} off a record that comes after such a line. */
    public void correct(Tags tags) {
        if (tags.startSeen) {
            Long first = firstLines.get(tags);
            tags.startSeen = first == null || tags.line <= first;
        }
    }
}
