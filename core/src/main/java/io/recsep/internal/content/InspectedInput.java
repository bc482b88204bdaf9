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
import io.recsep.internal.rewrite.Rewrite;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** An input whose charset and rule have been found, ready for one pass. The caller closes the input itself. */
public final class InspectedInput implements Closeable {
    /** The most text in a piece. */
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
    private final ReadSettings reading;
    private final boolean compressed;
    private final CharsetDetector sniffer;
    private final Detection atStart;
    private final SeparatorRule rule;
    private final List<Warning> quoteWarnings = new ArrayList<>();
    private final CRC32C checksum = new CRC32C();

    private long sniffed;
    private long bytesRead;
    private @Nullable InputStream pass;
    private @Nullable Rewrite flushed;

    /** With {@code gunzip}, gzip is read as the text that it holds; otherwise it is binary. */
    public InspectedInput(Input input, ReadSettings reading, Need need, boolean gunzip) throws IOException {
        this.input = input;
        this.reading = reading;
        this.compressed = gunzip && GzipInput.isGzip(input.preview().readNBytes(2));
        this.sniffer = new CharsetDetector(reading.charsets(), reading.rule().expectsControls());
        sniff(need == Need.ENDINGS && sameInEveryCodePage(reading.rule()) ? HEAD_BYTES : Long.MAX_VALUE);
        this.atStart = sniffer.verdict();
        this.rule = reading.rule().kind() == SeparatorRule.RuleType.DOMINANT ? dominant() : reading.rule();
    }

    /** Tells whether the separator has the same bytes in every charset that extends ASCII. */
    public static boolean isAscii(Separator separator) {
        return separator.text().chars().allMatch(next -> next < 0x7f);
    }

    /** The verdict on what has been seen. With {@link Need#ENDINGS} it is final only after the pass. */
    public Detection verdict() {
        return sniffer.verdict();
    }

    public boolean isBinary() {
        return !reading.binaryAsText() && verdict().binary();
    }

    public boolean isCompressed() {
        return compressed;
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
        InputStream text = expanded(new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = raw.read(bytes, offset, length);
                if (count > 0) {
                    reading.progress().accept(count);
                }
                return count;
            }
        });
        pass = text;
        return new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                if (flushed != null) {
                    flushed.flush();
                }
                int count = text.read(bytes, offset, length);
                if (count > 0) {
                    observe(bytes, offset, count);
                }
                return count;
            }
        };
    }

    /** Starts the pass, over the lines. */
    public LineScanner scan() throws IOException {
        return scanner(bytes(), rule);
    }

    /** Finds the commonest ending and whether the last line has one, ahead of the pass. */
    public EndingStyle style() throws IOException {
        return style(rule);
    }

    /** A text's endings, and whether its last line lacks one. */
    public record EndingStyle(EndingCounts endings, boolean unterminated) {}

    /** Notes what there is to warn of in the piece that the scanner is at. */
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
        if (charsetMatters && verdict().basis() == Detection.Basis.WEAK_GUESS) {
            warnings.add(new Warning(
                    Warning.Kind.WEAK_CHARSET_GUESS,
                    "the charset " + verdict().charset().name() + " is a weak guess; name the charset if it is wrong"));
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

    /** Of the bytes that the pass has read from a stream. */
    public long checksum() {
        return checksum.getValue();
    }

    /** Has the output flushed before each read, which in a pipe may wait for a long time. */
    public void flushBeforeReading(Rewrite output) {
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

    private void sniff(long enough) throws IOException {
        try (InputStream in = expanded(input.preview())) {
            byte[] buffer = new byte[HEAD_BYTES];
            while (sniffed < enough && !sniffer.satisfied()) {
                int count = in.read(buffer);
                if (count < 0) {
                    return;
                }
                sniffer.accept(buffer, 0, count);
                sniffed += count;
                if (count == HEAD_BYTES) {
                    buffer = new byte[16 * HEAD_BYTES];
                }
            }
        }
    }

    private void observe(byte[] bytes, int offset, int count) {
        bytesRead += count;
        if (bytesRead > sniffed) {
            int fresh = (int) (bytesRead - sniffed);
            sniffer.accept(bytes, offset + count - fresh, fresh);
            sniffed = bytesRead;
        }
        if (!(input instanceof FileInput)) {
            checksum.update(bytes, offset, count);
        }
    }

    private SeparatorRule dominant() throws IOException {
        SeparatorRule counting = EndingCounts.countingRule(reading.rule());
        return isBinary() ? counting : style(counting).endings().settle(reading.rule());
    }

    private EndingStyle style(SeparatorRule by) throws IOException {
        try (InputStream in = expanded(input.preview())) {
            LineScanner scanner = scanner(in, by);
            EndingCounts endings = new EndingCounts();
            boolean unterminated = false;
            while (scanner.next(PIECE_BYTES)) {
                endings.add(scanner.ending(), 1);
                unterminated = !scanner.terminated();
            }
            return new EndingStyle(endings, unterminated);
        }
    }

    private LineScanner scanner(InputStream in, SeparatorRule by) throws IOException {
        in.readNBytes(atStart.bomLength());
        return LineScanner.of(in, encoding(), by, atStart.bomLength(), 0);
    }

    private InputStream expanded(InputStream in) {
        return compressed ? new GzipInput(in, GzipInput.DEFAULT_MAX_RATIO) : in;
    }
}
