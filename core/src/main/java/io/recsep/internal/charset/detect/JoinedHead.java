package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The first part of a head in which UTF-16 and 8-bit text take turns. Taken as a whole, such a head would pass for
 * binary, or for the charset of its longest part.
 *
 * @param utf16 the first part's charset, or null if it is 8-bit text
 */
record JoinedHead(int length, @Nullable Charset utf16) {
    /** Shorter ASCII may be a few Chinese characters. */
    private static final int LEAST_LINE_BYTES = 12;

    /**
     * Returns null unless the head has two parts or more, and all are text. Binary files hold strings of both kinds too.
     *
     * @param utf16 the byte order that the head seems to start in, or null for 8-bit text
     */
    static @Nullable JoinedHead of(Block head, int bomLength, @Nullable Charset utf16) {
        JoinedHead first = null;
        Charset charset = bomLength == 0 && (startsWithEightBitLine(head) || isUnlikelyIn(utf16, head)) ? null : utf16;
        int emptyParts = 0;
        for (int from = bomLength; from < head.length() && emptyParts < 3; ) {
            Utf16Start start = charset == null ? Utf16Start.find(head, from) : null;
            Utf16End end = charset == null ? null : Utf16End.find(head, from, charset);
            int to = start != null ? start.index() : end != null ? end.index() : head.length();
            if (!isText(Arrays.copyOfRange(head.bytes(), from, to), charset)) {
                return null;
            }
            if (first == null && to > 0 && to < head.length()) {
                first = new JoinedHead(to, charset);
            }
            emptyParts = to == from ? emptyParts + 1 : 0;
            charset = start != null ? start.charset() : end != null && end.swapped() ? otherOrder(charset) : null;
            from = to;
        }
        return emptyParts < 3 ? first : null;
    }

    /** Read as UTF-16, the line feed of such a line may pair with a NUL of the text that follows. */
    private static boolean startsWithEightBitLine(Block head) {
        int end = 0;
        int letters = 0;
        for (; head.at(end) >= ' '; end++) {
            letters += head.at(end) == ' ' || Utf8Counts.isAsciiLetter(head.bytes()[end]) ? 1 : 0;
        }
        if (head.at(end) == '\r' && head.at(end + 1) == '\n') {
            return end >= 2;
        }
        return head.at(end) == '\n' && end >= LEAST_LINE_BYTES && letters * 3 >= end * 2;
    }

    /** Whether the head starts with 8-bit lines that a BOM follows, or that are unlikely as UTF-16. */
    private static boolean isUnlikelyIn(@Nullable Charset utf16, Block head) {
        int end = head.endOfEightBitText(0, head.length());
        while (end > 0 && head.at(end - 1) != '\n') {
            end--;
        }
        return end > 0
                && (head.isUtf16Bom(end) || (end >= 4 && Utf16Odds.isUnlikely(head, 0, end, UTF_16LE.equals(utf16))));
    }

    private static Charset otherOrder(@Nullable Charset utf16) {
        return UTF_16LE.equals(utf16) ? UTF_16BE : UTF_16LE;
    }

    private static boolean isText(byte[] part, @Nullable Charset utf16) {
        if (utf16 == null) {
            return !ControlCharacters.suggestBinary(
                    new String(part, ISO_8859_1), Utf8Counts.of(part).malformed() == 0);
        }
        String text = SampleDecoder.decode(part, utf16);
        return text.indexOf(SampleDecoder.UNDECODABLE) < 0 && !ControlCharacters.suggestBinary(text, true);
    }
}
