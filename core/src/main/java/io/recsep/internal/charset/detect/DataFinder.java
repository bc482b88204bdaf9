package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.SwarSearch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds binary data inside text by its control bytes: a raw blob in a line, or packed and binary fields in records. */
final class DataFinder {
    /** How far a blob's other evidence may lie from a control byte. */
    private static final int REACH = 16;
    /** In records, one stray control in so many bytes is a field and no accident. */
    private static final int SPARSEST_FIELDS = 1000;

    /** In EBCDIC: NUL, tab, the line and page breaks, shift out and in, escape and Ctrl-Z. */
    private static final String EBCDIC_TEXT_CONTROLS = "\0\5\13\14\15\16\17\25\45\47\77";

    private static final String ASCII_TEXT_CONTROLS = "\0\t\n\13\f\r\16\17\32\33";

    private final RecordLayout layout;
    private final boolean ebcdic;
    private @Nullable Finding found;
    private long firstStray;
    private long strays;
    private long bytesSeen;

    DataFinder(RecordLayout layout, boolean ebcdic) {
        this.layout = layout;
        this.ebcdic = ebcdic;
    }

    DataFinder copy() {
        DataFinder copy = new DataFinder(layout, ebcdic);
        copy.found = found;
        copy.firstStray = firstStray;
        copy.strays = strays;
        copy.bytesSeen = bytesSeen;
        return copy;
    }

    /** A block of valid UTF-8 can hold fields, but no blob. */
    void add(Block block, boolean validUtf8) {
        bytesSeen += block.length();
        if (found != null) {
            return;
        }
        if (ebcdic || (layout.fixedLength() > 0 && SwarSearch.countControls(block.bytes(), 0, block.length()) > 0)) {
            findFields(block);
        } else if (!validUtf8) {
            findBlob(block);
        }
    }

    @Nullable
    Finding finding() {
        return found == null && strays > 0 && strays * SPARSEST_FIELDS >= bytesSeen
                ? Finding.binaryFields(firstStray)
                : found;
    }

    /** A blob has two kinds of unusual control close together, among bytes that are not UTF-8. */
    private void findBlob(Block block) {
        for (int at = block.indexOfUpperControl(0); at < block.length(); at = block.indexOfUpperControl(at + 1)) {
            int control = block.at(at);
            if (!ControlCharacters.isStray(control) || isSeparator(control)) {
                continue;
            }
            int from = Math.max(0, at - REACH);
            int to = Math.min(block.length(), at + REACH);
            for (int near = from; near < to; near++) {
                int other = block.at(near);
                if (other != control && ControlCharacters.isUnusual(other) && !isSeparator(other)) {
                    // The window may start inside a character, which gives up to three errors.
                    while (from < at && block.at(from) >> 6 == 2 && at - from > REACH - 3) {
                        from++;
                    }
                    if (Utf8Counts.of(Arrays.copyOfRange(block.bytes(), from, to))
                                    .malformed()
                            > 0) {
                        found = Finding.blob(block.position() + at);
                        return;
                    }
                    break;
                }
            }
        }
    }

    /** A small number has zero bytes beside its digits, and a larger one has several controls in a row. */
    private void findFields(Block block) {
        byte[] bytes = block.bytes();
        int firstPrintable = ebcdic ? 0x40 : ' ';
        for (int at = 0; at < block.length(); at++) {
            int b = bytes[at] & 0xFF;
            if (b >= firstPrintable || b == 0) {
                continue;
            }
            int before = block.at(at - 1);
            boolean packedZero = before == 0 && (b == 0x0C || b == 0x0F) && layout.fixedLength() > 0;
            boolean besideNul = isField(b) && (before == 0 || block.at(at + 1) == 0) && !isSeparator(0);
            boolean stray = isField(b) && !ControlCharacters.isDelimiter(b);
            if (packedZero || besideNul || (stray && before != b && isField(before))) {
                found = Finding.binaryFields(block.position() + at);
                return;
            }
            if (stray && strays++ == 0) {
                firstStray = block.position() + at;
            }
        }
    }

    private boolean isField(int b) {
        return b >= 0
                && (ebcdic
                        ? b < 0x40 && EBCDIC_TEXT_CONTROLS.indexOf(b) < 0
                        : b < ' ' && ASCII_TEXT_CONTROLS.indexOf(b) < 0)
                && !isSeparator(b);
    }

    private boolean isSeparator(int control) {
        return layout.separators().indexOf(control) >= 0;
    }
}
