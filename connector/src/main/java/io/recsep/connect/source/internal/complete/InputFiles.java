package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The files that a task knows of, by name, and the last offsets of those that were removed lately. */
final class InputFiles {
    private static final int MAX_FILES = 1_000_000;
    private static final int REMEMBERED_REMOVALS = 10_000;

    /** @param wentMissing this task did not remove it, so a file that takes its name may be the same one */
    private record Removal(FileOffset offset, boolean wentMissing) {}

    final SourceContext source;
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
    InputFile add(String name, Path path) {
        if (isFull()) {
            if (!warnedFull) {
                warnedFull = true;
                String reason = "this task has " + MAX_FILES + " files, which is the limit; this one and others wait"
                        + " until some are removed. Raise tasks.max or set cleanup.policy";
                source.warn(name, reason);
            }
            return null;
        }
        InputFile file = new InputFile(this, name, path);
        Removal removal = removed.remove(name);
        if (removal != null) {
            file.inheritOffset(removal.offset(), removal.wentMissing());
        }
        tombstones.cancel(name);
        byName.put(name, file);
        return file;
    }

    boolean isFull() {
        return byName.size() >= MAX_FILES;
    }

    /** Stops tracking a file but leaves its stored offset, so it is still recognised if it comes back. */
    void forget(InputFile file) {
        byName.remove(file.name);
    }

    /** Stops tracking a file that is gone, and has its stored offset deleted. */
    void remove(InputFile file) {
        boolean wentMissing = file.state() == InputState.MISSING;
        file.markMissing();
        FileOffset offset = file.offset();
        byName.remove(file.name);
        if (offset != null) {
            tombstones.add(file.name);
            removed.put(file.name, new Removal(offset.closed(), wentMissing));
            if (removed.size() > REMEMBERED_REMOVALS) {
                removed.remove(removed.keySet().iterator().next());
            }
        }
    }

    void warnTouched(InputFile file) {
        if (!warnedTouched) {
            warnedTouched = true;
            file.warn("has a new time but the bytes that were sent before this task started, so it"
                    + " is not sent again, nor are others like it. If it had other bytes just before a worker crashed, a"
                    + " sink may have those; if so, "
                    + FileOffset.howToResend(source.settings().connector));
        }
    }

    long waiting() {
        return waiting;
    }

    long reading() {
        return reading;
    }

    /** A file calls this with -1 before it changes its state, and with 1 afterwards. */
    void count(InputFile file, int change) {
        waiting += file.isWaiting() ? change : 0;
        reading += file.state() == InputState.READING ? change : 0;
    }
}
