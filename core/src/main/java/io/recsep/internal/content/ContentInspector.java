package io.recsep.internal.content;

import io.recsep.Separator;
import io.recsep.Warning;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.io.BulkInputStream;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.ResolvedRule;
import io.recsep.internal.lines.SeparatorRule;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds how one file is to be read, in three stages: its compression, its charset, and the separator rule that {@code
 * dominant}, {@code edi} or {@code fixed:N} stands for in it. The library and both modes of the source use it. The
 * caller says how much is read at a time, so that a source task can give other files a turn.
 */
public final class ContentInspector implements Closeable {
    private static final int FIRST_READ_BYTES = 8192;
    private static final int READ_BYTES = 128 * 1024;

    /** Opens the file's bytes, as stored, from their start. It is called once for each pass over them. */
    public interface Opener {
        InputStream open() throws IOException;
    }

    private final Opener stored;
    private final SeparatorRule rule;
    private final int maxRatio;
    private final Compression compression;
    private final CharsetDetector detector;

    /** For an interchange, whose delimiters and binary segments must not make it binary. Null for other content. */
    private final @Nullable CharsetDetector ediDetector;

    private final EndingCounts endings = new EndingCounts();
    private @Nullable ResolvedRule byHead;
    private long detectedBytes;
    private @Nullable InputStream counted;
    private @Nullable LineScanner counter;

    /** With a {@code maxRatio} of 0 nothing is expanded, so a compressed file is binary. */
    public ContentInspector(Opener stored, int maxRatio, CharsetDetector detector, SeparatorRule rule)
            throws IOException {
        this.stored = stored;
        this.maxRatio = maxRatio;
        this.detector = detector;
        this.rule = rule;
        this.compression = maxRatio == 0 ? Compression.NONE : storedCompression();
        SeparatorRule records = isEdi() ? ruleOfInterchange() : rule;
        List<String> separators =
                records.separators().stream().map(Separator::text).toList();
        detector.expectRecords(separators, records.length());
        ediDetector = records.kind() == SeparatorRule.RuleType.EDI ? detector.expectingControls() : null;
        if (ediDetector != null) {
            ediDetector.expectRecords(separators, 0);
        }
    }

    /** The compression that is expanded. */
    public Compression compression() {
        return compression;
    }

    /** The compression that the file has, even if it is not expanded. Reads the file's first bytes. */
    public Compression storedCompression() throws IOException {
        return Compression.detect(stored.open().readNBytes(Compression.HEAD_BYTES));
    }

    /**
     * Returns the content of the stored bytes, which must be read from their start. Whatever the caller reads also goes
     * to charset detection, unless an earlier pass has already shown it there.
     */
    public InputStream content(InputStream storedBytes) {
        InputStream in = compression.expand(storedBytes, maxRatio);
        return new BulkInputStream() {
            private long position;

            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                position += Math.max(count, 0);
                if (position > detectedBytes) {
                    int unseen = (int) (position - detectedBytes);
                    detector.accept(bytes, offset + count - unseen, unseen);
                    if (ediDetector != null) {
                        ediDetector.accept(bytes, offset + count - unseen, unseen);
                    }
                    detectedBytes = position;
                } else if (count < 0) {
                    detector.end();
                }
                return count;
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    /** Reads the content until the charset is certain, the content ends, or {@code maxBytes} have been read. */
    public Detection detectCharset(long maxBytes) throws IOException {
        try (InputStream in = content(stored.open())) {
            byte[] buffer = new byte[FIRST_READ_BYTES];
            int count = 0;
            for (long left = maxBytes; count >= 0 && left > 0 && !isCharsetCertain(); left -= count) {
                // Most files are small, so only one that fills the small buffer gets the large one.
                buffer = count == FIRST_READ_BYTES ? new byte[READ_BYTES] : buffer;
                count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
            }
        }
        return detection();
    }

    /** Tells whether no further byte can change the {@link #detection}. */
    public boolean isCharsetCertain() {
        return detector.isDone() && (ediDetector == null || ediDetector.isDone());
    }

    /** What the content that has been read so far shows. */
    public Detection detection() {
        Detection usual = detector.result();
        return usual.binary() && ediDetector != null ? ediDetector.result() : usual;
    }

    /**
     * Resolves the rule; call it once the charset is known. Under {@code dominant} it counts the endings in about
     * {@code maxBytes} more of the content. Under {@code edi} and {@code fixed:N} it reads the content's head.
     *
     * @return true when there is nothing more to read, which is at once unless the rule is {@code dominant}
     */
    public boolean countEndings(long maxBytes) throws IOException {
        if (!isDominant()) {
            byHead = byHead == null && ResolvedRule.headBytes(rule) > 0 ? resolveByHead(detection()) : byHead;
            return true;
        } else if (counter == null) {
            counted = compression.expand(stored.open(), maxRatio);
            counted.readNBytes(detection().bomLength());
            counter = LineScanner.of(counted, detection().encoding(), EndingCounts.countingRule(rule), 0, 0);
        }
        for (long start = counter.position(); counter.position() - start < maxBytes; ) {
            if (!counter.next(READ_BYTES)) {
                close();
                return true;
            }
            endings.add(counter.ending(), 1);
        }
        return false;
    }

    /**
     * The rule to split by. For {@code dominant} that is the commonest ending counted, or {@code auto} if none was. For
     * {@code edi} it is {@code auto} too, unless {@link #countEndings} has found an interchange.
     */
    public SeparatorRule rule() {
        return resolved().rule();
    }

    /** False while the content is too short to tell the {@link #rule}, so that a growing file may yet get another. */
    public boolean isRuleCertain() {
        return resolved().certain();
    }

    /** What the user must be told about how the {@link #rule} fits this content. */
    public List<Warning> ruleDoubts() {
        return resolved().doubts();
    }

    /** Why giving the records other endings would damage the content, or null if it would not. */
    public @Nullable String whyEndingsMustStay() {
        return resolved().whyEndingsMustStay();
    }

    /** Ends a count that has not finished. Streams from {@link #content} are the caller's to close. */
    @Override
    public void close() throws IOException {
        if (counted != null) {
            counted.close();
            counted = null;
        }
    }

    private ResolvedRule resolved() {
        if (byHead != null) {
            return byHead;
        } else if (isDominant()) {
            return ResolvedRule.of(
                    endings.resolveDominant(rule), endings.mostCommon().isPresent());
        }
        return ResolvedRule.of(
                isEdi() ? SeparatorRule.AUTO.withOptionsOf(rule) : rule, ResolvedRule.headBytes(rule) == 0);
    }

    private ResolvedRule resolveByHead(Detection detection) throws IOException {
        try (InputStream in = compression.expand(stored.open(), maxRatio)) {
            in.readNBytes(detection.bomLength());
            return ResolvedRule.from(in.readNBytes(ResolvedRule.headBytes(rule)), detection.encoding(), rule);
        }
    }

    /** What {@code edi} resolves to in the charset that the first bytes suggest, before detection proper has begun. */
    private SeparatorRule ruleOfInterchange() throws IOException {
        CharsetDetector lenient = detector.expectingControls();
        try (InputStream in = compression.expand(stored.open(), maxRatio)) {
            byte[] head = in.readNBytes(FIRST_READ_BYTES);
            lenient.accept(head, 0, head.length);
        }
        return resolveByHead(lenient.result()).rule();
    }

    private boolean isEdi() {
        return rule.kind() == SeparatorRule.RuleType.EDI && rule.separators().isEmpty();
    }

    private boolean isDominant() {
        return rule.kind() == SeparatorRule.RuleType.DOMINANT;
    }
}
