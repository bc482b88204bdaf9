package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.internal.io.Stat;

/**
 * {@code file.maximum.age.ms}. A file's age is taken when a scan finds it new or changed. An old one still has its
 * offset looked up, since only that tells whether it has been begun.
 */
final class MaxAgeFilter {

    private final SourceContext source;
    private final InputFiles files;
    private final AckTracker deliveries;

    MaxAgeFilter(SourceContext source, InputFiles files, AckTracker deliveries) {
        this.source = source;
        this.files = files;
        this.deliveries = deliveries;
    }

    /** Called before the file gets its new stamp. A file that was young stays so, however long it has had to wait. */
    void takeAge(InputFile file, boolean isNew, Stat stat) {
        long before = file.stamp.modifiedNanos();
        boolean writtenWhileWaiting = file.state == InputState.SETTLING && stat.modifiedNanos() > before;
        boolean staysYoung = !isNew && !file.old && (stat.modifiedNanos() == before || writtenWhileWaiting);
        files.setOld(file, !staysYoung && source.isTooOld(stat));
    }

    /** Puts a file to rest if it is old and its offset shows nothing left to do, and tells whether it did. */
    boolean leaveAlone(InputFile file) {
        if (!file.old) {
            return false;
        } else if (isUnfinished(file)) {
            files.setOld(file, false);
            return false;
        }
        files.move(file, InputState.RESTING);
        boolean wasSent = file.offset != null
                && file.offsetIs(FileOffset.SendState.DONE)
                && file.offset.version().stamp().equals(file.stamp);
        if (!wasSent) {
            source.notices().tooOld(file.name);
        }
        return true;
    }

    private boolean isUnfinished(InputFile file) {
        FileOffset offset = file.offset;
        if (offset == null) {
            return false;
        }
        FileAttributes sent = offset.version().stamp();
        boolean looksTheSame = sent.size() == file.stamp.size() && sent.modifiedNanos() == file.stamp.modifiedNanos();
        return switch (offset.state()) {
            case READING -> true;
            case DONE -> looksTheSame && (source.settings().cleansUp() || deliveries.lacksProof(file));
            case CLOSED -> offset.asksToResend();
        };
    }
}
