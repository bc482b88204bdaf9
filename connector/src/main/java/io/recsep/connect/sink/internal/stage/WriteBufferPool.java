package io.recsep.connect.sink.internal.stage;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shares one write buffer and a few open handles among all of a task's staged files. */
public final class WriteBufferPool {
    public static final int MAX_HANDLES = 32;

    private final byte[] buffer;
    private final int maxHandles;
    private final Map<StagedFile, Disk.Handle> handles = new LinkedHashMap<>(2 * MAX_HANDLES, 0.75f, true);
    private @Nullable StagedFile buffered;
    private int count;

    public WriteBufferPool(TaskEnvironment environment) {
        buffer = new byte[environment.limit(256 * 1024)];
        maxHandles = environment.limit(MAX_HANDLES);
    }

    /** Appends at the file's length, which the caller raises only afterwards. */
    void append(StagedFile file, byte[] bytes, int offset, int length) throws IOException {
        if (!file.equals(buffered) || length > buffer.length - count) {
            flush();
            if (length >= buffer.length) {
                handle(file).write(file.length(), bytes, offset, length);
                return;
            }
            buffered = file;
        }
        System.arraycopy(bytes, offset, buffer, count, length);
        count += length;
    }

    /** Writes out the file's buffered bytes and closes it, without a sync. */
    public void finish(StagedFile file) throws IOException {
        if (file.equals(buffered)) {
            flush();
        }
        if (!file.isPrepared()) {
            handle(file);
        }
        Disk.Handle handle = handles.remove(file);
        if (handle != null) {
            handle.close();
        }
    }

    /** Forgets what is buffered and closes everything, after a failure. */
    public void abandon() {
        buffered = null;
        count = 0;
        handles.values().forEach(DiskFiles::closeQuietly);
        handles.clear();
    }

    private void flush() throws IOException {
        if (buffered != null) {
            handle(buffered).write(buffered.length() - count, buffer, 0, count);
            buffered = null;
            count = 0;
        }
    }

    private Disk.Handle handle(StagedFile file) throws IOException {
        Disk.Handle handle = handles.get(file);
        if (handle == null) {
            if (handles.size() == maxHandles) {
                Iterator<Disk.Handle> eldest = handles.values().iterator();
                Disk.Handle closing = eldest.next();
                eldest.remove();
                closing.close();
            }
            handle = file.open();
            handles.put(file, handle);
            file.prepare(handle);
        }
        return handle;
    }
}
