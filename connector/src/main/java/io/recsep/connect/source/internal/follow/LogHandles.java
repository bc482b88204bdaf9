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
 * A task's open files: those that generations hold, up to {@code follow.max.open.files}; one <em>probe</em>, for a
 * brief look at any file; and one for <em>slow work</em>. Slow work is reading through a hole or through gzip data to
 * reach a position. One file at a time does it, a little in each poll, so that polls stay short.
 */
final class LogHandles implements Closeable {
    private static final int SLOW_BYTES_PER_STEP = 8 << 20;

    /** Slow work has to wait. The same call, made again later, continues it. */
    static final class Paused extends IOException {}

    private final SourceContext source;

    /** The generations that hold a handle, least recently used first. */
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
        budget = source.environment().limit(SLOW_BYTES_PER_STEP);
    }

    /** Makes {@link #probe} throw {@link Paused} from this time on, so that a stopping task opens no more files. */
    void pauseFrom(long millis) {
        deadline = millis;
    }

    /** Opens a file until the next probe or {@link #hold}. Throws NoSuchFileException if its name has another inode. */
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

    /** Makes a probed file the generation's handle, or marks the handle that it has as just used. */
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

    /** Closes the probe and the handles over the limit. That of a file out of sight stays: it cannot be reopened. */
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

    /** Counts slow work. Throws if another file is doing slow work, or if this poll has done enough. */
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
