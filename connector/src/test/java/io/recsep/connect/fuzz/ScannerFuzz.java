package io.recsep.connect.fuzz;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The scanner loses no byte, and finds the same endings however the bytes arrive and wherever it resumes. */
public final class ScannerFuzz {
    private static final List<String> RULES =
            List.of("auto", "lf", "crlf", "lf,crlf", "unicode", "runs", "paragraph", "fixed:4", "\\x7c\\x7c");
    private static final List<String> CHARSETS =
            List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252", "Shift_JIS", "GB18030", "IBM037");

    private ScannerFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        Input input = new Input(data);
        Encoding encoding = Encoding.of(Charset.forName(input.pick(CHARSETS)));
        SeparatorRule rule;
        try {
            rule = SeparatorRule.parse(input.pick(RULES)).withQuote(input.pick(List.of("", "\"")));
        } catch (IllegalArgumentException e) {
            return; // not every rule goes with quotes
        }
        int chunk = 1 + input.below(9);
        int most = 16 + input.below(64);
        int resumeEvery = 1 + input.below(4);
        byte[] bytes = input.bytes(Integer.MAX_VALUE);

        List<String> expected = new ArrayList<>();
        for (LineScanner whole = LineScanner.of(bytes, encoding, rule); whole.next(Integer.MAX_VALUE - 1); ) {
            noteEnding(whole, expected);
        }
        List<String> found = new ArrayList<>();
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        LineScanner scanner = LineScanner.of(trickle(bytes, 0, chunk), encoding, rule, 0, 0);
        for (int pieces = 1; scanner.next(most); pieces++) {
            copy.write(scanner.buffer(), scanner.offset(), scanner.textLength() + scanner.endingLength());
            noteEnding(scanner, found);
            if (pieces % resumeEvery == 0) {
                long at = scanner.nextPosition();
                scanner = LineScanner.of(trickle(bytes, (int) at, chunk), encoding, rule, at, scanner.state());
            }
        }
        if (!Arrays.equals(copy.toByteArray(), bytes) || !found.equals(expected)) {
            throw new AssertionError(
                    "%s in %s: %s at once, %s in pieces".formatted(rule.format(), encoding, expected, found));
        }
    }

    private static void noteEnding(LineScanner scanner, List<String> endings) {
        if (scanner.endingLength() > 0) {
            endings.add(scanner.ending().tag() + " before " + scanner.nextPosition());
        }
    }

    private static InputStream trickle(byte[] bytes, int from, int chunk) {
        return new ByteArrayInputStream(bytes, from, bytes.length - from) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, chunk));
            }
        };
    }
}
