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
    private final AckTracker ackTracker;

    MaxAgeFilter(SourceContext source, InputFiles files, AckTracker ackTracker) {
        this.source = source;
        this.files = files;
        this.ackTracker = ackTracker;
    }

    /** Called before the file gets its new stamp. A file that was young stays so, however long it has had to wait. */
    void takeAge(InputFile file, boolean isNew, Stat stat) {
        long before = file.attributes.modifiedNanos();
        boolean writtenWhileWaiting = file.state == InputState.SETTLING && stat.modifiedNanos() > before;
        boolean staysYoung = !isNew && !file.tooOld && (stat.modifiedNanos() == before || writtenWhileWaiting);
        files.setOld(file, !staysYoung && source.isTooOld(stat));
    }

    /** Puts a file to rest if it is old and its offset shows nothing left to do, and tells whether it did. */
    boolean leaveAlone(InputFile file) {
        if (!file.tooOld) {
            return false;
        } else if (isUnfinished(file)) {
            files.setOld(file, false);
            return false;
        }
        files.move(file, InputState.IDLE);
        boolean wasSent = file.offset != null
                && file.offsetIs(FileOffset.SendState.DONE)
                && file.offset.version().attributes().equals(file.attributes);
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
        FileAttributes sent = offset.version().attributes();
        boolean looksTheSame =
                sent.size() == file.attributes.size() && sent.modifiedNanos() == file.attributes.modifiedNanos();
        return switch (offset.state()) {
            case READING -> true;
            case DONE -> looksTheSame && (source.settings().cleansUp() || ackTracker.needsResend(file));
            case CLOSED -> offset.asksToResend();
        };
    }
}
