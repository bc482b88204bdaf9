package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.util.List;

/**
 * Resolves {@code fixed:N} by the line breaks in a file's head. They may follow each record, be bytes of binary
 * fields, or show that the file is made of lines that N does not fit.
 */
final class FixedResolver {
    /** Longer records are not looked at: they are blocks, and no file has them as lines. */
    private static final int MAX_LENGTH = 256 * 1024;

    /** So many breaks in the right places are no chance, even among binary fields. */
    private static final int BEYOND_CHANCE = 8;

    private static final String CONTROLS_IN_TEXT = "\t\n\f\r\u000e\u000f\u001a\u001b\u0085";

    private final byte[] head;
    private final boolean wholeFile;
    private final Encoding encoding;
    private final SeparatorRule rule;
    private final int length;
    private final ScanWindow window;
    private final ListFinder breaks;

    FixedResolver(byte[] head, boolean wholeFile, Encoding encoding, SeparatorRule rule) {
        this.head = head;
        this.wholeFile = wholeFile;
        this.encoding = encoding;
        this.rule = rule;
        length = rule.length();
        window = ScanWindow.of(head, encoding);
        breaks = new ListFinder(EndingFinder.breaksOf(encoding), encoding);
    }

    static int headBytes(int length) {
        return length > MAX_LENGTH ? 0 : Math.max(ResolvedRule.HEAD_BYTES, (BEYOND_CHANCE + 2) * length);
    }

    ResolvedRule resolve() throws IOException {
        boolean followed = length < head.length && breaks.matchAt(window, length) > 0;
        ResolvedRule plain =
                ResolvedRule.of(rule, head.length >= (followed ? BEYOND_CHANCE * length : length) + encoding.unit());
        Separator firstBreak = breaks.separator;
        if (length % encoding.unit() != 0 || breaks.find(window, 0, head.length) < 0) {
            return plain;
        }
        boolean text = encoding.decode(head, 0, head.length)
                .chars()
                .noneMatch(next -> Character.isISOControl(next) && CONTROLS_IN_TEXT.indexOf(next) < 0);
        LineLengths lines = measure(SeparatorRule.AUTO);
        if (text && lines.fullInCharacters == lines.count && lines.count >= 2 && lines.full < lines.count) {
            return ResolvedRule.of(SeparatorRule.AUTO, true)
                    .withDoubt("the file's lines have " + length + " characters, but " + rule.format()
                            + " counts bytes, so the file was read as lines, which end at its line breaks");
        } else if (text && haveAnotherLength(lines)) {
            return plain.keepingEndings(misfit(lines.firstLength));
        }
        if (followed) {
            SeparatorRule withBreaks = new SeparatorRule(rule.kind(), List.of(firstBreak), length, "");
            LineLengths records = measure(withBreaks);
            boolean certain = records.leadingFull >= (text ? 2 : BEYOND_CHANCE);
            if (records.firstMisfit == 0) {
                return ResolvedRule.of(withBreaks, certain);
            } else if (!isChance(records.leadingFull, text)) {
                return text && !records.onlyLastIsShort
                        ? asLines(records.firstMisfit)
                        : ResolvedRule.of(withBreaks, certain);
            }
        }
        return text ? withoutBreaks(plain, lines) : plain;
    }

    /** Tells whether all lines have one length that is not N. One line shows that only if N counts its break. */
    private boolean haveAnotherLength(LineLengths lines) {
        boolean countsBreak = length > lines.firstLength && length <= lines.firstLengthWithBreak;
        return lines.count >= (countsBreak ? 1 : 2)
                && lines.withSameLength == lines.count
                && lines.unterminatedLength <= lines.firstLength
                && lines.firstLength != length;
    }

    /** Tells whether breaks after just the first few records are more likely the first bytes of the next ones. */
    private boolean isChance(int recordsWithBreak, boolean text) {
        boolean fitsWithout = !wholeFile || head.length % length == 0;
        if (text) {
            return recordsWithBreak == 1 && fitsWithout && !endsWithBreak();
        }
        return recordsWithBreak < (fitsWithout ? BEYOND_CHANCE : 2);
    }

    /** For text whose first record no break follows. */
    private ResolvedRule withoutBreaks(ResolvedRule plain, LineLengths lines) {
        if (lines.full >= 2 && lines.full * 2 > lines.count) {
            return asLines(1);
        } else if (lines.count < 2 || (wholeFile && head.length % length == 0 && !endsWithBreak())) {
            return plain;
        }
        String doubt = "the file has line breaks, but not after every " + length + " bytes, so " + rule.format()
                + " takes them for data; recsep=auto reads it as lines";
        // Records whose trailing blanks were trimmed look like this.
        return lines.longest <= length ? plain.keepingEndings(doubt) : plain.withDoubt(doubt);
    }

    private ResolvedRule asLines(int misfit) {
        return ResolvedRule.of(SeparatorRule.AUTO, true)
                .withDoubt("line " + misfit + " does not have the " + length + " bytes of " + rule.format()
                        + ", so the file was read as lines, which end at its line breaks");
    }

    private String misfit(int lineLength) {
        return "the file's lines have " + lineLength + " bytes and a line break, which " + rule.format()
                + " takes for data; use recsep=" + (lineLength == 0 ? "auto" : "fixed:" + lineLength + " or auto");
    }

    private boolean endsWithBreak() {
        return breaks.matchAt(window, head.length - encoding.unit()) > 0;
    }

    private LineLengths measure(SeparatorRule by) throws IOException {
        LineLengths lengths = new LineLengths();
        LineScanner scanner = LineScanner.of(head, encoding, by);
        while (scanner.next(head.length + Integer.BYTES)) {
            // The head's last line may go on in the file.
            boolean cutOff = !wholeFile && scanner.nextPosition() == head.length;
            if (!cutOff || scanner.textLength() > length) {
                lengths.add(scanner, cutOff);
            }
        }
        return lengths;
    }

    /** How the head's lines compare with N and with each other. */
    private final class LineLengths {
        /** The lines that have an ending. */
        int count;

        int firstLength;
        int firstLengthWithBreak;
        int withSameLength;
        int unterminatedLength;
        int longest;

        /** The lines of N bytes, and those of them that come before any other. */
        int full;

        int leadingFull;

        /** The lines of N characters, which in UTF-8 or UTF-16 may be more bytes. */
        int fullInCharacters;

        /** The number of the first line of which {@link LineScanner#isShortRecord} is true, or 0. */
        int firstMisfit;

        boolean onlyLastIsShort;

        void add(LineScanner line, boolean cutOff) {
            int text = line.textLength();
            longest = Math.max(longest, text);
            if (line.isShortRecord() || text == length) {
                onlyLastIsShort = firstMisfit == 0 && text < length;
                firstMisfit = firstMisfit == 0 && text != length ? count + 1 : firstMisfit;
            }
            if (cutOff || !line.terminated()) {
                unterminatedLength = text;
                return;
            }
            if (count++ == 0) {
                firstLength = text;
                firstLengthWithBreak = text + line.endingLength();
            }
            withSameLength += text == firstLength ? 1 : 0;
            full += text == length ? 1 : 0;
            String decoded = line.encoding().decode(line.buffer(), line.offset(), text);
            fullInCharacters += decoded.codePointCount(0, decoded.length()) == length ? 1 : 0;
            leadingFull += full == count ? 1 : 0;
        }
    }
}
