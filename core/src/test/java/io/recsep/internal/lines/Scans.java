package io.recsep.internal.lines;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetChoice;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.content.ContentInspector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Ways to scan bytes, for the tests of this package. A line is given as its text and its ending. */
final class Scans {
    private Scans() {}

    /**
     * Scans twice, with one scanner and with a new one for each piece, and requires the same lines. Each part is
     * decoded on its own, so a split inside a character fails the test.
     */
    static List<List<String>> lines(byte[] bytes, Encoding encoding, SeparatorRule rule, int readSize, int maxBytes)
            throws IOException {
        List<List<String>> lines = scan(bytes, encoding, rule, readSize, maxBytes, false);
        if (bytes.length < 10_000) {
            assertThat(scan(bytes, encoding, rule, readSize, maxBytes, true)).isEqualTo(lines);
        }
        return lines;
    }

    /** The lines that a stream gives which grows by {@code step} bytes at a time, and is then known to be complete. */
    static List<List<String>> linesWhileGrowing(byte[] bytes, Encoding encoding, SeparatorRule rule, int step)
            throws IOException {
        List<List<String>> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        int position = 0;
        long state = 0;
        for (int size = 0; size <= bytes.length + step; size += step) {
            InputStream in = new ByteArrayInputStream(bytes, position, Math.min(size, bytes.length) - position);
            LineScanner scanner = LineScanner.of(in, encoding, rule, position, state);
            boolean grows = size <= bytes.length;
            if (grows) {
                scanner.expectGrowth();
            }
            while (scanner.next(64)) {
                collect(scanner, line, lines);
            }
            if (grows && size % 3 == 0 && scanner.nextTail(64)) {
                collect(scanner, line, lines);
            }
            position = (int) scanner.nextPosition();
            state = scanner.state();
        }
        if (!line.isEmpty()) {
            lines.add(List.of(line.toString(), ""));
        }
        return lines;
    }

    /** Inspects the bytes as the source and the library do. */
    static ContentInspector inspect(byte[] bytes, SeparatorRule rule) throws IOException {
        CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, rule.expectsControls());
        try (ContentInspector inspector =
                new ContentInspector(() -> new ByteArrayInputStream(bytes), 0, detector, rule)) {
            inspector.detectCharset(Long.MAX_VALUE);
            inspector.countEndings(Long.MAX_VALUE);
            return inspector;
        }
    }

    /** The rule as it comes back from a stored offset. */
    static SeparatorRule stored(SeparatorRule rule) {
        SeparatorRule again = SeparatorRule.parseStored(rule.format())
                .withQuote(rule.quote())
                .withEscape(rule.escape())
                .withRecordStart(rule.recordStart());
        assertThat(again).isEqualTo(rule);
        return again;
    }

    static String text(LineScanner scanner) {
        return scanner.encoding().decode(scanner.buffer(), scanner.offset(), scanner.textLength());
    }

    static InputStream stream(byte[] bytes, int from, int readSize) {
        return new ByteArrayInputStream(bytes, from, bytes.length - from) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, readSize));
            }
        };
    }

    /** Scans once. If it {@code resumes}, each piece gets a new scanner. */
    static List<List<String>> scan(
            byte[] bytes, Encoding encoding, SeparatorRule rule, int readSize, int maxBytes, boolean resumes)
            throws IOException {
        LineScanner scanner = LineScanner.of(stream(bytes, 0, readSize), encoding, rule, 0, 0);
        List<List<String>> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        while (scanner.next(maxBytes)) {
            if (scanner.textLength() > maxBytes || scanner.state() < 0) {
                throw new AssertionError(scanner.textLength() + " bytes, with the state " + scanner.state());
            }
            collect(scanner, line, lines);
            if (resumes) {
                int position = (int) scanner.nextPosition();
                scanner = LineScanner.of(stream(bytes, position, readSize), encoding, rule, position, scanner.state());
            }
        }
        return lines;
    }

    private static void collect(LineScanner scanner, StringBuilder line, List<List<String>> lines) {
        line.append(text(scanner));
        if (!scanner.continues()) {
            lines.add(List.of(line.toString(), scanner.ending().text()));
            line.setLength(0);
        }
    }
}
