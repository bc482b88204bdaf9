package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Stat;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A task's handles: the generations' own, up to {@code follow.max.open.files}; one for a look at another file; and one
 * for slow work. That is passing through a hole or through gzip data, and one file at a time does it, a little each poll.
 */
final class LogHandles implements Closeable {
    private static final int SLOW_BYTES_PER_STEP = 8 << 20;

    /** Slow work that has stopped for now. The same call goes on with it later. */
    static final class Paused extends IOException {}

    private final SourceContext source;

    /** The longest idle come first. */
    private final Set<Generation> holders = new LinkedHashSet<>();

    private @Nullable LogFile probe;
    private @Nullable LogFile slow;
    private @Nullable ScannedFile probed;
    private @Nullable ScannedFile slowProbed;
    private boolean paused;
    private int idleScans;
    private long budget;
    private long deadline = Long.MAX_VALUE;

    LogHandles(SourceContext source) {
        this.source = source;
    }

    void beginStep() {
        budget = source.host().limit(SLOW_BYTES_PER_STEP);
    }

    /** From this time on, opening a file counts as slow work that has to wait. */
    void pauseFrom(long millis) {
        deadline = millis;
    }

    /** Opens a file until the next call, or {@link #hold}. Throws NoSuchFileException if its name is another's by now. */
    LogFile probe(ScannedFile file) throws IOException {
        if (slow != null && file.equals(slowProbed)) {
            return slow;
        } else if (source.now() >= deadline) {
            throw new Paused();
        } else if (probe == null || !file.equals(probed)) {
            closeProbe();
            Disk.Handle handle = source.disk().open(file.path, Disk.Access.READ);
            probe = new LogFile(file.path, handle, this, source.settings().maxRatio);
            Stat stat = source.stat(file.path);
            if (stat == null || stat.inode() != file.stat.inode()) {
                throw new NoSuchFileException(file.path.toString());
            }
            probed = file;
        }
        return probe;
    }

    /** Makes a file that {@link #probe} gave, or that it already has, the generation's handle. */
    void hold(Generation generation, LogFile file) {
        if (!file.equals(generation.handle)) {
            release(generation);
        }
        probe = file.equals(probe) ? null : probe;
        slowProbed = file.equals(slow) ? null : slowProbed;
        generation.handle = file;
        holders.remove(generation);
        holders.add(generation);
    }

    void release(Generation generation) {
        if (generation.handle != null) {
            endSlowWork(generation.handle);
            generation.handle.close();
            generation.handle = null;
            holders.remove(generation);
        }
    }

    /** Closes what is over the limit. A file that is out of sight stays open, since nothing else leads to it. */
    void trim(Generation justUsed) {
        closeProbe();
        LogFile used = justUsed.handle;
        if (used != null && !used.equals(slow) && !justUsed.log.mayHold(source, used.path)) {
            release(justUsed);
        }
        holders.stream()
                .filter(holder -> holder.file != null && !isSlow(holder.handle))
                .limit(Math.max(0, holders.size() - source.settings().maxOpenFiles))
                .toList()
                .forEach(this::release);
    }

    boolean isSlow(@Nullable LogFile file) {
        return file != null && file.equals(slow);
    }

    /** Pauses the work if another file is doing slow work, or if this poll has done enough. */
    void spend(LogFile file, int bytes) throws Paused {
        if (!isSlow(file) && slowProbed != null && !paused) {
            endSlowWork(slow);
        }
        if (slow == null) {
            slow = file;
            slowProbed = file.equals(probe) ? probed : null;
            probe = file.equals(probe) ? null : probe;
        }
        if (isSlow(file)) {
            idleScans = 0;
            paused = budget <= 0;
        }
        if (!isSlow(file) || paused) {
            throw new Paused();
        }
        budget -= bytes;
    }

    void endSlowWork(@Nullable LogFile file) {
        if (isSlow(file)) {
            DiskFiles.closeQuietly(slowProbed == null ? null : slow);
            slow = null;
            slowProbed = null;
        }
    }

    /** Also ends slow work that nothing has asked for since the scan before. */
    void scanEnded() {
        closeProbe();
        if (++idleScans > 1) {
            endSlowWork(slow);
        }
    }

    @Override
    public void close() {
        closeProbe();
        endSlowWork(slow);
        List.copyOf(holders).forEach(this::release);
    }

    private void closeProbe() {
        DiskFiles.closeQuietly(probe);
        probe = null;
        probed = null;
    }
}
