package io.recsep.connect.simulation;

import io.recsep.internal.io.Stat;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** A file or a folder, as it is seen and as a power cut would leave it. Arrays are replaced and never changed. */
final class Node {
    final Map<String, Node> entries;
    final Map<String, Node> durableEntries;
    byte[] bytes = {};
    byte[] durableBytes = bytes;
    long modified;
    long changed;
    long inode;

    /** Of a symbolic link; otherwise null. */
    String linkTarget;

    /** What a cache may still show. */
    Stat beforeLastWrite;

    /** Its own cache is never stale. Null for another program. */
    Machine lastWriter;

    /** Another program has it open. */
    boolean held;

    Node(boolean folder, long now, long inode) {
        entries = folder ? new TreeMap<>() : null;
        durableEntries = folder ? new TreeMap<>() : null;
        modified = changed = now;
        this.inode = inode;
    }

    boolean isFolder() {
        return entries != null;
    }

    boolean isSynced() {
        return Arrays.equals(bytes, durableBytes);
    }

    Stat stat() {
        return new Stat(
                isFolder() ? Stat.FileType.FOLDER : linkTarget != null ? Stat.FileType.LINK : Stat.FileType.FILE,
                bytes.length,
                modified,
                changed,
                inode);
    }

    void set(byte[] content, long now) {
        beforeLastWrite = stat();
        bytes = content;
        modified = changed = now;
    }

    void write(int position, byte[] from, int offset, int length, long now) {
        byte[] content = Arrays.copyOf(bytes, Math.max(bytes.length, position + length));
        System.arraycopy(from, offset, content, position, length);
        set(content, now);
    }

    void sync() {
        durableBytes = bytes;
    }

    /** Keeps none, some or all of what was not synced, or the new size without the new bytes. */
    void losePower(Run run) {
        if (!isSynced()) {
            int kept = run.below(bytes.length + 1);
            byte[] torn =
                    Arrays.copyOf(durableBytes, run.oneIn(2) ? bytes.length : Math.max(kept, durableBytes.length));
            System.arraycopy(bytes, 0, torn, 0, kept);
            bytes = run.oneIn(3) ? durableBytes : run.oneIn(2) ? bytes : torn;
            sync();
        }
        beforeLastWrite = null;
    }
}
