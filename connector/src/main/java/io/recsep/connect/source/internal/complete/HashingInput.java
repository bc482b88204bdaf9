package io.recsep.connect.source.internal.complete;

import io.recsep.internal.io.BulkInputStream;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** Reads an open file from a position up to its expected size, and hashes the bytes that it reads. */
final class HashingInput extends BulkInputStream {
    private static final int SAMPLE_BYTES = 4096;

    /** The file does not have the expected size, attributes or hash. */
    static final class ChangedException extends IOException {
        ChangedException() {
            super("it changed while it was read");
        }
    }

    private final Disk.Handle handle;
    private final long size;
    private final boolean fromStart;
    private final CRC32 low = new CRC32();
    private final CRC32C high = new CRC32C();
    private long position;

    /** Closing the stream leaves the handle open. */
    HashingInput(Disk.Handle handle, long position, long size) {
        this.handle = handle;
        this.position = position;
        this.size = size;
        this.fromStart = position == 0;
    }

    /** A hash of the file's first and last bytes. */
    static long sample(OpenInput input) throws IOException {
        HashingInput ends = input.from(0);
        int length = (int) Math.min(ends.size, SAMPLE_BYTES);
        ends.readNBytes(length);
        ends.position = Math.max(length, ends.size - length);
        ends.readNBytes((int) (ends.size - ends.position));
        return ends.hash();
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        if (position >= size) {
            return -1;
        }
        int count = handle.read(position, bytes, offset, (int) Math.min(length, size - position));
        if (count < 0) {
            throw new ChangedException();
        }
        low.update(bytes, offset, count);
        high.update(bytes, offset, count);
        position += count;
        return count;
    }

    /** Throws if the file has bytes past its expected size. A caching mount can report a size that is too small. */
    void requireEnd() throws IOException {
        if (handle.read(size, new byte[1], 0, 1) > 0) {
            throw new ChangedException();
        }
    }

    /** Two CRCs with different polynomials, which the processor computes far faster than the disk reads. */
    long hash() {
        return (high.getValue() << 32) | low.getValue();
    }

    /** The half of a {@link #hash} that is the CRC-32C. */
    static long crc32cIn(long hash) {
        return hash >>> 32;
    }

    /** Tells whether the whole file has been read, and its hash is not the expected one. */
    boolean contradicts(long expected) {
        return fromStart && position == size && hash() != expected;
    }
}
