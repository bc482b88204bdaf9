package io.recsep.connect.source.internal.follow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.charset.detect.Detection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * Watches a log's new bytes for text in another charset than its own, as when a second program appends to it. A cheap
 * test comes first, so detection runs only on a slice that looks odd.
 *
 * @param end the index in the slice up to which bytes may be sent
 */
record CharsetWatch(SourceSettings settings, TextFormat format, Slice slice, int end) {
    static final int NOWHERE = Integer.MAX_VALUE;

    /** A short line of Cyrillic or Chinese can be valid UTF-8 by chance. So many bytes beyond ASCII hardly are. */
    private static final int CONVINCING_UTF8_BYTES = 12;

    /**
     * Stands in for the lines that showed a log to be UTF-8, which may be far back. With only ASCII around it, a line
     * with a cut character would be taken for legacy text.
     */
    private static final String SOME_UTF8 = "Grüße für 5 € – „José“\nПривет, 東京\n";

    /** The log's encoding, which becomes mixed at the first legacy line in a log of UTF-8, or the reverse. */
    Encoding encoding() throws IOException {
        Encoding own = format.encoding();
        if (settings.charset.declared() != null
                || format.provisional()
                || own.variesByLine()
                || own.unit() > 1
                || own.isEbcdic()) {
            return own;
        }
        byte[] bytes = slice.bytes();
        int from = slice.start();
        int to = Encoding.utf8().boundary(bytes, from, Math.max(from, end));
        Encoding legacy = own.isUtf8() ? Encoding.of(ISO_8859_1) : own;
        Encoding found = Encoding.mixed(legacy.charset()).ofLine(bytes, from, to - from, 0);
        if (found.equals(own) || FollowedCharset.isAscii(bytes, from, to)) {
            return own;
        }
        if (own.isUtf8()) {
            Detection detection = detect(SOME_UTF8);
            return detection.mixed() ? detection.encoding() : own;
        }
        Detection detection = detect("");
        boolean hasUtf8 =
                detection.mixed() || (detection.encoding().isUtf8() && (isLatin(own) || isConvincing(from, to)));
        return hasUtf8 ? Encoding.mixed(own.charset()) : own;
    }

    /** The index from which UTF-16 is joined to 8-bit text, or the reverse, or else {@link #NOWHERE}. */
    int misreadFrom() throws IOException {
        int unit = format.encoding().unit();
        if (settings.onBinary == OnBinary.TEXT || format.rule().expectsControls() || end <= slice.start()) {
            return NOWHERE;
        }
        int from = unit == 1
                ? SwarSearch.indexOfEither(slice.bytes(), slice.start(), end, (byte) 0, (byte) 0)
                : slice.start();
        return from < end && detect("").unconvertible() != null ? from : NOWHERE;
    }

    /** Detects in the new bytes, with the log's first lines and its latest ones before them to compare with. */
    private Detection detect(String earlierLines) throws IOException {
        byte[] head = slice.head();
        byte[] bytes = slice.bytes();
        int unit = format.encoding().unit();
        int headEnd = slice.start() == 0 ? 0 : head.length - head.length % unit;
        while (unit == 1 && headEnd > 0 && head[headEnd - 1] != '\n') {
            headEnd--;
        }
        int from = unit == 1
                ? Math.min(slice.start(), SwarSearch.indexOfBreak(bytes, 0, slice.start()) + 1)
                : slice.start();
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        sample.write(head, 0, headEnd);
        sample.writeBytes(earlierLines.getBytes(UTF_8));
        sample.write(bytes, from, end - from);
        return FollowedCharset.inspect(settings, sample.toByteArray(), sample.size())
                .detection();
    }

    /** In a Latin code page, valid UTF-8 would be pairs such as {@code Ã©}, which no word has. */
    private static boolean isLatin(Encoding legacy) {
        return legacy.decode(new byte[] {(byte) 0xe9}, 0, 1).equals("é");
    }

    private boolean isConvincing(int from, int to) {
        int count = 0;
        for (int at = from; at < to; at++) {
            count += slice.bytes()[at] < 0 ? 1 : 0;
        }
        return count >= CONVINCING_UTF8_BYTES;
    }
}
