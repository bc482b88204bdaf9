package io.recsep.connect.source.internal.complete;

import io.recsep.Warning;
import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.content.Compression;
import io.recsep.internal.content.ContentInspector;
import io.recsep.internal.record.Keep;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Reads a file to its end, in steps, before any of it is sent. That gives its hash, detects its charset even if the
 * first non-ASCII byte comes late, and proves that a compressed file is undamaged.
 */
final class FileInspector implements Closeable {
    private static final int STEP_BYTES = 256 * 1024;

    /** Reading bytes is about this many times cheaper than making records of them. */
    static final int READ_COST_DIVISOR = 8;

    private final SourceSettings settings;
    private final OpenInput input;
    private final ContentInspector inspector;
    private final byte[] buffer;
    private Compression compression;
    private HashingInput raw;
    private InputStream content;
    private boolean hashed;

    FileInspector(OpenInput input) throws IOException {
        this.input = input;
        settings = input.source().settings();
        inspector = settings.inspector(() -> input.from(0), settings.expandsGzip);
        compression = inspector.compression();
        long size = input.attributes().size();
        buffer = new byte[(int) (compression == Compression.NONE ? Math.min(size + 1, STEP_BYTES) : STEP_BYTES)];
        raw = input.from(0);
        content = inspector.content(raw);
    }

    /** Returns true when the inspection is finished. */
    boolean step(PollBatch batch) throws IOException {
        batch.addCost(buffer.length / READ_COST_DIVISOR);
        if (hashed) {
            return inspector.countEndings(STEP_BYTES);
        }
        hashed = content.readNBytes(buffer, 0, buffer.length) < buffer.length;
        boolean binary = (hashed || inspector.isCharsetCertain()) && isBinary();
        if (binary && settings.onBinary == OnBinary.SKIP) {
            return true;
        } else if (binary && compression != Compression.NONE) {
            // A binary file is sent as it is stored, so hashing starts again without expanding it.
            compression = Compression.NONE;
            content.close();
            content = raw = input.from(0);
            hashed = false;
        } else if (hashed) {
            raw.requireEnd();
            return binary || inspector.countEndings(0);
        }
        return false;
    }

    Detection detection() {
        return inspector.detection();
    }

    boolean isBinary() {
        return detection().binary() && settings.onBinary != OnBinary.TEXT;
    }

    /** Tells whether the file is compressed, and only the setting {@code file.compression} keeps it from being read. */
    boolean isUnexpandedGzip() throws IOException {
        return !settings.expandsGzip && inspector.storedCompression() != Compression.NONE;
    }

    /** Must not be called for a binary file that is skipped, since that is not read to its end. */
    ContentInfo contents() throws IOException {
        return new ContentInfo(
                raw.hash(),
                HashingInput.sample(input),
                detection().encoding(),
                isBinary() ? 0 : detection().bomLength(),
                isBinary(),
                compression,
                inspector.rule(),
                keep());
    }

    List<Warning> doubts() {
        return SourceContext.doubtsOf(inspector);
    }

    private Keep keep() {
        if (settings.onBinary == OnBinary.TEXT || isBinary()) {
            return Keep.NOTHING;
        } else if (detection().unconvertible() != null) {
            return Keep.BYTES;
        }
        return Keep.of(inspector.whyEndingsMustStay() != null, detection().charsetUnchangeable() != null);
    }

    @Override
    public void close() throws IOException {
        content.close();
        inspector.close();
    }
}
