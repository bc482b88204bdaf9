package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides for text that extends ASCII whether it is UTF-8, in a legacy charset, or has lines of both. */
record EightBitDetector(ExcerptCollector excerpts, LineCensus lines, CharsetChoice choice) {
    /** So few bytes that make no likely word are damage. */
    private static final int MOST_STRAY_BYTES = 3;
    /** A longer blob is noise in every charset. */
    private static final int SHORT_BLOB_BYTES = 32;
    /** A row of an SQL dump with a quoted value. */
    private static final Pattern SQL_ROW = Pattern.compile("'\\),|'[^\n']*\\);");

    /**
     * Returns the charset, and any findings about the lines that are not UTF-8.
     *
     * @param byBom the result that a UTF-8 BOM gives, or null if there is none
     * @param hasData whether binary data has been found in the text
     */
    Detection detect(@Nullable Detection byBom, boolean hasData) {
        Detection detection = detectCharset(byBom, hasData);
        boolean untold = !hasData && detection.findings().isEmpty() && lines.firstInvalid() >= 0;
        return untold && detection.charset().equals(UTF_8)
                ? detection.with(List.of(Finding.notUtf8(lines.firstInvalid())))
                : detection;
    }

    private Detection detectCharset(@Nullable Detection byBom, boolean hasData) {
        byte[] sample = excerpts.nonAscii();
        if (byBom == null && sample.length == 0) {
            Charset iso2022 = Iso2022Detector.detect(excerpts.iso2022());
            return iso2022 == null ? text(UTF_8, Basis.ASCII) : text(iso2022, Basis.STRUCTURE);
        }
        Utf8Counts counts = Utf8Counts.of(sample);
        boolean mostlyUtf8 = byBom != null || counts.wellFormed() || counts.damaged();
        if (mostlyUtf8 && lines.otherLines().length == 0) {
            return byBom != null ? byBom : text(UTF_8, counts.wellFormed() ? Basis.STRUCTURE : Basis.GUESS);
        }
        LegacyGuess ofAll = mostlyUtf8 ? null : LegacyCharsetDetector.guess(sample, excerpts.isFull(), choice);
        return withInvalidLines(ofAll, byBom, hasData);
    }

    /**
     * The lines that are not UTF-8 are data, damage, or legacy text.
     *
     * @param ofAll the guess from all the lines, or null if most of them are UTF-8
     */
    private Detection withInvalidLines(@Nullable LegacyGuess ofAll, @Nullable Detection byBom, boolean hasData) {
        byte[] otherLines = lines.otherLines();
        LegacyGuess ofOthers =
                ofAll != null && (otherLines.length == 0 || lines.utf8Lines().isEmpty())
                        ? ofAll
                        : LegacyCharsetDetector.guess(otherLines, lines.hasMoreOtherLines(), choice);
        double lead = byBom != null || ofOthers.charset().equals(UTF_8)
                ? Double.POSITIVE_INFINITY
                : Utf8Odds.leadOver(ofOthers.charset(), lines.utf8Lines());
        boolean hasUtf8 = lead > (ofAll == null || otherLines.length == 0 ? 0 : Utf8Odds.clearLead(lines.otherCount()));
        Detection utf8 = byBom != null ? byBom : text(UTF_8, Basis.GUESS);

        if (hasData
                || (otherLines.length > 0
                        ? isData(otherLines, ofOthers)
                        : isShortBlob(excerpts.nonAscii(), ofOthers))) {
            Detection detection = hasUtf8 || ofAll == null ? utf8 : besideData(ofAll, hasData);
            long position = otherLines.length > 0 ? lines.firstOther() : Math.max(0, lines.firstInvalid());
            return hasData ? detection : detection.with(List.of(Finding.noText(position)));
        } else if (!hasUtf8 && ofAll != null) {
            // In other scripts, lines that lead a little by chance are too common to warn of.
            return Detection.guess(ofAll.charset(), ofAll.clear() && (lead <= 0 || !isLatin(ofAll.charset())));
        } else if (isDamage(otherLines, ofOthers) || !mixes(ofOthers)) {
            return ofAll != null && ofAll.charset().equals(UTF_8) ? ofAll.detection() : utf8;
        } else if (!hasUtf8) {
            return Detection.guess(ofOthers.charset(), false);
        }
        Charset legacy = ofOthers.charset();
        List<Finding> findings = List.of(Finding.mixedLines(legacy, lines.firstOther()));
        return new Detection(
                legacy, utf8.bomLength(), false, ofOthers.detection().basis(), true, findings);
    }

    /** A short blob can be almost like a word, so a poor fit needs another sign: a control byte, or SQL around it. */
    private static boolean isData(byte[] otherLines, LegacyGuess guess) {
        String bytes = new String(otherLines, ISO_8859_1);
        int nonAscii = PhraseSelector.countNonAscii(otherLines);
        boolean shortSqlValue = nonAscii <= SHORT_BLOB_BYTES && (bytes.contains("');") || bytes.contains("'),"));
        return isShortBlob(otherLines, guess)
                || (guess.fit() == LegacyGuess.Fit.NOISE && nonAscii > MOST_STRAY_BYTES)
                || (guess.fit() != LegacyGuess.Fit.TEXT
                        && (shortSqlValue
                                || DataFinder.withoutPrinterCodes(bytes).chars().anyMatch(ControlCharacters::isStray)));
    }

    /** However well it fits: a blob's first bytes, or an SQL value with a control byte or only half-width katakana. */
    private static boolean isShortBlob(byte[] sample, LegacyGuess guess) {
        String bytes = new String(sample, ISO_8859_1);
        if (BinarySignatures.hasBlobStart(bytes)) {
            return true;
        } else if (PhraseSelector.countNonAscii(sample) > SHORT_BLOB_BYTES
                || !SQL_ROW.matcher(bytes).find()) {
            return false;
        }
        String text = SampleDecoder.decode(sample, guess.charset());
        return text.chars().anyMatch(ControlCharacters::isUnusual)
                || text.chars().allMatch(c -> c < 0x80 || (c >= 0xFF61 && c <= 0xFF9F));
    }

    /**
     * Data spoils a guess. A multi-byte charset that was fitted to certain data would also hide separators behind it,
     * so such a file is read as UTF-8, like other ASCII.
     */
    private Detection besideData(LegacyGuess guess, boolean certain) {
        boolean multiByte = guess.charset().newEncoder().maxBytesPerChar() > 1;
        boolean fittedToData = certain && multiByte && guess.fit() != LegacyGuess.Fit.TEXT;
        return Detection.guess(fittedToData ? UTF_8 : guess.charset(), false);
    }

    private static boolean isLatin(Charset legacy) {
        return new String(new byte[] {(byte) 0xE9}, legacy).equals("é");
    }

    /** The user's fallback or candidates may be charsets that cannot share a file with UTF-8. */
    private static boolean mixes(LegacyGuess guess) {
        Encoding encoding = Encoding.of(guess.charset());
        return !encoding.isUtf8() && encoding.unit() == 1 && !encoding.isEbcdic() && !encoding.variesByLine();
    }

    /** Whether the lines that are not UTF-8 are too little like text to be anything but damaged UTF-8. */
    private boolean isDamage(byte[] otherLines, LegacyGuess guess) {
        if (guess.fit() != LegacyGuess.Fit.TEXT && PhraseSelector.countNonAscii(otherLines) <= MOST_STRAY_BYTES) {
            return true;
        }
        StringBuilder valid = new StringBuilder();
        lines.utf8Lines().forEach(line -> valid.append(new String(line, ISO_8859_1)));
        return CutCharacters.explain(otherLines, false, valid.toString());
    }

    private static Detection text(Charset charset, Basis basis) {
        return new Detection(charset, 0, false, basis);
    }
}
