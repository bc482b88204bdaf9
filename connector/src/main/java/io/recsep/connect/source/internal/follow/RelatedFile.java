package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import java.util.Comparator;
import java.util.stream.Stream;

/** A file that is named after a log, such as app.log.1 or app-2.log. It may or may not be a rotated file of it. */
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

    /** Tells whether there are signs that the log has rotated, so that this file may be the result. */
    boolean followsRotation() {
        return log.rotating || isNextToBeLinked() || (!log.has(Generation::isLive) && continuesASeries());
    }

    /** For a file that cannot be read. A live file with a weak fingerprint may have been rewritten with no sign. */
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
     * Tells whether it is the live file of another log. A rotated file that the first scan found is followed as a log
     * too, but does not count here: it neither grows nor has rotated files of its own.
     */
    boolean isAnotherLog() {
        FollowedLog own = logs.get(GzipNames.withoutSuffix(file.name));
        return own != null
                && !own.equals(log)
                && (own.hasGrown || own.has(its -> own.isRotatedName(its.location.name())) || !hasRotatedName());
    }

    /** Tells whether it is newer than the live file, as no earlier generation is, and can be a log of its own. */
    boolean isNewerThanLive() {
        return file.selected
                && !RotatedName.isArchive(file.name)
                && log.has(its -> its.isLive()
                        && its.file != null
                        && its.size != 0
                        && its.file.stat.size() > 0
                        && its.file.modified() < file.modified());
    }

    /** Tells whether the log is a link to an earlier day's file. Writers fill the next one before they link it. */
    boolean isNextToBeLinked() {
        return log.has(its -> its.isLinkedBefore(file.name));
    }

    boolean hasRotatedName() {
        return relation == RotatedName.Relation.ROTATED || continuesASeries();
    }

    /** Tells whether the log has been seen to rotate to a name of this pattern. A link to one is no rotation. */
    boolean continuesASeries() {
        return relation != RotatedName.Relation.SIMILAR
                && log.has(known -> Stream.of(known.location.name(), known.isLinked() ? null : known.copyName)
                        .anyMatch(name ->
                                name != null && !name.equals(log.key) && RotatedName.areOfOneSeries(name, file.name)));
    }
}
