package io.recsep.internal.lines;

import static io.recsep.internal.lines.CharacterReader.BOM;
import static io.recsep.internal.lines.CharacterReader.END;

import io.recsep.internal.charset.UnwritableTextException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the start of an EDI segment says about where it and later segments end. A header (ISA, UNA, UNB or UIB) gives
 * delimiters, and a binary segment (BIN or BDS) the length of its data. Text that only begins like one says nothing.
 */
final class SegmentStart {
    /** A header ends within this many characters, with the blanks before it. */
    private static final int MAX_CHARACTERS = 1024;

    /** The widths of ISA01 to ISA15. Some senders pad less, and some more, so they only bound the short codes. */
    private static final int[] ISA_WIDTHS = {2, 10, 2, 10, 2, 15, 2, 15, 6, 4, 1, 5, 9, 1, 1};

    private static final int ISA_DATE = 8;
    private static final int UNA_CHARACTERS = 6;
    private static final EdiDelimiters LEVEL_A = new EdiDelimiters('\'', '?');
    private static final EdiDelimiters LEVEL_B = new EdiDelimiters('\u001c', '\0');

    private final ScanWindow window;
    private final CharacterReader in;

    /** The delimiters from this segment on, or null if it is no header. */
    @Nullable
    EdiDelimiters delimiters;

    boolean isUna;

    /** The index of the terminator, if the segment says where that is; or else the segment's start. */
    int terminatorAt;

    /** Reads the segment at the window's start. A UNB right after a UNA keeps the delimiters that the UNA gave. */
    SegmentStart(ScanWindow window, boolean afterUna) {
        this.window = window;
        in = new CharacterReader(window, MAX_CHARACTERS);
        terminatorAt = window.start;
        switch (readTag()) {
            case "ISA" -> readIsa();
            case "UNA" -> readUna();
            case "UNB", "UIB" -> delimiters = afterUna ? null : readUnb();
            case "BIN" -> readBinary(0);
            case "BDS" -> readBinary(1);
            default -> {}
        }
    }

    /** Tells whether more bytes are needed. The fields then mean nothing. */
    boolean isUndecided() {
        return in.isStarved();
    }

    private String readTag() {
        int first = in.next();
        while (isBlank(first) || (first == 'ï' && in.next() == '»' && in.next() == '¿')) {
            first = in.next();
        }
        if (first != 'I' && first != 'U' && first != 'B') {
            return "";
        }
        return new String(new char[] {(char) first, (char) in.nextUnwrapped(), (char) in.nextUnwrapped()});
    }

    private void readIsa() {
        int separator = in.nextUnwrapped();
        if (!isDelimiter(separator)) {
            return;
        }
        boolean wrapped = false;
        for (int element = 0; element < ISA_WIDTHS.length; element++) {
            int width = 0;
            for (int next = in.next(); next != separator; next = in.next()) {
                if (next == END) {
                    return;
                }
                wrapped |= next == '\n';
                width += next == '\n' || next == ' ' ? 0 : 1;
            }
            boolean isCode = ISA_WIDTHS[element] <= 2;
            if (isCode ? width > ISA_WIDTHS[element] : element == ISA_DATE && width < ISA_WIDTHS[element]) {
                return;
            }
        }
        readIsaEnd(separator, wrapped);
    }

    /** Reads ISA16, which is one character, and the terminator after it. */
    private void readIsaEnd(int separator, boolean wrapped) {
        int component = in.nextUnwrapped();
        int componentAt = in.start();
        int terminator = in.next();
        while (terminator == ' ') {
            terminator = in.next();
        }
        int at = in.start();
        if (terminator == '\n' && wrapped) {
            int afterBreaks = in.nextUnwrapped();
            terminator = isDelimiter(afterBreaks) ? afterBreaks : '\n';
            at = terminator == '\n' ? at : in.start();
        } else if (terminator != END && Character.isLetter(terminator) && terminator < 0x80) {
            terminator = component; // ISA16 is missing
            at = componentAt;
        }
        if (terminator != separator) {
            setHeader(terminator, at, ' ');
        }
    }

    /** After the tag come the component and element separators, decimal mark, release, a spare and the terminator. */
    private void readUna() {
        int[] characters = new int[UNA_CHARACTERS];
        int[] places = new int[UNA_CHARACTERS];
        int count = 0;
        int breakAt = -1;
        int next = in.next();
        for (; isDelimiter(next) || isBlank(next); next = in.next()) {
            if (next == '\n') {
                breakAt = breakAt < 0 && count >= UNA_CHARACTERS - 2 ? in.start() : breakAt;
            } else if (count < UNA_CHARACTERS) {
                places[count] = in.start();
                characters[count++] = next;
            }
        }
        boolean headerFollows = next == END || (next == 'U' && "NI".indexOf(in.nextUnwrapped()) >= 0);
        if (!headerFollows || count < 4 || !isDelimiter(characters[0]) || characters[0] == characters[1]) {
            return;
        }
        if (count == UNA_CHARACTERS && characters[5] != ' ') {
            setHeader(characters[5], places[5], characters[3]);
        } else if (characters[4] == '\'' || characters[4] == '~') {
            setHeader(characters[4], places[4], characters[3]); // the spare character is missing
        } else if (breakAt >= 0) {
            setHeader('\n', breakAt, characters[3]);
        }
        isUna = delimiters != null;
    }

    /** With no UNA, the element separator tells which defaults hold. A syntax identifier such as UNOA follows it. */
    private @Nullable EdiDelimiters readUnb() {
        int separator = in.nextUnwrapped();
        if (separator != '+' && separator != '\u001d') {
            return null;
        }
        for (int letter = 0; letter < 4; letter++) {
            int next = in.nextUnwrapped();
            if (next < 'A' || next > 'Z') {
                return null;
            }
        }
        EdiDelimiters defaults = separator == '+' ? LEVEL_A : LEVEL_B;
        int next = in.nextUnwrapped();
        if (!isDelimiter(next)) {
            return null;
        }
        while (next != END && next != defaults.terminator()) {
            next = in.next();
        }
        return next == END ? null : defaults;
    }

    private void readBinary(int elementsBeforeLength) {
        int separator = in.next();
        if (!isDelimiter(separator)) {
            return;
        }
        int next = in.next();
        for (int left = elementsBeforeLength; left > 0 && next != END; next = in.next()) {
            left -= next == separator ? 1 : 0;
        }
        int length = 0;
        for (; next >= '0' && next <= '9' && length <= LineScanner.MAX_QUOTED_UNITS; next = in.next()) {
            length = length * 10 + next - '0';
        }
        if (next == separator && length <= LineScanner.MAX_QUOTED_UNITS) {
            terminatorAt = in.end() + length * window.encoding.unit();
        }
    }

    /** A space as the release character means that there is none. */
    private void setHeader(int terminator, int at, int release) {
        boolean releases = release != ' ' && release != '\t' && release != terminator;
        if (!isDelimiter(terminator) || terminator > Character.MAX_VALUE || (releases && release > 0xff)) {
            return;
        }
        EdiDelimiters found = new EdiDelimiters((char) terminator, releases ? (char) release : 0);
        if (found.endsAtBreaks() || isWrittenBackAlike(found, at)) {
            delimiters = found;
            terminatorAt = at;
        }
    }

    /** False for a byte that the charset has no character for, since no ending could name it. */
    private boolean isWrittenBackAlike(EdiDelimiters found, int at) {
        try {
            byte[] bytes = EndingBytes.bytes(found.separator(), window.encoding);
            return Arrays.equals(bytes, 0, bytes.length, window.bytes, at, Math.min(at + bytes.length, window.limit));
        } catch (UnwritableTextException e) {
            return false;
        }
    }

    private static boolean isDelimiter(int character) {
        return character != END && character != ' ' && !(character < 0x80 && Character.isLetterOrDigit(character));
    }

    /** What may stand before a header: padding, and the BOM or Ctrl-Z of files that were joined. */
    private static boolean isBlank(int character) {
        return character == ' ' || character == '\t' || character == '\n' || character == 0x1a || character == BOM;
    }
}
