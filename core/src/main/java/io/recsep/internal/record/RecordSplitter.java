package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.recsep.Separator;
import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a file's bytes into records, from its start or from any {@link SplitCursor} of an earlier splitter. */
public final class RecordSplitter {
    /** A binary file is split into "lines" of one length under every setting, so that their numbers never change. */
    private static final SeparatorRule BINARY_RULE =
            new SeparatorRule(SeparatorRule.RuleType.FIXED, List.of(), 128 * 1024, "");

    /** The most bytes of one line that are buffered. A longer line is sent in parts. */
    private static final long MAX_WHOLE_LINE_BYTES = 16 << 20;

    /** What the end of the stream means. */
    public enum Extent {
        /** The file ends there, and its last record says so. */
        COMPLETE,
        /** A followed file may go on. */
        GROWING,
        /** A followed file was rotated away, so nothing is held back. */
        RETIRED
    }

    private final SplitPlan plan;
    private final SplitPlan.FileFormat format;
    private final SplitPlan.RecordOptions options;
    private final Extent extent;
    private final LineObserver observer;
    private final Encoding encoding;
    private final LineScanner scanner;
    private final MessageSize size;
    private final @Nullable BlockBuffer block;

    private final Checksum checksum;
    private final int maxWholeLineBytes;
    private final boolean statesPositions;
    private final String splitHeader;
    private SplitCursor cursor;
    private boolean first;
    private boolean finished;

    /** The stream must be at the cursor's position. The caller closes it. */
    public RecordSplitter(InputStream in, SplitPlan plan, SplitCursor from, Extent extent, LineObserver observer) {
        this.plan = plan;
        this.format = plan.format();
        this.options = plan.options();
        boolean binary = format.binary();
        this.extent = extent;
        this.observer = binary ? LineObserver.NONE : observer;
        this.encoding = binary ? Encoding.of(ISO_8859_1) : format.encoding();
        this.scanner =
                LineScanner.of(in, encoding, binary ? BINARY_RULE : plan.rule(), from.position(), from.scanState());
        this.splitHeader = binary ? "" : SplitHeader.format(plan.rule());
        int headroom = options.headroom() + MessageSize.roomFor(splitHeader);
        this.size = new MessageSize(plan.key(), options.maxBytes(), headroom);
        this.maxWholeLineBytes = (int) Math.min(MAX_WHOLE_LINE_BYTES, (long) options.maxBytes() * encoding.unit());
        this.checksum = new Checksum(extent == Extent.COMPLETE ? from.checksum() : Checksum.UNKNOWN);
        this.block = options.blocks() && !binary && plan.rule().allowsBlocks() && !encoding.variesByLine()
                ? new BlockBuffer()
                : null;
        this.statesPositions = extent != Extent.COMPLETE && block == null && mayEndByTimeout(plan.rule());
        this.cursor = from;
        this.first = from.position() == format.bomLength();
        if (first && format.bomLength() > 0) {
            checksum.add(encoding.bom());
        }
        if (extent == Extent.GROWING) {
            scanner.expectGrowth();
        }
    }

    /** Returns the next record, or null after the last; in a growing file, after the last whole line. */
    public @Nullable LineRecord next() throws IOException {
        if (finished) {
            return null;
        }
        if (first && !skipLeadingLines()) {
            return endOfFile();
        }
        if (block != null && cursor.part() == 0) {
            LineRecord lines = nextBlock(block);
            if (lines != null) {
                return lines;
            }
        }
        return scanner.next(nextLimit()) ? fittedRecord() : endOfFile();
    }

    /**
     * Once {@link #next} has returned null in a growing file that has gone quiet: returns the record that only later
     * bytes could have ended, or its next part, or null.
     */
    public @Nullable LineRecord held() throws IOException {
        if (skipping() || !scanner.nextHeldRecord(nextLimit())) {
            return null;
        }
        return fittedRecord();
    }

    /** Once {@link #next} has returned null in a growing file: returns its unterminated text, if any, as a part. */
    public @Nullable LineRecord tail() throws IOException {
        if (skipping() || !scanner.nextTail(size.alwaysFits())) {
            return null;
        }
        LineRecord record = scannedRecord();
        record.headers().follow = RecordHeaders.Follow.TAIL;
        return advancePast(record);
    }

    /** Where splitting resumes after the latest record. */
    public SplitCursor cursor() {
        return cursor;
    }

    /** Returns the marker that tells a sink to abandon this version of the file. */
    public static LineRecord abort(String fileId, SplitCursor reached, boolean asBytes) {
        RecordHeaders headers = new RecordHeaders();
        headers.eol = Separator.NONE;
        headers.line = reached.line();
        headers.file = fileId;
        headers.marker = RecordHeaders.Marker.ABORT;
        return new LineRecord(headers, asBytes ? new byte[0] : "");
    }

    private boolean skipping() {
        return cursor.line() <= options.skipLines() && first && !format.binary();
    }

    private boolean skipLeadingLines() throws IOException {
        while (skipping()) {
            if (!scanner.next(size.alwaysFits())) {
                return false;
            }
            cursor = new SplitCursor(
                    scanner.nextPosition(), cursor.line() + (scanner.continues() ? 0 : 1), 0, scanner.state());
        }
        return true;
    }

    private @Nullable LineRecord nextBlock(BlockBuffer block) throws IOException {
        boolean drained = true;
        while (scanner.next(BlockBuffer.MAX_BYTES)) {
            int length = scanner.textLength() + scanner.endingLength();
            // A line that might not fit a message goes by itself, so any block can be halved until it fits.
            if (scanner.continues()
                    || length > size.alwaysFits()
                    || !block.add(scanner.buffer(), scanner.offset(), length)) {
                scanner.unread();
                drained = false;
                break;
            }
            observe(cursor.line() + block.lines() - 1);
        }
        for (int count = block.lines(); count > 0; count /= 2) {
            RecordHeaders headers = headers(Separator.NONE, drained && count == block.lines());
            headers.lines = count;
            headers.rule = plan.rule();
            int length = block.length(count);
            LineRecord record = record(headers, block.bytes(), 0, length);
            if (size.fits(record, block.bytes(), 0, length)) {
                checksum.add(block.bytes(), 0, length);
                block.removeFirst(count);
                return advance(record, cursor.position() + length, cursor.line() + count, 0, 0);
            }
        }
        return null;
    }

    /** Only a line's first record is tried at full size, so that a long line is not rescanned for each part. */
    private int nextLimit() {
        return cursor.part() == 0 ? maxWholeLineBytes : size.alwaysFits();
    }

    /** Returns the scanner's piece as a record, or else as much of it as fits a message. */
    private LineRecord fittedRecord() throws IOException {
        LineRecord record = scanner.continues() && cursor.part() == 0 ? null : scannedRecord();
        if (record == null || !size.fits(record, scanner.buffer(), scanner.offset(), scanner.textLength())) {
            scanner.rescan(size.alwaysFits());
            record = scannedRecord();
        }
        return advancePast(record);
    }

    private LineRecord scannedRecord() throws IOException {
        RecordHeaders headers = headers(scanner.ending(), extent == Extent.COMPLETE && scanner.atEnd());
        headers.part = cursor.part();
        headers.more = scanner.continues() ? cursor.part() + scanner.textLength() : 0;
        headers.fixed = scanner.terminated() && scanner.ending().isNone() && !headers.binary;
        if (encoding.variesByLine()) {
            headers.encoding = recordEncoding();
            headers.plainCharset = headers.encoding.hasShifts() ? headers.encoding.charset() : null;
        }
        if (statesPositions) {
            headers.from = scanner.position();
            headers.to = scanner.nextPosition();
        }
        return record(headers, scanner.buffer(), scanner.offset(), scanner.textLength());
    }

    /**
     * A line of a mixed file has its own encoding, unless that cannot stand for all of it: for its other parts, for an
     * ending that is not ASCII, or for the BOM that the sink may write before it.
     */
    private Encoding recordEncoding() {
        Encoding own = scanner.encoding();
        boolean inParts = cursor.part() > 0 || scanner.continues();
        boolean hasUtf8 = format.bomLength() > 0
                || scanner.endingLength() > scanner.ending().text().length();
        return encoding.isMixed() && (inParts || (hasUtf8 && !own.isUtf8())) ? encoding : own;
    }

    /** Under these rules, a followed record that is sent again after a crash may end elsewhere than it did. */
    private static boolean mayEndByTimeout(SeparatorRule rule) {
        return !rule.quote().isEmpty() || holdsLastRecord(rule);
    }

    /** Tells whether only the start of the next record shows where one ends, so that {@link #held} is needed. */
    public static boolean holdsLastRecord(SeparatorRule rule) {
        return !rule.recordStart().isEmpty() || rule.kind() == SeparatorRule.RuleType.EDI;
    }

    private LineRecord advancePast(LineRecord record) {
        observe(cursor.line());
        long line = cursor.line() + (scanner.continues() ? 0 : 1);
        checksum.add(scanner.buffer(), scanner.offset(), scanner.textLength() + scanner.endingLength());
        return advance(record, scanner.nextPosition(), line, record.headers().more, scanner.state());
    }

    /** Returns the end marker, or the only record of a file with no lines. Returns null for a followed file. */
    private @Nullable LineRecord endOfFile() {
        if (extent != Extent.COMPLETE) {
            return null;
        }
        RecordHeaders headers = headers(Separator.NONE, true);
        headers.last = true;
        headers.marker = options.endMarker() || !first ? RecordHeaders.Marker.END : RecordHeaders.Marker.NONE;
        LineRecord record = record(headers, new byte[0], 0, 0);
        return advance(record, cursor.position(), cursor.line(), cursor.part(), cursor.scanState());
    }

    private void observe(long line) {
        if (scanner.unclosedQuote()) {
            observer.doubt(new Warning(
                    Warning.Kind.UNCLOSED_QUOTE,
                    "line " + line + " has a quote that does not close its cell within " + LineScanner.MAX_QUOTED_UNITS
                            + " characters, so it is read as data; check quote.char"));
        }
        if (scanner.isShortRecord()) {
            observer.doubt(new Warning(Warning.Kind.SHORT_RECORD, scanner.describeShortRecord(line)));
        }
        if (!scanner.continues()) {
            observer.line(scanner.ending());
        }
    }

    /** Moves the cursor to the point after a record, whose bytes must be in the checksum already. */
    private LineRecord advance(LineRecord record, long position, long line, long part, long scanState) {
        cursor = new SplitCursor(position, line, part, scanState, checksum.value());
        first = false;
        finished = record.headers().last;
        if (finished) {
            record.headers().checksum = checksum.value();
        }
        return record;
    }

    private LineRecord record(RecordHeaders headers, byte[] bytes, int offset, int length) {
        // Where a line's own ending tells an edit all that it needs, the header would only cost time.
        boolean endingSuffices = plan.rule().allowsBlocks() && headers.isTerminated() && !headers.last;
        headers.split = endingSuffices ? "" : splitHeader;
        return LineRecord.of(headers, bytes, offset, length, !options.bytes());
    }

    private RecordHeaders headers(Separator eol, boolean endsStream) {
        RecordHeaders headers = new RecordHeaders();
        headers.eol = eol;
        headers.line = cursor.line();
        headers.file = plan.fileId();
        headers.last = endsStream && extent == Extent.COMPLETE && !options.endMarker();
        headers.encoding = encoding.isMixed() ? Encoding.utf8() : encoding;
        headers.binary = format.binary();
        headers.follow = extent == Extent.COMPLETE ? RecordHeaders.Follow.NO : RecordHeaders.Follow.GROWING;
        headers.bomEarlier = !first && format.bomLength() > 0;
        if (first) {
            headers.bom = format.bomLength() > 0;
            headers.skipped = cursor.line() - 1;
            headers.size = format.size();
            headers.modifiedMillis = format.modifiedMillis();
            headers.valueFormat =
                    options.bytes() ? RecordHeaders.StatedFormat.BYTES : RecordHeaders.StatedFormat.STRING;
        }
        return headers;
    }
}
