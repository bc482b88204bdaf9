package io.recsep.connect.source.internal.follow;

import io.recsep.internal.content.Compression;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.GzipInput;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An open file of a log, read by position. If it is gzip, positions count the expanded bytes. */
final class LogFile implements Closeable {
    private static final int STEP_BYTES = 64 * 1024;

    /** This many leading zeros are a hole, left by a writer that kept its position when its file was truncated. */
    private static final int MIN_HOLE_BYTES = Fingerprint.MAX_ZEROS + 1;

    final Path path;
    private final Disk.Handle handle;
    private final LogHandles handles;
    private final int maxRatio;
    private @Nullable Compression compression;
    private long knownZeros;

    // Gzip can only be read forwards, so the head and the latest bytes are kept.
    private @Nullable GzipInput archive;
    private long archiveSize;
    private byte[] window = {};
    private long windowEnd;
    private boolean atEnd;
    private byte[] head = {};
    private long headOrigin;
    private long headSize = -1;

    LogFile(Path path, Disk.Handle handle, LogHandles handles, int maxRatio) {
        this.path = path;
        this.handle = handle;
        this.handles = handles;
        this.maxRatio = maxRatio;
    }

    boolean isGzip() throws IOException {
        if (compression == null) {
            byte[] magic = DiskFiles.input(handle, 0).readNBytes(Compression.HEAD_BYTES);
            compression = magic.length < Compression.HEAD_BYTES ? null : Compression.detect(magic);
        }
        return isKnownGzip();
    }

    /** Unlike {@link #isGzip} this reads nothing, so it works on a stale handle too. */
    boolean isKnownGzip() {
        return compression == Compression.GZIP;
    }

    /** Tells whether the gzip data has ended in the middle of a member, as it does while it is being written. */
    boolean isCutOff() {
        return archive != null && archive.isTruncated();
    }

    /** The size on disk. For gzip, {@link #length} gives that of the content. */
    long size() throws IOException {
        return handle.size();
    }

    boolean isShrunk() throws IOException {
        return archive != null && size() < archiveSize;
    }

    long length() throws IOException {
        if (!isGzip()) {
            return size();
        }
        expand(Long.MAX_VALUE, 0);
        return windowEnd;
    }

    /** Returns fewer bytes at the end of the file. Like all reads here, it may throw {@link LogHandles.Paused}. */
    byte[] read(long position, int count) throws IOException {
        if (!isGzip()) {
            return DiskFiles.input(handle, position).readNBytes(count);
        }
        expand(position, count);
        int from = (int) Math.min(position - (windowEnd - window.length), window.length);
        return Arrays.copyOfRange(window, from, Math.min(from + count, window.length));
    }

    /** The fingerprint of the file's start, from one read that stops at the position {@code limit}. */
    Fingerprint fingerprint(long origin, long limit) throws IOException {
        int count = (int) Math.max(0, Math.min(limit - origin, Fingerprint.OPENING_BYTES));
        return Fingerprint.of(origin, start(origin, count));
    }

    byte[] head(long origin) throws IOException {
        return start(origin, Fingerprint.HEAD_BYTES);
    }

    /** The first bytes of the content, or none if it does not start at this origin. */
    byte[] start(long origin, int count) throws IOException {
        if (!isGzip()) {
            return readStart(origin, count);
        } else if (origin != headOrigin || (head.length < count && size() != headSize)) {
            long size = size();
            head = readStart(origin, Fingerprint.OPENING_BYTES);
            headOrigin = origin;
            headSize = size;
        }
        return Arrays.copyOf(head, Math.min(count, head.length));
    }

    private byte[] readStart(long origin, int count) throws IOException {
        int hole = (int) Math.min(origin, MIN_HOLE_BYTES);
        byte[] bytes = read(origin - hole, hole + count);
        return Arrays.copyOfRange(bytes, zerosAtStart(bytes) < hole ? bytes.length : hole, bytes.length);
    }

    /** Where the content starts, after any hole. */
    long origin() throws IOException {
        if (knownZeros == 0 && zerosAtStart(read(0, MIN_HOLE_BYTES)) < MIN_HOLE_BYTES) {
            return 0;
        }
        int zeros;
        while ((zeros = zerosAtStart(read(knownZeros, STEP_BYTES))) == STEP_BYTES) {
            knownZeros += zeros;
            handles.spend(this, zeros);
        }
        return startOfCharacter(knownZeros + zeros);
    }

    /** A character of UTF-16 or UTF-32 may start with zeros, and those are no part of the hole before it. */
    private long startOfCharacter(long firstByte) throws IOException {
        byte[] bytes = read(firstByte, Fingerprint.HEAD_BYTES);
        int text = Fingerprint.lengthBeforeZeros(bytes);
        int next = Integer.BYTES - (int) (firstByte % Integer.BYTES);
        boolean isUtf32 = next + 1 < text && bytes[next] == 0 && bytes[next + 1] == 0;
        boolean isWide = IntStream.range(0, text).anyMatch(at -> bytes[at] == 0);
        return firstByte - firstByte % (isUtf32 ? Integer.BYTES : isWide ? Character.BYTES : 1);
    }

    /** Frees the expanded bytes before this position, except those that a fingerprint's tail may need. */
    void forgetBefore(long position) {
        long keep = Math.min(window.length, Math.max(0, windowEnd - position) + 2L * Fingerprint.TAIL_BYTES);
        window = Arrays.copyOfRange(window, window.length - (int) keep, window.length);
    }

    @Override
    public void close() {
        dropArchive();
        DiskFiles.closeQuietly(handle);
    }

    private void expand(long position, int count) throws IOException {
        GzipInput in = archive;
        if (in == null || position < windowEnd - window.length || (!in.canResume() && size() != archiveSize)) {
            dropArchive();
            archive = in = GzipInput.growing(DiskFiles.inputLeavingOpen(handle), maxRatio);
        }
        archiveSize = size();
        for (long lack; (lack = position + count - windowEnd) > 0; ) {
            boolean slow = windowEnd > 0 && lack > STEP_BYTES && !atEnd;
            int step = (int) Math.min(lack, slow ? Math.max(count, STEP_BYTES) : STEP_BYTES);
            if (slow) {
                handles.spend(this, step);
            }
            byte[] more;
            try {
                more = in.readNBytes(step);
            } catch (IOException e) {
                dropArchive();
                throw e;
            }
            forgetBefore(position);
            window = Arrays.copyOf(window, window.length + more.length);
            System.arraycopy(more, 0, window, window.length - more.length, more.length);
            windowEnd += more.length;
            atEnd = more.length < step;
            if (atEnd) {
                return;
            }
        }
    }

    private void dropArchive() {
        DiskFiles.closeQuietly(archive);
        archive = null;
        window = new byte[0];
        windowEnd = 0;
    }

    private static int zerosAtStart(byte[] bytes) {
        int firstOther = Arrays.mismatch(bytes, new byte[bytes.length]);
        return firstOther < 0 ? bytes.length : firstOther;
    }
}
