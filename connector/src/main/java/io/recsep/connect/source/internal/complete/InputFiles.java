package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that a task knows of, and the changes of state that several of its parts make. */
final class InputFiles {
    static final int MAX_FILES = 1_000_000;

    private static final int REMEMBERED_REMOVALS = 10_000;

    /** So many failures in a row, and a file no longer counts as waiting. It is still tried. */
    private static final int FAILURES_UNTIL_REJECTED = 6;

    private static final int FAILURES_UNTIL_LONGER_BACKOFF = 20;
    private static final int MAX_BACKOFF_FACTOR = 40;

    /** @param lost it went away by no act of this task, so a file that takes its name may be the same one */
    private record Removal(FileOffset offset, boolean lost) {}

    private final SourceContext source;
    private final OffsetTombstones tombstones;
    private final Map<String, InputFile> byName = new HashMap<>();
    private final Map<String, Removal> removed = new LinkedHashMap<>();
    private long waiting;
    private long reading;
    private boolean warnedFull;
    private boolean warnedTouched;

    InputFiles(SourceContext source, OffsetTombstones tombstones) {
        this.source = source;
        this.tombstones = tombstones;
    }

    @Nullable
    InputFile get(String name) {
        return byName.get(name);
    }

    Collection<InputFile> all() {
        return byName.values();
    }

    /** Returns null if the task has too many files. */
    @Nullable
    InputFile add(String name, Path path, FileAttributes attributes) {
        if (isFull()) {
            if (!warnedFull) {
                warnedFull = true;
                source.metrics()
                        .warning(
                                name,
                                "this task has " + MAX_FILES + " files, which is the limit; this one and others wait"
                                        + " until some are removed. Raise tasks.max or set cleanup.policy");
            }
            return null;
        }
        InputFile file = new InputFile(name, source.resolve(name).equals(path) ? null : path, attributes);
        Removal removal = removed.remove(name);
        if (removal != null) {
            file.offset = removal.offset();
            file.offsetLookedUp = true;
            file.mayHaveBeenRemoved = removal.lost();
        }
        file.notBeforeMillis = source.now();
        tombstones.cancel(name);
        byName.put(name, file);
        return file;
    }

    boolean isFull() {
        return byName.size() >= MAX_FILES;
    }

    /** Stops tracking a file and keeps its offset, by which it is known if it comes back. */
    void forget(InputFile file) {
        byName.remove(file.name);
    }

    /** Stops tracking a file that is gone, and has its offset dropped. */
    void remove(InputFile file) {
        boolean lost = file.state == InputState.MISSING;
        move(file, InputState.MISSING);
        byName.remove(file.name);
        if (file.offset != null) {
            tombstones.add(file.name);
            removed.put(file.name, new Removal(file.offset.closed(), lost));
            if (removed.size() > REMEMBERED_REMOVALS) {
                removed.remove(removed.keySet().iterator().next());
            }
        }
    }

    void move(InputFile file, InputState state) {
        count(file, -1);
        if (state != InputState.QUEUED) {
            file.sinceMillis = source.now();
        }
        file.state = state;
        count(file, 1);
    }

    void setOld(InputFile file, boolean old) {
        count(file, -1);
        file.tooOld = old;
        count(file, 1);
    }

    /** Has the file tried again after a pause, and says why the first time. */
    void retryLater(InputFile file, String action, IOException failure) {
        move(file, InputState.IDLE);
        // Each try reads the whole file, so one that keeps failing is tried ever more seldom.
        int factor = Math.min(MAX_BACKOFF_FACTOR, Math.max(1, ++file.failures - FAILURES_UNTIL_LONGER_BACKOFF));
        file.notBeforeMillis = source.now() + factor * Backoff.millisAfter(file.failures);
        move(file, InputState.SETTLING);
        String reason = "cannot be " + action + ": " + Printable.cause(failure) + ". It is tried again";
        if (file.failures == 1) {
            source.metrics().warning(file.name, reason);
        } else if (file.failures == FAILURES_UNTIL_REJECTED && !file.offsetIs(FileOffset.SendState.DONE)) {
            source.metrics().rejected(file.name, reason);
        }
    }

    void warnTouched(InputFile file) {
        if (!warnedTouched) {
            warnedTouched = true;
            source.metrics()
                    .warning(
                            file.name,
                            "has a new time but the bytes that were sent before this task started, so it"
                                    + " is not sent again, nor are others like it. If it had other bytes just before a worker crashed, a"
                                    + " sink may have those; if so, "
                                    + FileOffset.howToResend(source.settings().connector));
        }
    }

    void succeeded(InputFile file) {
        count(file, -1);
        file.failures = 0;
        count(file, 1);
    }

    /** Gives up a partly sent version, and tells the sinks. */
    void abandon(InputFile file, PollBatch batch, String reason) {
        FileOffset offset = file.offset;
        if (offset != null && offset.state() == FileOffset.SendState.READING) {
            FileOffset closed = offset.closed();
            file.offset = closed;
            file.acks = null;
            batch.add(
                    FileOffset.partition(file.name),
                    closed.stored(),
                    offset.version().key(file.name),
                    RecordSplitter.abort(
                            offset.version().fileId(),
                            offset.cursor(),
                            source.settings().style.bytes()),
                    new Acks());
            source.metrics()
                    .warning(file.name, "abandoned at line " + offset.cursor().line() + ": " + reason);
        }
    }

    long waiting() {
        return waiting;
    }

    long reading() {
        return reading;
    }

    static boolean isWaiting(InputFile file) {
        return (file.state == InputState.SETTLING || file.state == InputState.QUEUED)
                && !file.tooOld
                && file.failures < FAILURES_UNTIL_REJECTED;
    }

    private void count(InputFile file, int change) {
        waiting += isWaiting(file) ? change : 0;
        reading += file.state == InputState.READING ? change : 0;
    }
}
