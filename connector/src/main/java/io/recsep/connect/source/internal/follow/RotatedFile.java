package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import java.util.Comparator;
import java.util.stream.Stream;

/** A file that is named after a log. */
record RotatedFile(ScannedFile file, FollowedLog log, RotatedName.Relation kind, FollowedLogs logs) {
    /** Where times are equal, app.log.2 comes before app.log.1, and that before its archive. */
    static final Comparator<RotatedFile> OLDEST_FIRST = Comparator.comparingLong(
                    (RotatedFile relative) -> relative.file.modified())
            .thenComparing(relative -> RotatedName.uncompressed(relative.file.name), Comparator.reverseOrder())
            .thenComparing(relative -> relative.file.name);

    /** The live file of {@code app-2.log} is never a copy of {@code app.log}, even if it starts the same way. */
    boolean mayBeCopy() {
        return kind == RotatedName.Relation.ROTATED || !hasOwnName();
    }

    /** Tells whether its name and time fit a generation that began at the given time or later. */
    boolean mayBeRotation(long since) {
        return looksRotated() && file.modified() >= since && !file.isNeighbour && !hasOwnName();
    }

    /** Tells whether its log shows a rotation that can have left this file. */
    boolean followsRotation() {
        return log.rotating || isNextToBeLinked() || (!log.has(Generation::isLive) && continuesASeries());
    }

    /** For a file that cannot be compared: a young log may have been rotated and written anew with no sign of that. */
    boolean mayFollowRotation() {
        return followsRotation()
                || log.has(its -> its.isYoung() && its.isLive() && its.place.modified() >= file.modified());
    }

    /** Tells whether its name and time fit a generation that no scan saw under the log's name. */
    boolean mayBeUnseen() {
        return mayBeRotation(log.since) && !outlivesLog();
    }

    /** Tells whether it is to be followed under its own name, unless it turns out to be a copy. */
    boolean mayBeNewLog() {
        return file.selected && !looksRotated() && !hasOwnName();
    }

    /**
     * Tells whether its name is another log's. A rotated file that was there at the first scan is followed as a log
     * too, but such a one neither grows nor has rotated files of its own.
     */
    boolean hasOwnName() {
        FollowedLog own = logs.get(GzipNames.withoutSuffix(file.name));
        return own != null
                && !own.equals(log)
                && (own.hasGrown || own.has(its -> own.isRotatedName(its.place.name())) || !looksRotated());
    }

    /** Tells whether it was written after the log's live file, as no earlier generation is, and will not go unread. */
    boolean outlivesLog() {
        return file.selected
                && !RotatedName.isArchive(file.name)
                && log.has(its -> its.isLive()
                        && its.file != null
                        && its.size != 0
                        && its.file.stat.size() > 0
                        && its.file.modified() < file.modified());
    }

    /** Tells whether the log's name is a link to an earlier day's file. The next is written before it is linked. */
    boolean isNextToBeLinked() {
        return log.has(its -> its.isLinkedBefore(file.name));
    }

    boolean looksRotated() {
        return kind == RotatedName.Relation.ROTATED || continuesASeries();
    }

    /** Tells whether the log has been seen to rotate to such a name. A link to one is no rotation. */
    boolean continuesASeries() {
        return kind != RotatedName.Relation.NAMESAKE
                && log.has(known -> Stream.of(known.place.name(), known.isLinked() ? null : known.copyName)
                        .anyMatch(name ->
                                name != null && !name.equals(log.key) && RotatedName.areOfOneSeries(name, file.name)));
    }
}
