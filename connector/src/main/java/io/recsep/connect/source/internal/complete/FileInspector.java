package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.GzipInput;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file to its end before any of it is sent, a step at a time. That gives its hash and its charset, whose first
 * sign may come late, and proves an archive whole.
 */
final class FileInspector implements Closeable {
    private static final int STEP_BYTES = 256 * 1024;

    /** Reading without making records costs about this much less. */
    static final int CHEAPER = 8;

    private final SourceSettings settings;
    private final Disk.Handle handle;
    private final long size;
    private final byte[] buffer;
    private final CharsetDetector sniffer;
    private boolean gzip;
    private HashingInput raw;
    private InputStream content;
    private boolean hashed;
    private @Nullable Detection verdict;
    private @Nullable LineScanner counter;
    private final EndingCounts counts = new EndingCounts();

    FileInspector(SourceSettings settings, Disk.Handle handle, long size) throws IOException {
        this.settings = settings;
        this.handle = handle;
        this.size = size;
        this.gzip = settings.expandsGzip && GzipInput.isGzip(new HashingInput(handle, 0, size).readNBytes(2));
        this.buffer = new byte[(int) (gzip ? STEP_BYTES : Math.min(size + 1, STEP_BYTES))];
        this.sniffer = settings.newSniffer();
        this.raw = new HashingInput(handle, 0, size);
        this.content = gzip ? new GzipInput(raw, settings.maxRatio) : raw;
    }

    /** Returns true when there is a result. */
    boolean step(PollBatch batch) throws IOException {
        batch.spend(buffer.length / CHEAPER);
        if (counter != null) {
            return count(counter);
        }
        int count = content.readNBytes(buffer, 0, buffer.length);
        hashed = count < buffer.length;
        if (verdict == null) {
            sniffer.accept(buffer, 0, count);
            verdict = hashed || sniffer.satisfied() ? sniffer.verdict() : null;
            if (isBinary() && settings.onBinary == OnBinary.SKIP) {
                return true;
            } else if (isBinary() && gzip) { // it is carried as it is stored
                gzip = false;
                content.close();
                raw = new HashingInput(handle, 0, size);
                content = raw;
                return false;
            }
        }
        if (!hashed) {
            return false;
        }
        raw.requireEnd();
        if (settings.rule.kind() != SeparatorRule.RuleType.DOMINANT || isBinary()) {
            return true;
        }
        content.close();
        InputStream again = new HashingInput(handle, 0, size);
        content = gzip ? new GzipInput(again, settings.maxRatio) : again;
        content.skipNBytes(verdict().bomLength());
        counter = LineScanner.of(
                content, Encoding.of(verdict().charset()), EndingCounts.countingRule(settings.rule), 0, 0);
        return false;
    }

    Detection verdict() {
        return verdict == null ? sniffer.verdict() : verdict;
    }

    boolean isBinary() {
        return verdict != null && verdict.binary() && settings.onBinary != OnBinary.TEXT;
    }

    /** Tells whether the file would be text with {@code file.compression=auto}, for all that is known. */
    boolean isUnexpandedGzip() throws IOException {
        return !settings.expandsGzip && GzipInput.isGzip(new HashingInput(handle, 0, size).readNBytes(2));
    }

    /** Not for a binary file that is skipped, which is not read to its end. */
    ContentInfo contents() throws IOException {
        SeparatorRule rule =
                settings.rule.kind() == SeparatorRule.RuleType.DOMINANT ? counts.settle(settings.rule) : settings.rule;
        return new ContentInfo(
                raw.hash(),
                HashingInput.sample(handle, size),
                Encoding.of(verdict().charset()),
                isBinary() ? 0 : verdict().bomLength(),
                isBinary(),
                gzip,
                rule);
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    private boolean count(LineScanner lines) throws IOException {
        long stop = lines.position() + STEP_BYTES;
        while (lines.position() < stop) {
            if (!lines.next(STEP_BYTES)) {
                return true;
            }
            counts.add(lines.ending(), 1);
        }
        return false;
    }
}
