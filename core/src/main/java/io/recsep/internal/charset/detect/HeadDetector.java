package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a file's head can: BOMs, UTF-16, UTF-32, EBCDIC and most binary files.
 *
 * @param full whether the file may go on after the head
 */
record HeadDetector(CharsetChoice choice, boolean controlsAreData, boolean full) {
    /** Returns null for text in an ASCII-compatible charset. Of joined files, the first one decides. */
    @Nullable
    Detection detect(byte[] bytes) {
        Detection whole = ofOnePart(bytes);
        String latin1 = new String(bytes, ISO_8859_1);
        boolean stated = whole != null && (whole.basis() == Basis.BOM || whole.basis() == Basis.DECLARED);
        if (controlsAreData || latin1.indexOf(0) < 0 || BinarySignatures.match(latin1, full)) {
            return whole;
        }
        Charset utf16 = whole != null && whole.charset().name().startsWith("UTF-16") ? whole.charset() : null;
        if (whole != null && !whole.binary() && (stated || utf16 == null)) {
            return whole;
        }
        JoinedHead first =
                JoinedHead.of(new Block(bytes, bytes.length, 0, !full), whole == null ? 0 : whole.bomLength(), utf16);
        if (first == null) {
            return whole;
        } else if (whole != null && stated) {
            return new Detection(whole.charset(), whole.bomLength(), false, whole.basis());
        }
        Charset firstUtf16 = first.utf16();
        return firstUtf16 == null ? null : new Detection(firstUtf16, 0, false, Basis.STRUCTURE);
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
