package io.recsep.internal.content;

import io.recsep.Separator;
import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.io.BulkInputStream;
import io.recsep.internal.io.GzipInput;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A library call's input, inspected and ready for the one pass that does the work. Closing this ends the pass; the
 * caller closes the {@link Input}.
 */
public final class InspectedInput implements Closeable {
    /** A longer line is handled in pieces of this size. */
    public static final int PIECE_BYTES = 48 * 1024;

    private static final int HEAD_BYTES = 8192;

    /** What a pass needs to know before it starts. */
    public enum Need {
        /** The charset, which may take a look through all of the input. */
        CHARSET,
        /** Only where lines end. Where the head tells that, the charset is found during the pass. */
        ENDINGS
    }

    private final Input input;
    private final ReadSettings settings;
    private final ContentInspector inspector;

    /** What was known before the pass, which the pass has to keep to. */
    private final Detection atStart;

    private final SeparatorRule rule;
    private final List<Warning> quoteWarnings = new ArrayList<>();
    private final CRC32C checksum = new CRC32C();
    private long bytesRead;
    private @Nullable InputStream pass;
    private Flushable flushed = () -> {};

    /** With {@code gunzip}, gzip is read as the text that it holds; otherwise it is binary. */
    public InspectedInput(Input input, ReadSettings settings, Need need, boolean gunzip) throws IOException {
        this.input = input;
        this.settings = settings;
        CharsetDetector detector =
                new CharsetDetector(settings.charsets(), settings.rule().expectsControls());
        int maxRatio = gunzip ? GzipInput.DEFAULT_MAX_RATIO : 0;
        inspector = new ContentInspector(input::preview, maxRatio, detector, settings.rule());
        boolean headIsEnough = need == Need.ENDINGS && sameInEveryCodePage(settings.rule());
        try (inspector) {
            atStart = inspector.detectCharset(headIsEnough ? HEAD_BYTES : Long.MAX_VALUE);
            if (!isBinary()) {
                inspector.countEndings(Long.MAX_VALUE);
            }
        }
        rule = inspector.rule();
    }

    /** Tells whether the separator has the same bytes in every charset that extends ASCII. */
    public static boolean isAscii(Separator separator) {
        return separator.text().chars().allMatch(next -> next < 0x7f);
    }

    /** What has been detected so far. With {@link Need#ENDINGS} it is final only after the pass. */
    public Detection detection() {
        return inspector.detection();
    }

    public boolean isBinary() {
        return !settings.binaryAsText() && detection().binary();
    }

    public boolean isCompressed() {
        return inspector.compression() != Compression.NONE;
    }

    public Encoding encoding() {
        return Encoding.of(atStart.charset());
    }

    public boolean hasBom() {
        return atStart.bomLength() > 0;
    }

    public SeparatorRule rule() {
        return rule;
    }

    /** Starts the pass, over every byte. */
    public InputStream bytes() throws IOException {
        InputStream raw = input.read();
        InputStream text = inspector.content(new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = raw.read(bytes, offset, length);
                if (count > 0) {
                    settings.progress().accept(count);
                }
                return count;
            }
        });
        pass = text;
        return new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                flushed.flush();
                int count = text.read(bytes, offset, length);
                if (count > 0) {
                    bytesRead += count;
                    if (!(input instanceof FileInput)) {
                        checksum.update(bytes, offset, count);
                    }
                }
                return count;
            }
        };
    }

    /** Starts the pass, over the lines. */
    public LineScanner scan() throws IOException {
        return scanner(bytes());
    }

    /** Counts the endings and finds whether the last line has one, in a reading of its own before the pass. */
    public EndingStyle style() throws IOException {
        try (InputStream in = inspector.compression().expand(input.preview(), GzipInput.DEFAULT_MAX_RATIO)) {
            LineScanner scanner = scanner(in);
            EndingCounts endings = new EndingCounts();
            boolean unterminated = false;
            while (scanner.next(PIECE_BYTES)) {
                endings.add(scanner.ending(), 1);
                unterminated = !scanner.terminated();
            }
            return new EndingStyle(endings, unterminated);
        }
    }

    /** A text's endings, and whether its last line lacks one. */
    public record EndingStyle(EndingCounts endings, boolean unterminated) {}

    /** Remembers a warning if the scanner's current piece has the first quote that never closes. */
    public void inspect(LineScanner scanner, long line) {
        if (scanner.unclosedQuote() && quoteWarnings.isEmpty()) {
            quoteWarnings.add(new Warning(
                    Warning.Kind.UNCLOSED_QUOTE,
                    "line " + line + " has a quote that never closes, which was taken for data"));
        }
    }

    /** A weak guess is warned of only if the charset matters to the result. */
    public List<Warning> warnings(boolean charsetMatters) {
        List<Warning> warnings = new ArrayList<>(quoteWarnings);
        if (charsetMatters && detection().basis() == Detection.Basis.WEAK_GUESS) {
            warnings.add(new Warning(
                    Warning.Kind.WEAK_CHARSET_GUESS,
                    "the charset " + detection().charset().name()
                            + " is a weak guess; name the charset if it is wrong"));
        }
        return warnings;
    }

    /** The bytes that the pass has read, after any expansion. */
    public long bytesRead() {
        return bytesRead;
    }

    @Override
    public void close() throws IOException {
        if (pass != null) {
            pass.close();
        }
    }

    public Input input() {
        return input;
    }

    /** The CRC-32C of what the pass has read, if the input is a stream. A file can be read again instead. */
    public long checksum() {
        return checksum.getValue();
    }

    /** Has the output flushed before each read, which in a pipe may wait for a long time. */
    public void flushBeforeReading(Flushable output) {
        flushed = output;
    }

    private static boolean sameInEveryCodePage(SeparatorRule rule) {
        return rule.quote().isEmpty()
                && switch (rule.kind()) {
                    case AUTO, RUNS, PARAGRAPH -> true;
                    case LIST ->
                        rule.separators().stream().allMatch(each -> each.text().matches("[\r\n\0\036]+"));
                    default -> false;
                };
    }

    private LineScanner scanner(InputStream in) throws IOException {
        in.readNBytes(atStart.bomLength());
        return LineScanner.of(in, encoding(), rule, atStart.bomLength(), 0);
    }
}
