package io.recsep.internal.io;

import java.io.IOException;
import java.io.InputStream;

/** An input stream whose subclass implements only {@link #readSome}, which reads at least one byte or returns -1. */
public abstract class BulkInputStream extends InputStream {
    protected abstract int readSome(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public final int read(byte[] bytes, int offset, int length) throws IOException {
        return length == 0 ? 0 : readSome(bytes, offset, length);
    }
}
