package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitCursor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code follow.start=end}: starts a generation after the last whole line that it had at the very first scan. */
final class StartAtEnd {
    /** How far back the last line ending is looked for at first. */
    private static final int SAMPLE_BYTES = 64 * 1024;

    private static final int LONGEST_LINE_BYTES = 16 << 20;
    private static final int PROBE_BYTES = 4096;

    private StartAtEnd() {}

    /** Returns false if there is nothing to pass over. */
    static boolean skip(SourceContext source, Generation generation, LogFile file) throws IOException {
        Fingerprint fingerprint = generation.preview;
        FollowedCharset charset = FollowedCharset.atStart(source.settings(), file, fingerprint.origin());
        TextFormat format = charset.format();
        long start = fingerprint.origin() + format.bomLength();
        long end = file.isGzip() ? file.length() : Math.min(generation.skippedSize, generation.size);
        boolean mayBePadded = !file.isGzip() && !format.rule().expectsControls();
        end = mayBePadded ? beforePadding(file, start, end) : end;
        int sample = file.isGzip() ? Fingerprint.TAIL_BYTES : SAMPLE_BYTES; // of gzip, only the last bytes are at hand
        SplitCursor afterSegments = afterSegments(file, start, end, format);
        long position = afterSegments != null ? afterSegments.position() : endOfLines(file, start, end, sample, format);
        if (position < 0 && !file.isGzip()) {
            position = endOfLines(file, start, end, LONGEST_LINE_BYTES, format);
        }
        if (position < 0) {
            position = end - (end - start) % format.encoding().unit();
            String message = "ends in a very long unfinished line, and follow.start=end passes over its start";
            source.warn(generation.log.key, message);
        }
        if (position == start || charset.isSkippedAsBinary(source.settings())) {
            generation.skippedSize = 0;
            return false;
        }
        fingerprint = fingerprint.withTail(position, file);
        LogOffset.Identity identity =
                generation.newIdentity(source.settings(), fingerprint, fingerprint.firstLine(), position);
        SplitCursor cursor = afterSegments != null ? afterSegments : new SplitCursor(position, 1, 0, 0);
        generation.sent = new LogOffset.SentProgress(
                identity, generation.location, charset.formatToStore(), fingerprint, Fingerprint.EMPTY, cursor, false);
        generation.log.nextNumber++;
        generation.dueMillis = source.now();
        return true;
    }

    /**
     * Under {@code edi}, scans from the file's start, since a later interchange may have another terminator than the
     * first. Returns null under other rules, and for a file that is too large to read at once.
     */
    private static @Nullable SplitCursor afterSegments(LogFile file, long start, long end, TextFormat format)
            throws IOException {
        if (format.rule().kind() != SeparatorRule.RuleType.EDI || file.isGzip() || end - start > LONGEST_LINE_BYTES) {
            return null;
        }
        InputStream text = new ByteArrayInputStream(file.read(start, (int) Math.max(0, end - start)));
        LineScanner segments =
                LineScanner.of(text, format.encoding(), format.rule().withRecordStart(""), start, 0);
        segments.expectGrowth();
        SplitCursor cursor = new SplitCursor(start, 1, 0, 0);
        while (segments.next(LONGEST_LINE_BYTES) || segments.nextHeldRecord(LONGEST_LINE_BYTES)) {
            cursor = new SplitCursor(segments.nextPosition(), 1, 0, segments.state());
        }
        return cursor;
    }

    /** Finds about where the text ends, by binary search: a file can be created full of zeros and filled later. */
    private static long beforePadding(LogFile file, long start, long end) throws IOException {
        long text = start;
        long zeros = end;
        for (long from = end - PROBE_BYTES; zeros - text > 2 * PROBE_BYTES; from = (text + zeros) / 2) {
            if (Arrays.equals(file.read(from, PROBE_BYTES), new byte[PROBE_BYTES])) {
                zeros = from;
            } else {
                text = from;
            }
        }
        return zeros == end ? end : zeros + Integer.BYTES; // a wide character may end in zeros
    }

    /** The position after the last whole line, or -1 if that is more than {@code sample} bytes before the end. */
    private static long endOfLines(LogFile file, long start, long end, int sample, TextFormat format)
            throws IOException {
        boolean isFixed = format.rule().kind() == SeparatorRule.RuleType.FIXED
                && format.rule().separators().isEmpty();
        int unit = isFixed ? format.rule().length() : format.encoding().unit();
        long from = start + Math.max(0, end - start - sample) / unit * unit;
        byte[] bytes = file.read(from, (int) Math.max(0, end - from));
        int text = bytes.length;
        while (text > 0 && bytes[text - 1] == 0 && !format.rule().expectsControls()) {
            text--;
        }
        int lines = SliceSender.endOfLines(bytes, 0, Math.min(bytes.length, text + unit - 1), format);
        return lines > 0 || from == start || isFixed ? from + lines : -1;
    }
}
