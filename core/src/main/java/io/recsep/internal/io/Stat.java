package io.recsep.internal.io;

/**
 * What the file system says about a name.
 *
 * @param modifiedNanos the time of the last write, which any program can set
 * @param changedNanos the time of the last change of any kind, which none can; or the former where there is no such
 * @param inode a hint only: it changes at a remount, is used again, and is 0 where there is none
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
