package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import java.util.Comparator;
import java.util.stream.Stream;

/** A file that is named after a log. */
record RelatedFile(ScannedFile file, FollowedLog log, RotatedName.Relation relation, FollowedLogs logs) {
    /** Where times are equal, app.log.2 comes before app.log.1, and that before its archive. */
    static final Comparator<RelatedFile> OLDEST_FIRST = Comparator.comparingLong(
                    (RelatedFile related) -> related.file.modified())
            .thenComparing(related -> RotatedName.uncompressed(related.file.name), Comparator.reverseOrder())
            .thenComparing(related -> related.file.name);

    /** The live file of {@code app-2.log} is never a copy of {@code app.log}, even if it starts the same way. */
    boolean mayBeCopy() {
        return relation == RotatedName.Relation.ROTATED || !isAnotherLog();
    }

    /** Tells whether its name and time fit a generation that began at the given time or later. */
    boolean mayBeRotation(long notBefore) {
        return hasRotatedName() && file.modified() >= notBefore && !file.isIndependent && !isAnotherLog();
    }

    /** Tells whether its log shows a rotation that can have left this file. */
    boolean followsRotation() {
        return log.rotating || isNextToBeLinked() || (!log.has(Generation::isLive) && continuesASeries());
    }

    /** For a file that cannot be compared: a young log may have been rotated and written anew with no sign of that. */
    boolean mayFollowRotation() {
        return followsRotation()
                || log.has(
                        its -> its.hasWeakFingerprint() && its.isLive() && its.location.modified() >= file.modified());
    }

    /** Tells whether its name and time fit a generation that no scan saw under the log's name. */
    boolean mayBeUnseenGeneration() {
        return mayBeRotation(log.earliestUnseen) && !isNewerThanLive();
    }

    /** Tells whether it is to be followed under its own name, unless it turns out to be a copy. */
    boolean mayBeNewLog() {
        return file.selected && !hasRotatedName() && !isAnotherLog();
    }

    /**
     * Tells whether its name is another log's. A rotated file that was there at the first scan is followed as a log
     * too, but such a one neither grows nor has rotated files of its own.
     */
    boolean isAnotherLog() {
        FollowedLog own = logs.get(GzipNames.withoutSuffix(file.name));
        return own != null
                && !own.equals(log)
                && (own.hasGrown || own.has(its -> own.isRotatedName(its.location.name())) || !hasRotatedName());
    }

    /** Tells whether it was written after the log's live file, as no earlier generation is, and will not go unread. */
    boolean isNewerThanLive() {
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

    boolean hasRotatedName() {
        return relation == RotatedName.Relation.ROTATED || continuesASeries();
    }

    /** Tells whether the log has been seen to rotate to such a name. A link to one is no rotation. */
    boolean continuesASeries() {
        return relation != RotatedName.Relation.SIMILAR
                && log.has(known -> Stream.of(known.location.name(), known.isLinked() ? null : known.copyName)
                        .anyMatch(name ->
                                name != null && !name.equals(log.key) && RotatedName.areOfOneSeries(name, file.name)));
    }
}
