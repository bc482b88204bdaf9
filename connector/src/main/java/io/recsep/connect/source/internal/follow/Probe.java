package io.recsep.connect.source.internal.follow;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.GzipInput;
import io.recsep.internal.io.Handles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/** A look at a followed file's content, through gzip if a rotation has compressed it. It keeps nothing open. */
final class Probe {
    static final int HEAD_BYTES = 1024;

    /** So many zeros at the start are the hole that a writer leaves when its file is truncated under it. */
    private static final int LEAST_HOLE = 8;

    private static final int SAMPLE_BYTES = 64 * 1024;

    final boolean gzip;
    /** Where the content starts, after any hole. */
    final long origin;

    final byte[] head;
    /** For gzip, what its last member says, which is modulo 4 GiB. */
    final long length;

    private final Disk disk;
    private final Path path;

    /** @param likelyOrigin spares reading through a hole whose end is known; or 0 */
    Probe(Disk disk, Path path, long likelyOrigin) throws IOException {
        this.disk = disk;
        this.path = path;
        byte[] first;
        try (InputStream in = Handles.input(disk.open(path, Disk.Access.READ), 0)) {
            first = in.readNBytes(HEAD_BYTES);
        }
        gzip = GzipInput.isGzip(first);
        length = measure();
        first = gzip ? read(0, HEAD_BYTES) : first;
        origin = zerosAtStart(first) < LEAST_HOLE || gzip ? 0 : endOfHole(likelyOrigin);
        head = origin == 0 ? first : read(origin, HEAD_BYTES);
    }

    /** The content from a position on. */
    InputStream open(long position, int maxRatio) throws IOException {
        InputStream in = Handles.input(disk.open(path, Disk.Access.READ), gzip ? 0 : position);
        if (!gzip) {
            return in;
        }
        InputStream expanded = new GzipInput(in, maxRatio);
        try {
            expanded.skipNBytes(position);
            return expanded;
        } catch (EOFException e) {
            return expanded;
        } catch (IOException e) {
            expanded.close();
            throw e;
        }
    }

    /** Gives fewer bytes at the end. */
    byte[] read(long position, int count) throws IOException {
        try (InputStream in = open(position, GzipInput.DEFAULT_MAX_RATIO)) {
            return in.readNBytes(count);
        }
    }

    /** Tells whether this file is the other one or its start, as a copy is while it is being made. */
    boolean isCopyOf(Probe other) throws IOException {
        if (origin != other.origin
                || head.length > other.head.length
                || Arrays.mismatch(head, 0, head.length, other.head, 0, head.length) >= 0) {
            return false;
        } else if (gzip || other.gzip) {
            byte[] start = read(0, SAMPLE_BYTES);
            return Arrays.equals(start, other.read(0, start.length));
        }
        int count = (int) Math.min(length, HEAD_BYTES);
        return Arrays.equals(read(length - count, count), other.read(length - count, count));
    }

    private long measure() throws IOException {
        try (Disk.Handle handle = disk.open(path, Disk.Access.READ)) {
            long size = handle.size();
            byte[] trailer = new byte[Integer.BYTES];
            if (!gzip || size < trailer.length || handle.read(size - trailer.length, trailer, 0, trailer.length) < 0) {
                return size;
            }
            return Integer.toUnsignedLong(
                    ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt());
        }
    }

    private long endOfHole(long likely) throws IOException {
        if (likely >= LEAST_HOLE) {
            byte[] edge = read(likely - LEAST_HOLE, LEAST_HOLE + 1);
            if (edge.length > LEAST_HOLE && zerosAtStart(edge) == LEAST_HOLE) {
                return likely;
            }
        }
        try (InputStream in = open(0, 1)) {
            for (long passed = 0; ; passed += SAMPLE_BYTES) {
                int zeros = zerosAtStart(in.readNBytes(SAMPLE_BYTES));
                if (zeros < SAMPLE_BYTES) {
                    return passed + zeros;
                }
            }
        }
    }

    private static int zerosAtStart(byte[] bytes) {
        int count = 0;
        while (count < bytes.length && bytes[count] == 0) {
            count++;
        }
        return count;
    }
}
