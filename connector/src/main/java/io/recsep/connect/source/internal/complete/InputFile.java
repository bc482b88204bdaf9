package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.Acks;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** All that a task keeps for one file in the input folder. */
final class InputFile {
    enum InputState {
        /** It waits for its settle time, its ready marker or another try. */
        SETTLING,
        /** It waits for its stored offset or for its turn. */
        QUEUED,
        READING,
        /** All of it has been handed to Connect. */
        SENT,
        CLEANING,
        /** There is nothing to do until it changes. */
        IDLE,
        MISSING
    }

    final String name;

    /** Only for a name that its text does not lead back to. */
    @Nullable
    Path nonUtf8Path;

    /** Set through {@link InputFiles#move}. */
    InputState state = InputState.IDLE;

    FileAttributes attributes;
    /** When it entered its state; while it settles, when it last changed. */
    long sinceMillis;

    long notBeforeMillis;
    long lastScan;
    int failures;

    /** It was past {@code file.maximum.age.ms} when it was found. Set through {@link InputFiles#setOld}. */
    boolean tooOld;

    /** With this stamp it was seen to end in {@link NulPadding}. */
    boolean endsInNuls;

    boolean offsetLookedUp;

    @Nullable
    FileOffset offset;
    /** The offset was read from Connect, so what happened after it was stored is unknown. */
    boolean offsetFromStore;

    /** It was seen unchanged since that offset was stored, so no other version can have been sent meanwhile. */
    boolean matchedStoredOffset;

    /** Its times have changed since its first record was sent. */
    boolean touched;

    /** The version was sent to its end in vain: a record was refused, or the final offset never reached the store. */
    boolean mustResend;

    /** That version may have left its name: it was missing, its cleanup failed, or the name is another file's now. */
    boolean mayHaveBeenRemoved;

    /** As last seen by a scan, or 0. */
    long inode;

    /** Its stamp may be that of the version in the offset while its bytes are not, so it is read before it is trusted. */
    boolean needsRehash;
    /** For the version in {@link #offset}, until Kafka has answered for all of it. */
    @Nullable
    Acks acks;

    InputFile(String name, @Nullable Path nonUtf8Path, FileAttributes attributes) {
        this.name = name;
        this.nonUtf8Path = nonUtf8Path;
        this.attributes = attributes;
    }

    Path path(SourceContext source) {
        return nonUtf8Path != null ? nonUtf8Path : source.resolve(name);
    }

    boolean isPartlySent() {
        return offset != null
                && offset.state() == FileOffset.SendState.READING
                && offset.version().attributes().equals(attributes);
    }

    boolean offsetIs(FileOffset.SendState wanted) {
        return offset != null && offset.state() == wanted;
    }
}
