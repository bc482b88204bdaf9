package io.recsep.internal.rewrite;

import io.recsep.Warning;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The stream that a text's new version is written to. It buffers without locking, compares the bytes with the original
 * until they differ, and passes them to a {@link RewriteOutput}. Closing it without a commit changes no file.
 */
public final class Rewrite extends OutputStream {
    private static final int FIRST_BUFFER_SIZE = 8 * 1024;
    private static final int BUFFER_SIZE = 256 * 1024;
    private static final int WRITE_BEHIND_FROM = 2 << 20;

    private final InspectedInput source;
    private final @Nullable FileInput original;
    private final RewriteOutput output;
    private final CRC32C checksum = new CRC32C();
    private final boolean mayWriteBehind;
    private byte[] buffer = new byte[FIRST_BUFFER_SIZE];
    private int buffered;
    private @Nullable WriteBehind writeBehind;

    // While writeBehind has buffers queued, only its thread uses these.
    private byte[] compared = new byte[0];
    private long written;
    private boolean differs;

    public Rewrite(InspectedInput source, RewriteTarget target, Disk disk) throws IOException {
        this.source = source;
        this.original = source.input() instanceof FileInput file ? file : null;
        this.output = RewriteOutput.to(target, original, disk);
        // A caller's stream is written on the caller's thread, whose locks it may need.
        this.mayWriteBehind = original != null && !(target instanceof RewriteTarget.Stream);
        if (original == null) {
            source.flushBeforeReading(this);
        }
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > buffer.length - buffered) {
            writeInSlices(bytes, offset, length);
        } else if (length == 1) {
            buffer[buffered++] = bytes[offset];
        } else {
            System.arraycopy(bytes, offset, buffer, buffered, length);
            buffered += length;
        }
    }

    @Override
    public void flush() throws IOException {
        if (writeBehind != null) {
            writeBehind.finish();
        }
        compareAndWrite(buffer, buffered);
        buffered = 0;
    }

    /** Finishes the target, and returns whether the new version differs. A stream is compared by length and CRC. */
    public boolean commit(List<Warning> warnings) throws IOException {
        flush();
        differs |= original == null
                ? written != source.bytesRead() || checksum.getValue() != source.checksum()
                : written != original.handle().size();
        output.commit(differs, warnings);
        return differs;
    }

    /** Publishes the new version under the backup's name, and returns whether it differs from the original. */
    public boolean commitToBackup(List<Warning> warnings) throws IOException {
        if (original == null || !(output instanceof InPlaceOutput inPlace)) {
            throw new IllegalStateException("no backup was named");
        }
        flush();
        inPlace.commitToBackup(warnings);
        return differs || written != original.handle().size();
    }

    @Override
    public void close() throws IOException {
        if (writeBehind != null) {
            writeBehind.close();
        }
        output.close();
    }

    private void writeInSlices(byte[] bytes, int offset, int length) throws IOException {
        if (buffer.length < BUFFER_SIZE) {
            buffer = Arrays.copyOf(buffer, BUFFER_SIZE);
        }
        for (int done = 0; done < length; ) {
            if (buffered == buffer.length) {
                writeFullBuffer();
            }
            int count = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(bytes, offset + done, buffer, buffered, count);
            buffered += count;
            done += count;
        }
    }

    private void writeFullBuffer() throws IOException {
        if (writeBehind == null && mayWriteBehind && written >= WRITE_BEHIND_FROM) {
            writeBehind = new WriteBehind(this::compareAndWrite);
        }
        if (writeBehind == null) {
            compareAndWrite(buffer, buffered);
        } else {
            buffer = writeBehind.exchange(buffer, buffered);
        }
        buffered = 0;
    }

    private void compareAndWrite(byte[] bytes, int length) throws IOException {
        if (length == 0) {
            return;
        }
        if (original == null) {
            checksum.update(bytes, 0, length);
        } else if (!differs) {
            differs = !matchesOriginal(original.handle(), bytes, length);
        }
        output.write(bytes, length, differs);
        written += length;
    }

    private boolean matchesOriginal(Disk.Handle handle, byte[] bytes, int length) throws IOException {
        if (compared.length < length) {
            compared = new byte[bytes.length];
        }
        int count = DiskFiles.input(handle, written).readNBytes(compared, 0, length); // the handle must stay open
        return Arrays.equals(bytes, 0, length, compared, 0, count);
    }
}
