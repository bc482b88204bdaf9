package io.recsep.internal.content;

import io.recsep.Separator;
import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.io.BulkInputStream;
import io.recsep.internal.io.GzipInput;
import io.recsep.internal.io.LookAheadListener;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.lines.SuspectEndings;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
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

    /** How far into a file a patch's first hunk is looked for. Of a stream, only what was inspected is still there. */
    private static final int PATCH_HEAD_BYTES = 64 * 1024;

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
    private final Encoding encoding;

    /** The first warning of each kind that the pass has given. */
    private final Map<Warning.Kind, Warning> found = new EnumMap<>(Warning.Kind.class);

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
        inspector = new ContentInspector(this::lookAhead, maxRatio, detector, settings.rule());
        boolean headIsEnough = need == Need.ENDINGS && sameInEveryCodePage(settings.rule());
        try (inspector) {
            atStart = inspector.detectCharset(headIsEnough ? HEAD_BYTES : Long.MAX_VALUE);
            if (!isBinary()) {
                inspector.countEndings(Long.MAX_VALUE);
            }
        }
        rule = inspector.rule();
        encoding = atStart.encoding();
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
        return encoding;
    }

    public boolean hasBom() {
        return atStart.bomLength() > 0;
    }

    public SeparatorRule rule() {
        return rule;
    }

    /** Why giving the records other endings would damage the content, or null if it would not. */
    public @Nullable String whyEndingsMustStay() {
        return inspector.whyEndingsMustStay();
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
        try (InputStream in = inspector.compression().expand(lookAhead(), GzipInput.DEFAULT_MAX_RATIO)) {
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

    /** Tells whether there is more than one kind of ending, in a reading of its own before the pass. */
    public boolean hasMixedEndings() throws IOException {
        try (InputStream in = inspector.content(lookAhead())) {
            LineScanner scanner = scanner(in);
            SuspectEndings endings = new SuspectEndings();
            for (long piece = 1; endings.firstOtherLine() == 0 && scanner.next(PIECE_BYTES); piece++) {
                endings.add(scanner.ending(), piece);
            }
            return endings.firstOtherLine() > 0;
        }
    }

    /** Tells whether the text is a patch, by its name or its head. Call it after the pass. */
    public boolean isPatch() throws IOException {
        byte[] head = input.preview().readNBytes(PATCH_HEAD_BYTES);
        int bom = Math.min(head.length, atStart.bomLength());
        String name = input instanceof FileInput file ? file.realPath().toString() : "";
        return SuspectEndings.isPatch(name, encoding.decode(head, bom, head.length - bom));
    }

    /** A text's endings, and whether its last line lacks one. */
    public record EndingStyle(EndingCounts endings, boolean unterminated) {}

    /** Remembers a warning if the scanner's current piece has a quote that never closes, or ends a short record. */
    public void inspect(LineScanner scanner, long line) {
        if (scanner.unclosedQuote() && !found.containsKey(Warning.Kind.UNCLOSED_QUOTE)) {
            warn(
                    Warning.Kind.UNCLOSED_QUOTE,
                    "line " + line + " has a quote that never closes, which was taken for data");
        }
        if (scanner.isShortRecord() && !found.containsKey(Warning.Kind.SHORT_RECORD)) {
            warn(Warning.Kind.SHORT_RECORD, scanner.describeShortRecord(line));
        }
    }

    /** Remembers a warning if the scanner's current piece, which starts a line, starts with a BOM. */
    public void inspectStart(LineScanner scanner, long line) {
        if (encoding.leadingBoms(scanner.buffer(), scanner.offset(), scanner.textLength()) > 0
                && !found.containsKey(Warning.Kind.BOM)) {
            warn(
                    Warning.Kind.BOM,
                    "line " + line + " starts with a further BOM, as where files were joined;"
                            + " removing the BOM takes it too");
        }
    }

    /** Doubts about the charset are warned of only if it matters to the result. */
    public List<Warning> warnings(boolean charsetMatters) {
        List<Warning> warnings = new ArrayList<>(inspector.ruleDoubts());
        warnings.addAll(found.values());
        for (Warning doubt : detection().doubts()) {
            if (charsetMatters || doubt.kind() != Warning.Kind.MIXED_CHARSETS) {
                warnings.add(doubt);
            }
        }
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

    /** Reads ahead of the pass. */
    private InputStream lookAhead() throws IOException {
        InputStream in = input.preview();
        if (!(settings.progress() instanceof LookAheadListener listener)) {
            return in;
        }
        return new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                listener.lookedAhead(Math.max(count, 0));
                return count;
            }
        };
    }

    private void warn(Warning.Kind kind, String message) {
        found.put(kind, new Warning(kind, message));
    }

    private static boolean sameInEveryCodePage(SeparatorRule rule) {
        return rule.quote().isEmpty()
                && rule.escape().isEmpty()
                && rule.recordStart().isEmpty()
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
