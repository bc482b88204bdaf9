package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.EndingBytes;
import java.util.zip.CRC32C;

/** The running CRC-32C of a file's bytes, as in {@code recsep.checksum}. It can resume from a stored value. */
public final class Checksum {
    /** Stands for the value of a checksum that has missed some bytes. */
    public static final long UNKNOWN = -1;

    private static final int POLYNOMIAL = 0x82f63b78;

    private final CRC32C crc = new CRC32C();
    private boolean known;

    /** Caches the bytes of the latest ending, since most lines of a file end alike. */
    private Separator lastEnding = Separator.NONE;

    private Encoding lastEncoding = Encoding.utf8();
    private byte[] lastEndingBytes = new byte[0];

    /** Resumes from an earlier {@link #value}. A new checksum starts from 0. */
    public Checksum(long value) {
        known = value != UNKNOWN;
        // The JDK's class cannot be given a value, so it is fed the four bytes that lead to it.
        int register = ~(int) value;
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            register = register < 0 ? ((register ^ POLYNOMIAL) << 1) | 1 : register << 1;
        }
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            crc.update(~register >>> shift);
        }
    }

    public void add(byte[] bytes, int offset, int length) {
        if (known) {
            crc.update(bytes, offset, length);
        }
    }

    public void add(byte[] bytes) {
        add(bytes, 0, bytes.length);
    }

    public void add(Separator ending, Encoding encoding) {
        if (!ending.equals(lastEnding) || !encoding.equals(lastEncoding)) {
            lastEnding = ending;
            lastEncoding = encoding;
            try {
                lastEndingBytes = EndingBytes.bytes(ending, encoding);
            } catch (UnwritableTextException e) { // the source cannot have sent this ending, so force a mismatch
                lastEndingBytes = ending.tag().getBytes(UTF_8);
            }
        }
        add(lastEndingBytes);
    }

    /** Makes the value {@link #UNKNOWN} for good. */
    public void forget() {
        known = false;
    }

    public long value() {
        return known ? crc.getValue() : UNKNOWN;
    }
}
