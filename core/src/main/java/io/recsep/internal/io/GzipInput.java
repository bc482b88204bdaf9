package io.recsep.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Expands every member of a gzip stream. The JDK's reader treats a damaged or truncated later member as the end of the
 * file; this one throws {@link BadArchiveException}. Like gzip itself, it allows zeros after the last member.
 */
public final class GzipInput extends BulkInputStream {
    /** The default limit on content bytes per compressed byte. Deflate cannot exceed about 1030. */
    public static final int DEFAULT_MAX_RATIO = 250;

    /** This much content is read whatever its ratio. */
    private static final long ALWAYS_ALLOWED = 256L << 20;

    private static final int HAS_HEADER_CRC = 2;
    private static final int HAS_EXTRA = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;

    private final InputStream in;
    private final int maxRatio;
    private final Inflater inflater = new Inflater(true);
    private final CRC32 crc = new CRC32();
    private final byte[] buffer = new byte[32 * 1024];
    private int next;
    private int limit;
    private long compressed;
    private long expanded;
    private boolean inMember;
    private boolean growing;

    /** A growing file has ended inside a member's header or trailer, which this class cannot resume parsing. */
    private boolean endedInHeaderOrTrailer;

    public GzipInput(InputStream in, int maxRatio) {
        this.in = in;
        this.maxRatio = maxRatio;
    }

    /** Reads a file that may still be written: truncated data just ends, and a later read may give more. */
    public static GzipInput growing(InputStream in, int maxRatio) {
        GzipInput input = new GzipInput(in, maxRatio);
        input.growing = true;
        return input;
    }

    /** After a read of a growing file has returned -1: tells whether the data ended in the middle of a member. */
    public boolean isTruncated() {
        return inMember || endedInHeaderOrTrailer;
    }

    /** Returns false if bytes that are appended to a growing file can be reached only by reading it from its start. */
    public boolean canResume() {
        return !endedInHeaderOrTrailer;
    }

    /** Tells whether these first bytes of a file are gzip's. Two are enough, so a truncated file counts. */
    public static boolean isGzip(byte[] head) {
        return head.length >= 2 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        int count = 0;
        try {
            while (count == 0) {
                count = !endedInHeaderOrTrailer && (inMember || beginMember()) ? inflate(bytes, offset, length) : -1;
            }
        } catch (BadArchiveException e) {
            if (!endedInHeaderOrTrailer) {
                throw e;
            }
        }
        if (count <= 0) {
            return -1;
        }
        expanded += count;
        if (expanded > ALWAYS_ALLOWED && expanded / maxRatio > compressed) {
            throw new BadArchiveException(
                    "the gzip data expands past 256 MiB at more than " + maxRatio + " to 1", true);
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        inflater.end();
        in.close();
    }

    private int inflate(byte[] bytes, int offset, int length) throws IOException {
        boolean outOfInput = inflater.needsInput() && !fill();
        if (outOfInput && !growing) {
            throw truncated();
        } else if (inflater.needsInput() && !outOfInput) {
            inflater.setInput(buffer, next, limit - next);
            next = limit;
        }
        int count;
        try {
            count = inflater.inflate(bytes, offset, length);
        } catch (DataFormatException e) {
            throw corrupt(String.valueOf(e.getMessage()));
        }
        crc.update(bytes, offset, count);
        if (inflater.finished()) {
            next = limit - inflater.getRemaining();
            endMember();
        }
        return outOfInput && count == 0 ? -1 : count;
    }

    private void endMember() throws IOException {
        try {
            if (littleEndian(4) != crc.getValue() || littleEndian(4) != (inflater.getBytesWritten() & 0xffffffffL)) {
                throw corrupt("its checksum does not match");
            }
            inMember = false;
        } catch (BadArchiveException e) {
            if (!endedInHeaderOrTrailer) { // the content is returned even if its trailer is still to come
                throw e;
            }
        }
    }

    private boolean beginMember() throws IOException {
        boolean padded = false;
        while (fill() && buffer[next] == 0) {
            next++;
            padded = true;
        }
        if (!fill()) {
            return false;
        }
        if (padded || littleEndian(2) != 0x8b1f || littleEndian(1) != 8) {
            throw corrupt("something other than a gzip member follows");
        }
        long flags = littleEndian(1);
        littleEndian(6);
        for (long extra = (flags & HAS_EXTRA) == 0 ? 0 : littleEndian(2); extra > 0; extra--) {
            littleEndian(1);
        }
        for (int texts = Long.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
            texts -= littleEndian(1) == 0 ? 1 : 0;
        }
        littleEndian((flags & HAS_HEADER_CRC) == 0 ? 0 : 2);
        inflater.reset();
        crc.reset();
        inMember = true;
        return true;
    }

    private long littleEndian(int length) throws IOException {
        long value = 0;
        for (int index = 0; index < length; index++) {
            if (!fill()) {
                throw truncated();
            }
            value |= (buffer[next++] & 0xffL) << (8 * index);
        }
        return value;
    }

    private boolean fill() throws IOException {
        if (next == limit) {
            next = 0;
            limit = in.readNBytes(buffer, 0, buffer.length);
            compressed += limit;
        }
        return next < limit;
    }

    private BadArchiveException truncated() {
        endedInHeaderOrTrailer = growing;
        return new BadArchiveException("the gzip data is truncated after " + compressed + " bytes", false);
    }

    private BadArchiveException corrupt(String cause) {
        return new BadArchiveException(
                "the gzip data is corrupt near byte " + (compressed - limit + next) + ": " + cause, false);
    }
}
