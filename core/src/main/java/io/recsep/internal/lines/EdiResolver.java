package io.recsep.internal.lines;

import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Resolves {@code edi} to the delimiters of the header that a file starts with, or to {@code auto} if it has none. */
final class EdiResolver {
    private static final int START_BYTES = 256;

    /** No prose starts like this, so a file that does is an interchange with a damaged header. */
    private static final Pattern DAMAGED_HEADER =
            Pattern.compile("\\s*(ISA([^\\w\\s])0[0-9]\\2|UNA:\\+[.,]|U[NI]B\\+UNO[A-Z]:)");

    private static final Pattern BINARY_SEGMENT = Pattern.compile("(BIN|BDS)\\W");

    private EdiResolver() {}

    static ResolvedRule resolve(byte[] head, Encoding encoding, SeparatorRule rule) throws IOException {
        ScanWindow window = ScanWindow.of(head, encoding);
        EdiDelimiters delimiters = new SegmentStart(window, false).delimiters;
        window.complete = false;
        boolean certain = !new SegmentStart(window, false).isUndecided();
        if (delimiters == null) {
            ResolvedRule auto = ResolvedRule.of(SeparatorRule.AUTO.withOptionsOf(rule), certain);
            String start = encoding.decode(head, 0, Math.min(head.length, START_BYTES));
            return DAMAGED_HEADER.matcher(start).lookingAt()
                    ? auto.withDoubt("the file starts like an EDI interchange, but its header gives no terminator, so"
                            + " it was read as lines; give the terminator as recsep, or the charset if that is wrong")
                    : auto;
        }
        SeparatorRule segments = new SeparatorRule(
                SeparatorRule.RuleType.EDI, List.of(delimiters.separator()), 0, "", delimiters.escape(), "");
        ResolvedRule resolved = ResolvedRule.of(segments.withRecordStart(rule.recordStart()), certain);
        long wrapped = firstWrappedSegment(LineScanner.of(head, encoding, segments), head.length);
        return wrapped == 0
                ? resolved
                : resolved.withDoubt("segment " + wrapped + " has a line break inside it, as in a file that was wrapped"
                        + " at a fixed width; such breaks stay in the segments' text");
    }

    /** Returns the segment's number, or 0 if there is none. */
    private static long firstWrappedSegment(LineScanner segments, int headLength) throws IOException {
        for (long number = 1; segments.next(headLength + Integer.BYTES) && segments.terminated(); number++) {
            Encoding encoding = segments.encoding();
            String text = encoding.decode(segments.buffer(), segments.offset(), segments.textLength());
            boolean hasBreak = EndingFinder.breaksOf(encoding).stream().anyMatch(each -> text.contains(each.text()));
            if (hasBreak && !BINARY_SEGMENT.matcher(text).lookingAt()) {
                return number;
            }
        }
        return 0;
    }
}
