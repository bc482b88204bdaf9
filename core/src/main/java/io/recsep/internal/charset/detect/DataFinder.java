package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.recsep.internal.charset.SwarSearch;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds binary data inside text by its control bytes: a raw blob in a line, or packed and binary fields in records. */
final class DataFinder {
    /** How far a blob's other evidence may lie from a control byte. */
    private static final int REACH = 16;

    private static final int LONGEST_WORD = 256;

    /** Judging text is slow. A file whose controls stood in text so many times is not searched for blobs any more. */
    private static final int MOST_TEXTS_JUDGED = 64;
    /** In records, one stray control in so many bytes is a field and no accident. */
    private static final int SPARSEST_FIELDS = 1000;

    /** In EBCDIC: NUL, tab, the line and page breaks, shift out and in, escape and Ctrl-Z. */
    private static final String EBCDIC_TEXT_CONTROLS = "\0\5\13\14\15\16\17\25\45\47\77";

    private static final String ASCII_TEXT_CONTROLS = "\0\t\n\13\f\r\16\17\32\33";

    /** The single and double lines of a box, in the DOS code pages. */
    private static final List<String> DOS_RULES = List.of("\304\304\304", "\315\315\315");

    /** ESC, FS or GS with a command and its argument, a status request, and the codes for print width and flow. */
    private static final Pattern PRINTER_CODE = Pattern.compile("[\\e\\x1C\\x1D][!-~][\\x00-\\x09\\x0E-\\x19 0-9]?"
            + "|\\x10[\\x04\\x05][\\x01-\\x04]|[\\x0E\\x0F\\x11-\\x14\\x18]");

    private final RecordLayout layout;
    private final boolean ebcdic;
    private @Nullable Finding found;
    private long firstStray;
    private long strays;
    private long bytesSeen;
    private int textsJudged;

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
        copy.textsJudged = textsJudged;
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
        // A field comes again in later records, so one stray control is no field unless there are hardly any.
        boolean repeated = strays > 1 || (strays == 1 && bytesSeen <= 2L * layout.fixedLength());
        return found == null && repeated && strays * SPARSEST_FIELDS >= bytesSeen
                ? Finding.binaryFields(firstStray)
                : found;
    }

    /** A blob has two kinds of unusual control close together, among bytes that are text in no charset. */
    private void findBlob(Block block) {
        for (int at = block.indexOfUpperControl(0);
                at < block.length() && textsJudged < MOST_TEXTS_JUDGED;
                at = block.indexOfUpperControl(at + 1)) {
            if (ControlCharacters.isStray(block.at(at)) && !isSeparator(block.at(at)) && hasOtherControl(block, at)) {
                int to = wordBorder(block, Math.min(block.length(), at + REACH), 1);
                byte[] around = Arrays.copyOfRange(block.bytes(), wordBorder(block, Math.max(0, at - REACH), -1), to);
                if (Utf8Counts.of(around).malformed() > 0) {
                    if (!isLegacyText(around)) {
                        found = Finding.blob(block.position() + at);
                        return;
                    }
                    textsJudged++;
                    at = to - 1;
                }
            }
        }
    }

    private boolean hasOtherControl(Block block, int at) {
        for (int near = at - REACH; near < at + REACH; near++) {
            int other = block.at(near);
            if (other != block.at(at) && ControlCharacters.isUnusual(other) && !isSeparator(other)) {
                return true;
            }
        }
        return false;
    }

    /** Moves in the direction to a blank or a punctuation mark, so that no word or character is cut. */
    private static int wordBorder(Block block, int from, int step) {
        int at = from;
        while (at > 0 && isInWord(block.at(at)) && Math.abs(at - from) < LONGEST_WORD) {
            at += step;
        }
        // Text without blanks may still be cut, but not inside a UTF-8 character.
        for (int back = 0; back < 3 && at > 0 && block.at(at) >> 6 == 2; back++) {
            at--;
        }
        return at;
    }

    /** A printer's code counts as a part of the word, so that it is not cut either. */
    private static boolean isInWord(int b) {
        return b > ' ' ? b >= '0' || b == '!' : b >= 0 && b != ' ' && b != '\n' && b != '\r' && b != '\t';
    }

    /** A printer's codes, XON and XOFF, and the arrows of DOS are control bytes among ordinary words. */
    private static boolean isLegacyText(byte[] bytes) {
        String latin1 = new String(bytes, ISO_8859_1);
        if (BinarySignatures.hasBlobStart(latin1)) {
            return false;
        } else if (DOS_RULES.stream().anyMatch(latin1::contains)) {
            return true;
        }
        String rest = withoutPrinterCodes(latin1);
        byte[] words = rest.replaceAll("\\p{Cntrl}", " ").getBytes(ISO_8859_1);
        LegacyGuess.Fit fit =
                LegacyCharsetDetector.guess(words, false, CharsetChoice.AUTO).fit();
        // A rare word fits poorly, so that is a sign of a blob only beside a control that is no such code.
        return fit == LegacyGuess.Fit.TEXT
                || (fit == LegacyGuess.Fit.POOR && rest.chars().noneMatch(ControlCharacters::isUnusual));
    }

    /** Puts a blank for each code of a line printer or a receipt printer. The bytes are decoded as ISO-8859-1. */
    static String withoutPrinterCodes(String bytes) {
        return PRINTER_CODE.matcher(bytes).replaceAll(" ");
    }

    /** A small number has zero bytes beside its digits, and a larger one has several controls in a row. */
    private void findFields(Block block) {
        byte[] bytes = block.bytes();
        int firstPrintable = ebcdic ? 0x40 : ' ';
        // A transfer to DOS may have put its Ctrl-Z after EBCDIC too.
        boolean endMark = block.last() && block.at(block.length() - 1) == 0x1A;
        for (int at = 0; at < block.length() - (endMark ? 1 : 0); at++) {
            int b = bytes[at] & 0xFF;
            if (b >= firstPrintable || b == 0) {
                continue;
            }
            // One record may end in low-values, and the next start with a form feed.
            boolean startsRecord = layout.fixedLength() > 0 && (block.position() + at) % layout.fixedLength() == 0;
            int before = startsRecord ? -1 : block.at(at - 1);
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
