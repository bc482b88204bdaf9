package io.recsep.internal.content;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.io.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** A stream. What is previewed is kept: the first MiB in memory, and the rest in a private temporary file. */
public final class StreamInput implements Input {
    private static final int IN_MEMORY = 1 << 20;

    private final InputStream in;
    private final boolean owned;
    private final ByteBuilder head = new ByteBuilder();
    private @Nullable FileChannel overflow;
    private long kept;
    private boolean ended;

    /** Closing this closes the stream only if it is owned. */
    public StreamInput(InputStream in, boolean owned) {
        this.in = in;
        this.owned = owned;
    }

    @Override
    public InputStream preview() {
        return new Replay(true);
    }

    @Override
    public InputStream read() {
        return new Replay(false);
    }

    @Override
    public void close() throws IOException {
        try {
            if (overflow != null) {
                overflow.close();
            }
        } finally {
            if (owned) {
                in.close();
            }
        }
    }

    private void keep(byte[] bytes, int offset, int length) throws IOException {
        if (kept < IN_MEMORY) {
            head.add(bytes, offset, length);
        } else {
            if (overflow == null) {
                overflow = FileChannel.open(Files.createTempFile("recsep-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
            }
            ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
            while (rest.hasRemaining()) {
                overflow.write(rest);
            }
        }
        kept += length;
    }

    private final class Replay extends BulkInputStream {
        private final boolean keeping;
        private long position;

        Replay(boolean keeping) {
            this.keeping = keeping;
        }

        @Override
        protected int readSome(byte[] bytes, int offset, int length) throws IOException {
            int count;
            if (position < head.length()) {
                count = Math.min(length, head.length() - (int) position);
                System.arraycopy(head.array(), (int) position, bytes, offset, count);
            } else if (position < kept && overflow != null) {
                count = overflow.read(ByteBuffer.wrap(bytes, offset, length), position - head.length());
            } else {
                // A terminal would wait for more after its end.
                count = ended ? -1 : in.read(bytes, offset, length);
                ended = count < 0;
                if (keeping && count > 0) {
                    keep(bytes, offset, count);
                }
            }
            position += Math.max(count, 0);
            return count;
        }
    }
}
