package io.recsep.internal.io;

/**
 * The attributes of a file, folder or link.
 *
 * @param modifiedNanos the time of the last write (mtime), which any program can set
 * @param changedNanos the time of the last change of any kind (ctime), which no program can set; else the mtime
 * @param inode a hint only: it can change at a remount, is reused, and is 0 where the file system has none
 */
public record Stat(FileType kind, long size, long modifiedNanos, long changedNanos, long inode) {
    public enum FileType {
        FILE,
        FOLDER,
        LINK,
        OTHER
    }

    public boolean isFile() {
        return kind == FileType.FILE;
    }

    public boolean isFolder() {
        return kind == FileType.FOLDER;
    }
}
