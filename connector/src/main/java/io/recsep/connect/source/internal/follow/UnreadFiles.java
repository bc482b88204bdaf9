package io.recsep.connect.source.internal.follow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks files that a scan has listed and that may have lines to send, but are no generation yet: they could not be
 * read, or wait for another scan. If one goes, it is warned of (F5). It has no fingerprint, so if it moves it can be
 * recognised only by its inode, name and time.
 */
final class UnreadFiles {
    /**
     * @param rotation set if it may be a generation of a known log; otherwise it would be a log of its own
     * @param seenMillis when a scan last saw it, or could not look for it
     */
    record Unread(ScannedFile file, @Nullable RelatedFile rotation, long seenMillis) {
        boolean isOf(FollowedLog log) {
            return log.key.equals(key());
        }

        /** The key that its lines would have. There may be no such log yet. */
        String key() {
            return rotation != null ? rotation.log().key : file.name;
        }
    }

    private final FolderView view;
    private List<Unread> inSight = List.of();
    private final List<Unread> missing = new ArrayList<>();

    UnreadFiles(FolderView view) {
        this.view = view;
    }

    /** Takes this scan's unread files. An earlier one that is not among them has been dealt with, or is missing. */
    void update(List<Unread> unread, long nowMillis) {
        missing.addAll(inSight);
        inSight = unread;
        missing.removeIf(known -> known.file.seen);
        if (missing.isEmpty()) {
            return;
        }
        List<ScannedFile> files = view.seen();
        missing.removeIf(known -> files.stream().anyMatch(file -> hasBecome(known, file) && isTracked(file)));
        missing.replaceAll(
                known -> view.isHidden(known.file) ? new Unread(known.file, known.rotation, nowMillis) : known);
        for (Unread known : missing) {
            if (known.rotation != null) {
                // So that the file is not taken for an old one when it turns up.
                known.rotation.log().stability.markUnstable();
            }
        }
    }

    /**
     * The time from which a new log's rotated files are sent. That is after its live file's, unless an unread file had
     * the name before: that one is the log's first generation.
     */
    long startOfLog(ScannedFile live) {
        return Stream.concat(inSight.stream(), missing.stream())
                .filter(known -> !known.file.seen
                        && known.file.skippedSize == 0
                        && known.key().equals(live.name))
                .mapToLong(known -> known.file.modified())
                .reduce(live.modified() + 1, Math::min);
    }

    boolean isEmpty() {
        return inSight.isEmpty() && missing.isEmpty();
    }

    int countInSight() {
        return inSight.size();
    }

    boolean hasMissing() {
        return !missing.isEmpty();
    }

    /** Returns the missing files that pass the test, and forgets them. */
    List<Unread> giveUp(Predicate<Unread> test) {
        List<Unread> lost = missing.stream().filter(test).toList();
        missing.removeAll(lost);
        return lost;
    }

    /** Tells whether scans look after this file, so that it will be sent, warned of, or listed as unread itself. */
    private boolean isTracked(ScannedFile file) {
        RelatedFile related = view.related(file);
        return file.owner != null || file.wasCopy || file.selected || (related != null && related.hasRotatedName());
    }

    /** A remount changes inodes, and new files reuse them. So if the inode, size or time differs, the name must fit. */
    private boolean hasBecome(Unread known, ScannedFile now) {
        ScannedFile was = known.file;
        boolean sameInode = now.stat.inode() == was.stat.inode();
        boolean unchanged = now.modified() == was.modified() && now.stat.size() == was.stat.size();
        boolean grown = sameInode && now.stat.inode() != 0 && now.stat.size() >= was.stat.size();
        boolean fits = known.rotation == null || RotatedName.areOfOneSeries(was.name, now.name);
        return (unchanged && sameInode)
                || ((grown || (fits && (unchanged || mayBeArchive(was, now)))) && isNamedAfter(known, now));
    }

    private boolean isNamedAfter(Unread known, ScannedFile now) {
        RelatedFile related = view.related(now);
        return now.name.equals(known.file.name)
                || RotatedName.relationsTo(known.file.name, now.name).findAny().isPresent()
                || (related != null && known.isOf(related.log()));
    }

    /** Only gzip will do, and not the archive of a generation that was live after the file was last written. */
    private static boolean mayBeArchive(ScannedFile was, ScannedFile now) {
        Generation owner = now.owner;
        return (now.name.startsWith(was.name + ".") || now.modified() >= was.modified())
                && RotatedName.isArchive(now.name)
                && !RotatedName.isUnreadable(now.name)
                && !RotatedName.isArchive(was.name)
                && (owner == null || owner.isGuessed || owner.earliestCopy <= was.modified());
    }
}
