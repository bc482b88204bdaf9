package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Judges bytes that were appended to a file whose charset is known, as a {@link CharsetDetector} would judge them in
 * the whole file. Each method first runs a quick search, which is all that most bytes cost.
 */
public final class AppendedText {
    /** How many legacy lines the file is taken to have had. The more there are, the more are UTF-8 by chance. */
    private static final int EARLIER_LEGACY_LINES = 100;

    private static final int LONGEST_WIDE_LINE = 4096;

    private final Block block;
    private final int from;

    /** The new bytes are those from {@code from} up to {@code to}. Those before them are the file's latest. */
    public AppendedText(byte[] bytes, int from, int to) {
        block = new Block(bytes, to, 0, true);
        this.from = from;
    }

    /**
     * The index from which the bytes are UTF-16, UTF-32 or 8-bit text while the file is not. It may be before them.
     *
     * @param certain false if the bytes are nearly as likely in the file's own charset
     */
    public record OtherText(int index, boolean certain) {}

    /** Set {@code endsFile} false if the writer may be in mid-line, so that a missing last ending is no sign. */
    public Optional<OtherText> join(Encoding own, boolean endsFile) {
        Reading reading = Reading.of(own.charset());
        Block soFar = new Block(block.bytes(), block.length(), 0, endsFile);
        Join join = own.isEbcdic() ? null : Join.find(soFar, from % reading.unit, from, new JoinHints(reading));
        int whole = join == null || join.certain() || endsFile ? block.length() : endOfWholeLines(reading);
        if (whole < block.length()) { // the doubt may come from the line that is not finished
            return new AppendedText(block.bytes(), from, whole).join(own, false);
        }
        return Optional.ofNullable(join).map(found -> new OtherText(found.index(), found.certain()));
    }

    /** Whether the bytes of a line in an 8-bit file are really a piece of wide text, which has other bytes 0A too. */
    public boolean isPieceOfWideText(int lineFrom, int lineTo) {
        int reach = Math.min(block.length(), lineTo + LONGEST_WIDE_LINE);
        if (lineTo >= reach || block.indexOfEither(lineTo, reach, 0, 0) == reach) {
            return false; // the wide text would go on to an ending of its own, which has a NUL
        }
        int to = Math.min(block.length(), lineTo + Join.REACH);
        Division division =
                Division.of(block, Math.max(0, lineTo - Join.REACH), to, Join.ANY_READING, Join.ANY_READING);
        return division.parts().stream()
                .anyMatch(part -> part.reading().isWide() && part.from() < lineTo - 1 && part.to() > lineFrom);
    }

    /** The index of the first text in ISO-2022, which stays escape sequences in a file in another charset. */
    public OptionalInt iso2022() {
        int index = Iso2022Detector.indexOfText(block, from);
        return index < 0 ? OptionalInt.empty() : OptionalInt.of(index);
    }

    /** The file's encoding with these bytes: mixed if they add legacy lines to UTF-8 or the reverse, else its own. */
    public Encoding encoding(Encoding own, CharsetChoice choice) {
        if (block.indexOfNonAscii(from, block.length()) == block.length()) {
            return own;
        } else if (!own.isUtf8()) {
            return hasUtf8Lines(own.charset()) ? Encoding.mixed(own.charset()) : own;
        } else if (block.isUtf8(from, block.length())) {
            return own;
        }
        CharsetDetector detector = new CharsetDetector(choice, true);
        byte[] bom = Encoding.utf8().bom();
        detector.accept(bom, 0, bom.length); // says that the earlier lines were UTF-8
        detector.accept(block.bytes(), from, block.length() - from);
        Detection detection = detector.result();
        return detection.mixed() ? detection.encoding() : own;
    }

    private int endOfWholeLines(Reading reading) {
        int end = block.length() - (block.length() - from) % reading.unit;
        while (end > from && reading.unitAt(block, end - reading.unit) != '\n') {
            end -= reading.unit;
        }
        return end;
    }

    private boolean hasUtf8Lines(Charset legacy) {
        Encoding byLine = Encoding.mixed(legacy).ofLine(block.bytes(), from, block.length() - from, 0);
        if (!byLine.isUtf8() && !byLine.isMixed()) {
            return false;
        }
        LineCensus lines = new LineCensus(RecordLayout.LINES);
        lines.add(block, from, false);
        return Utf8Odds.leadOver(legacy, lines.utf8Lines())
                > Utf8Odds.clearLead(EARLIER_LEGACY_LINES + lines.otherCount());
    }
}
