package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.lines.SuspectEndings;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;

/** Writes the blocks and the endings of records that no transform has rearranged. */
final class PlainLines {
    private final LineWriter writer;
    private final boolean convertsEndings;

    /** It is not saved, so a restart in mid-file may miss or repeat the warning. */
    private final SuspectEndings suspects = new SuspectEndings();

    PlainLines(LineWriter writer, Conversion conversion) {
        this.writer = writer;
        this.convertsEndings = conversion.separator() != null;
    }

    /** Copies a block that is all new. Its last ending is written separately, since it may be the file's final one. */
    void copyBlock(byte[] block, Encoding encoding, RecordHeaders headers, LineObserver observer) throws IOException {
        LineScanner lines = LineScanner.of(block, encoding, headers.rule);
        Separator lastEnding = Separator.NONE;
        int textEnd = 0;
        int end = 0;
        while (lines.next(Integer.MAX_VALUE - 1)) {
            observer.line(lines.ending());
            if (lines.terminated()) {
                lastEnding = lines.ending();
                textEnd = lines.offset() + lines.textLength();
                end = textEnd + lines.endingLength();
            }
        }
        if (end > 0) {
            writer.text(block, 0, textEnd);
            writer.end(lastEnding);
        }
        writer.text(block, end, block.length - end);
    }

    /**
     * Writes a block line by line, from the byte {@code nextPart} of the line {@code nextLine} on.
     *
     * @return the index in the block of the first byte that was written
     */
    int writeBlock(
            byte[] block, Encoding encoding, RecordHeaders headers, long nextLine, long nextPart, LineObserver observer)
            throws IOException {
        LineScanner lines = LineScanner.of(block, encoding, headers.rule);
        boolean fixed = headers.rule.kind() == SeparatorRule.RuleType.FIXED;
        int firstNew = block.length;
        for (long line = headers.line; lines.next(Integer.MAX_VALUE - 1); line++) {
            if (line >= nextLine) {
                int repeated = (int) Math.min(lines.textLength(), line == nextLine ? nextPart : 0);
                firstNew = Math.min(firstNew, (int) lines.position() + repeated);
                writer.text(lines.buffer(), lines.offset() + repeated, lines.textLength() - repeated);
                endLine(line, lines.ending(), fixed && lines.terminated(), observer);
            }
        }
        return firstNew;
    }

    /** Ends a line. One of {@code fixed} length has no ending, but gets one from a conversion. */
    void endLine(long line, Separator ending, boolean fixed, LineObserver observer) throws IOException {
        if (fixed || !ending.isNone()) {
            writer.end(ending);
        }
        observer.line(ending);
        warnOfLoneCr(line, ending, observer);
    }

    /** Must be given every line's own ending, also that of a transformed line. Warns at most once. */
    void warnOfLoneCr(long line, Separator ending, LineObserver observer) {
        if (convertsEndings && suspects.loneCrLine() == 0) {
            suspects.add(ending, line);
            if (suspects.loneCrLine() > 0) {
                observer.warning("line " + suspects.loneCrLine() + " has a lone CR among other endings, which may be"
                        + " data but is converted as an ending; recsep=lf,crlf on the source keeps it");
            }
        }
    }
}
