package io.recsep.connect.fuzz;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.ResolvedRule;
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
    private static final List<String> RULES = List.of(
            "auto",
            "lf",
            "crlf",
            "lf,crlf",
            "unicode",
            "runs",
            "paragraph",
            "fixed:4",
            "fixed:4+lf",
            "fixed:8+crlf",
            "\\x7c\\x7c",
            "edi",
            "\\edi:'",
            "\\edi:lf");
    private static final List<String> CHARSETS =
            List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252", "Shift_JIS", "GB18030", "IBM037");

    /** Text that the input can call for by one byte, since a fuzzer would hardly find a whole header. */
    private static final List<String> PHRASES = List.of(
            "ISA*00**00**ZZ*S*ZZ*R*260105*1200*U*00401*1*0*P*>", "UNA:+.? ", "UNB+UNOA:", "BIN*3*", "\r\n", "?", "\\");

    private ScannerFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        Input input = new Input(data);
        Encoding encoding = Encoding.of(Charset.forName(input.pick(CHARSETS)));
        SeparatorRule rule;
        try {
            rule = SeparatorRule.parse(input.pick(RULES))
                    .withQuote(input.pick(List.of("", "\"")))
                    .withEscape(input.pick(List.of("", "\\", "?", "\"")))
                    .withRecordStart(input.pick(List.of("", "^a", "^\\S", "b$", "^$")));
        } catch (IllegalArgumentException e) {
            return; // not every rule goes with quotes, escapes and patterns
        }
        int chunk = 1 + input.below(9);
        int most = 16 + input.below(64);
        int resumeEvery = 1 + input.below(4);
        byte[] bytes = withPhrases(input.bytes(Integer.MAX_VALUE), encoding);
        if (ResolvedRule.headBytes(rule) > 0) {
            rule = ResolvedRule.from(bytes, encoding, rule).rule();
        }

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
            throw new AssertionError("%s in %s: %s at once, %s in pieces".formatted(rule, encoding, expected, found));
        }
        checkGrowing(bytes, encoding, rule, most, expected);
    }

    /** Replaces the bytes from 0xF0 on, as far as there are phrases for them. */
    private static byte[] withPhrases(byte[] bytes, Encoding encoding) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (byte next : bytes) {
            int phrase = (next & 0xff) - 0xf0;
            text.writeBytes(
                    phrase >= 0 && phrase < PHRASES.size() ? encoding.encode(PHRASES.get(phrase)) : new byte[] {next});
        }
        return text.toByteArray();
    }

    /** A stream that grows gives only endings that the whole has, and gives up its held record without an error. */
    private static void checkGrowing(byte[] bytes, Encoding encoding, SeparatorRule rule, int most, List<String> whole)
            throws IOException {
        int size = bytes.length * most / 80;
        LineScanner scanner = LineScanner.of(new ByteArrayInputStream(bytes, 0, size), encoding, rule, 0, 0);
        scanner.expectGrowth();
        List<String> found = new ArrayList<>();
        while (scanner.next(most)) {
            noteEnding(scanner, found);
        }
        if (found.size() > whole.size() || !found.equals(whole.subList(0, found.size()))) {
            throw new AssertionError("%s in %s: %s at once, %s while growing".formatted(rule, encoding, whole, found));
        }
        boolean unfinished = false;
        while (scanner.nextHeldRecord(Integer.BYTES)) {
            unfinished = scanner.continues();
        }
        if (unfinished || scanner.nextPosition() > size) {
            throw new AssertionError("%s in %s: a held record has no ending".formatted(rule, encoding));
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
