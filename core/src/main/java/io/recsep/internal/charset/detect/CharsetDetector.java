package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Detects a file's charset, and whether it is binary, from its bytes. The head decides BOMs, UTF-16, UTF-32, EBCDIC and
 * most binary files. Other files are decided by excerpts around their non-ASCII bytes. Memory is bounded, and the
 * result does not depend on how the bytes are sliced. One instance serves one file on one thread.
 */
public final class CharsetDetector {
    private static final int HEAD_BYTES = 8192;

    private final CharsetChoice choice;
    private final boolean controlsAreData;
    private final SampleBuffer head = new SampleBuffer(HEAD_BYTES);
    private final ExcerptCollector excerpts = new ExcerptCollector();

    /** The result for the bytes so far, or null if it has not been computed. */
    private @Nullable Detection cachedResult;

    private boolean decidedByHead;

    /** With {@code controlsAreData}, NULs and other control bytes are expected and no evidence of a binary file. */
    public CharsetDetector(CharsetChoice choice, boolean controlsAreData) {
        this.choice = choice;
        this.controlsAreData = controlsAreData;
    }

    /** Takes the file's next bytes, from its start on, in slices of any size. */
    public void accept(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (isDone()) {
            return;
        }
        cachedResult = null;
        int inHead = head.add(bytes, offset, length);
        excerpts.accept(bytes, offset, offset + inHead);
        if (inHead > 0 && head.isFull()) {
            cachedResult = byHead(head.bytes());
            decidedByHead = cachedResult != null;
        }
        if (!decidedByHead) {
            excerpts.accept(bytes, offset + inHead, offset + length);
        }
    }

    /** Tells whether more bytes cannot change the result. Never true while the file is all ASCII text. */
    public boolean isDone() {
        return decidedByHead || excerpts.isFull();
    }

    /** The result for the bytes so far, which may end inside a character. More bytes can be passed afterwards. */
    public Detection result() {
        if (cachedResult == null && !head.isFull()) {
            cachedResult = byHead(head.bytes());
        }
        if (cachedResult == null) {
            cachedResult = byExcerpts();
        }
        return cachedResult;
    }

    /** Returns null for text in an ASCII-compatible charset, which only the excerpts can decide. */
    private @Nullable Detection byHead(byte[] bytes) {
        Charset declared = choice.declared();
        Bom bom = Bom.find(bytes);
        if (declared != null) {
            return byDeclaration(declared, bom, bytes);
        }
        if (bom != null) {
            return withBinaryCheck(bytes, bom.charset(), Basis.BOM);
        }
        String latin1 = new String(bytes, ISO_8859_1);
        if (BinarySignatures.match(latin1)) {
            return binary();
        }
        boolean wellFormed = Utf8Counts.of(bytes).malformed() == 0;
        if (wellFormed && !ControlCharacters.anyUnusual(bytes)) {
            return null;
        }
        Charset wide = WideUnicodeDetector.detect(bytes, controlsAreData);
        if (wide != null) {
            return withBinaryCheck(bytes, wide, Basis.STRUCTURE);
        }
        if (!wellFormed && EbcdicDetector.matches(bytes, controlsAreData)) {
            Detection guess = EbcdicDetector.guess(bytes, choice);
            return withBinaryCheck(bytes, guess.charset(), guess.basis());
        }
        return !controlsAreData && ControlCharacters.suggestBinary(latin1, wellFormed) ? binary() : null;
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
        boolean binary = BinarySignatures.match(new String(bytes, ISO_8859_1));
        if (!binary && !controlsAreData) {
            String text = SampleDecoder.decode(bytes, charset);
            binary = ControlCharacters.suggestBinary(text, text.indexOf(SampleDecoder.UNDECODABLE) < 0);
        }
        return new Detection(charset, Bom.lengthIn(bytes, charset), binary, basis);
    }

    private Detection byExcerpts() {
        byte[] bytes = excerpts.nonAscii();
        if (bytes.length == 0) {
            Charset iso2022 = Iso2022Detector.detect(excerpts.iso2022());
            return iso2022 == null ? text(UTF_8, Basis.ASCII) : text(iso2022, Basis.STRUCTURE);
        }
        Utf8Counts utf8 = Utf8Counts.of(bytes);
        if (utf8.wellFormed()) {
            return text(UTF_8, Basis.STRUCTURE);
        }
        // The excerpts may be the payload behind a long textual head, as in a self-extracting script.
        if (!controlsAreData && head.isFull() && ControlCharacters.suggestBinaryPayload(bytes)) {
            return binary();
        }
        if (utf8.damaged()) {
            return text(UTF_8, Basis.GUESS);
        }
        return LegacyCharsetDetector.guess(bytes, utf8.possible(), excerpts.isFull(), choice);
    }

    private static Detection text(Charset charset, Basis basis) {
        return new Detection(charset, 0, false, basis);
    }

    private Detection binary() {
        byte[] bytes = excerpts.nonAscii();
        if (bytes.length == 0) {
            return new Detection(UTF_8, 0, true, Basis.ASCII);
        }
        return Utf8Counts.of(bytes).wellFormed()
                ? new Detection(UTF_8, 0, true, Basis.STRUCTURE)
                : new Detection(choice.fallback(), 0, true, Basis.WEAK_GUESS);
    }
}
