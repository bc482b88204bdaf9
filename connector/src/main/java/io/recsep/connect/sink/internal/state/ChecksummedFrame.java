package io.recsep.connect.sink.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Frames stored bytes: the word {@code recsep}, a 16-bit format version, the content, and a CRC-32C of all that. */
public final class ChecksummedFrame {
    private static final byte[] MAGIC = "recsep".getBytes(US_ASCII);
    private static final int HEAD = MAGIC.length + Short.BYTES;

    public interface Writer {
        void write(DataOutputStream out) throws IOException;
    }

    public interface Reader<T> {
        T read(DataInputStream in) throws IOException;
    }

    /** Reads content that is in one of several format versions. */
    public interface VersionedReader<T> {
        T read(DataInputStream in, int version) throws IOException;
    }

    private ChecksummedFrame() {}

    public static byte[] seal(int version, Writer content) {
        byte[] framed = bytes(out -> {
            out.write(MAGIC);
            out.writeShort(version);
            content.write(out);
            out.writeInt(0);
        });
        int end = framed.length - Integer.BYTES;
        return ByteBuffer.wrap(framed).putInt(end, checksum(framed, end)).array();
    }

    /** Checks the frame and reads its content. Accepts every format version from 1 to {@code newest}. */
    public static <T> T open(byte[] framed, int newest, VersionedReader<T> content) throws UnreadableStateException {
        int end = framed.length - Integer.BYTES;
        if (end < HEAD || !Arrays.equals(framed, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new UnreadableStateException("it is not a recsep work file");
        }
        int version = Short.toUnsignedInt(ByteBuffer.wrap(framed).getShort(MAGIC.length));
        if (version < 1 || version > newest) {
            throw new UnreadableStateException("it is in format version " + version
                    + ", and this recsep knows none after version " + newest + "; upgrade the plugin");
        }
        if (ByteBuffer.wrap(framed).getInt(end) != checksum(framed, end)) {
            throw new UnreadableStateException("it is damaged: its checksum does not match");
        }
        return parse(Arrays.copyOfRange(framed, HEAD, end), in -> content.read(in, version));
    }

    /** Returns the content without a frame, to be nested in other content. */
    public static byte[] bytes(Writer content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            content.write(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static <T> T parse(byte[] bytes, Reader<T> content) throws UnreadableStateException {
        try {
            return content.read(new DataInputStream(new ByteArrayInputStream(bytes)));
        } catch (IOException | IllegalArgumentException e) {
            throw new UnreadableStateException("it is damaged: " + e);
        }
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
