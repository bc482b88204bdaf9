package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a file's head can: BOMs, UTF-16, UTF-32, EBCDIC and most binary files.
 *
 * @param full whether the file may go on after the head
 */
record HeadDetector(CharsetChoice choice, boolean controlsAreData, boolean full) {
    private static final int OPENING_BYTES = 256;
    private static final int FIRST_EAST_ASIAN = 0x3000;
    private static final String CELL_BORDERS = "\t\n\r\1";
    private static final Set<Reading> ANY_TEXT = EnumSet.complementOf(EnumSet.of(Reading.DATA));

    /**
     * Returns null for text in an ASCII-compatible charset. Of joined files, the first one decides: taken as a whole,
     * they would pass for binary, or for the charset of the longest.
     *
     * @param doubts gets a finding if the first bytes may as well be in another reading
     */
    @Nullable
    Detection detect(byte[] bytes, List<Finding> doubts) {
        Detection whole = ofOnePart(bytes);
        String latin1 = new String(bytes, ISO_8859_1);
        boolean isSure = whole != null && !whole.binary() && (isStated(whole) || Encoding.isEbcdic(whole.charset()));
        if (controlsAreData || isSure || BinarySignatures.match(latin1, full)) {
            return whole;
        }
        Block head = new Block(bytes, bytes.length, 0, !full);
        boolean hasNul = latin1.indexOf(0) >= 0;
        WideWord word = hasNul || isStated(whole) ? null : WideWord.of(head);
        if (word != null) {
            return readingOf(whole).isWide() ? whole : startingIn(word.reading(), word.certain(), whole, doubts);
        }
        boolean mayBeWide =
                hasNul || (bytes.length <= OPENING_BYTES && latin1.chars().anyMatch(ControlCharacters::isStray));
        Detection found = mayBeWide ? byDivision(head, whole, doubts) : whole;
        if (readingOf(found).isWide() && !isStated(found) && doubts.isEmpty() && isSingleCharacters(latin1)) {
            doubts.add(Finding.possiblyJoined(readingOf(found).label, Reading.EIGHT_BIT.label, 0));
        }
        return found;
    }

    /** Whether the bytes, but for one run of NULs, are a row or column of single characters. So are Indic words. */
    private static boolean isSingleCharacters(String latin1) {
        String cells = latin1.replaceFirst("\0+", "");
        for (int at = 0; at < cells.length(); at++) {
            if (CELL_BORDERS.indexOf(cells.charAt(at)) >= 0 != (at % 2 == 1)) {
                return false;
            }
        }
        return cells.length() > 2 && cells.indexOf(0) < 0;
    }

    /** Checks the result for the whole head against the first part of its cheapest division. */
    private static @Nullable Detection byDivision(Block head, @Nullable Detection whole, List<Finding> doubts) {
        Reading own = readingOf(whole);
        boolean binary = whole != null && whole.binary();
        int from = whole == null ? 0 : whole.bomLength();
        Set<Reading> starts = isStated(whole) ? EnumSet.of(own) : ANY_TEXT;
        // Dividing is slow, and the first bytes mostly confirm what is known.
        Division opening = Division.of(head, from, Math.min(head.length(), OPENING_BYTES), starts, Join.ANY_READING);
        if (binary ? opening.hasData() : opening.first().reading() == own) {
            return whole;
        }
        Division best = Division.of(head, from, head.length(), starts, Join.ANY_READING);
        Reading first = best.first().reading();
        boolean joined = best.parts().size() > 1 && best.first().to() > 0;
        boolean differs = joined ? binary || first != own : first != own && isWideText(head.bytes(), first, binary);
        // Binary files hold strings of several kinds too.
        if ((!joined && first == own)
                || (joined && !differs)
                || !best.parts().stream().allMatch(part -> part.isText(head))) {
            return whole;
        } else if (whole != null && isStated(whole)) {
            return new Detection(whole.charset(), whole.bomLength(), false, whole.basis());
        }
        Division asOwn = Division.of(head, from, head.length(), EnumSet.of(own), EnumSet.of(own, Reading.DATA));
        boolean clear = asOwn.cost() - best.cost() >= Join.CLEAR_GAIN;
        return differs || clear ? startingIn(first, differs && clear, whole, doubts) : whole;
    }

    private static boolean isStated(@Nullable Detection detection) {
        return detection != null && (detection.basis() == Basis.BOM || detection.basis() == Basis.DECLARED);
    }

    private static Reading readingOf(@Nullable Detection detection) {
        return detection == null ? Reading.EIGHT_BIT : Reading.of(detection.charset());
    }

    /** Overrules the result for the whole head, or only casts doubt on it. */
    private static @Nullable Detection startingIn(
            Reading first, boolean certain, @Nullable Detection whole, List<Finding> doubts) {
        if (certain) {
            return first.isWide() ? new Detection(first.charset(), 0, false, Basis.STRUCTURE) : null;
        } else if (whole == null || !whole.binary()) {
            doubts.add(Finding.possiblyJoined(readingOf(whole).label, first.label, 0));
        }
        return whole;
    }

    /** Any two bytes may be a Chinese character or a symbol, so those count only in lines that are no 8-bit text. */
    private static boolean isWideText(byte[] bytes, Reading reading, boolean binary) {
        String text = reading.isWide() ? SampleDecoder.decode(bytes, reading.charset()) : "";
        boolean alphabetic = text.chars().anyMatch(CharacterCosts::isInAlphabet)
                && text.chars().allMatch(c -> c < FIRST_EAST_ASIAN);
        return alphabetic || (binary && text.indexOf('\n') < text.lastIndexOf('\n'));
    }

    private @Nullable Detection ofOnePart(byte[] bytes) {
        Charset declared = choice.declared();
        Bom bom = Bom.find(bytes);
        if (declared != null) {
            return byDeclaration(declared, bom, bytes);
        }
        if (bom != null) {
            return withBinaryCheck(bytes, bom.charset(), Basis.BOM);
        }
        String latin1 = new String(bytes, ISO_8859_1);
        if (BinarySignatures.match(latin1, full)) {
            return Head.binary(bytes, choice);
        }
        boolean wellFormed = Utf8Counts.of(bytes).malformed() == 0;
        if ((wellFormed && !ControlCharacters.anyUnusual(bytes)) || isTable(bytes, latin1, wellFormed)) {
            return null;
        }
        Charset table = latin1.contains("\0\0") ? NulCells.utf16Table(bytes) : null;
        Charset wide = table != null ? table : WideUnicodeDetector.detect(bytes, controlsAreData);
        if (wide != null) {
            return withBinaryCheck(bytes, wide, Basis.STRUCTURE);
        }
        if (!wellFormed && EbcdicDetector.matches(bytes, controlsAreData)) {
            Detection guess = EbcdicDetector.guess(bytes, choice);
            return withBinaryCheck(bytes, guess.charset(), guess.basis());
        }
        return !controlsAreData && ControlCharacters.suggestBinary(latin1, wellFormed)
                ? Head.binary(bytes, choice)
                : null;
    }

    /** In East Asian UTF-16, the NUL of a line feed may stand beside a byte that looks like a delimiter. */
    private static boolean isTable(byte[] bytes, String latin1, boolean wellFormed) {
        return NulCells.isTable(latin1)
                && (wellFormed
                        || latin1.replace("\n\0", "").replace("\0\n", "").indexOf(0) >= 0
                        || WideUnicodeDetector.detect(bytes, false) == null);
    }

    /** A BOM overrules a declaration: one setting covers a whole folder, and no legacy text starts with those bytes. */
    private Detection byDeclaration(Charset declared, @Nullable Bom bom, byte[] bytes) {
        Charset ordered = withByteOrder(declared, bom, bytes);
        if (bom != null && Bom.lengthIn(bytes, ordered) == 0) {
            return withBinaryCheck(bytes, bom.charset(), Basis.BOM);
        }
        return withBinaryCheck(bytes, ordered, Basis.DECLARED);
    }

    private static Charset withByteOrder(Charset declared, @Nullable Bom bom, byte[] bytes) {
        return switch (declared.name()) {
            case "UTF-16" ->
                bom == Bom.UTF_16LE || bom == Bom.UTF_16BE ? bom.charset() : WideUnicodeDetector.utf16Order(bytes);
            case "UTF-32" ->
                bom == Bom.UTF_32LE || bom == Bom.UTF_32BE ? bom.charset() : WideUnicodeDetector.utf32Order(bytes);
            case "x-UTF-16LE-BOM" -> Bom.UTF_16LE.charset();
            case "X-UTF-32LE-BOM" -> Bom.UTF_32LE.charset();
            case "X-UTF-32BE-BOM" -> Bom.UTF_32BE.charset();
            default -> declared;
        };
    }

    /** The result for a known charset. It decodes the head in that charset to tell whether the file is binary. */
    private Detection withBinaryCheck(byte[] bytes, Charset charset, Basis basis) {
        boolean binary = BinarySignatures.match(new String(bytes, ISO_8859_1), full);
        if (!binary && !controlsAreData) {
            String text = SampleDecoder.decode(bytes, charset);
            binary = ControlCharacters.suggestBinary(text, text.indexOf(SampleDecoder.UNDECODABLE) < 0);
        }
        return new Detection(charset, Bom.lengthIn(bytes, charset), binary, basis);
    }
}
