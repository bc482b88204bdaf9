package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.OptionalInt;

/**
 * Judges bytes that were appended to a file whose charset is known, as a {@link CharsetDetector} would judge them in
 * the whole file. Each method first runs a quick search, which is all that most bytes cost.
 */
public final class AppendedText {
    private static final byte[] UTF8_BOM = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    /** How many legacy lines the file is taken to have had. The more there are, the more are UTF-8 by chance. */
    private static final int EARLIER_LEGACY_LINES = 100;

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
     * @param endsFile false if the writer may be in mid-line, so that a missing last ending is no sign of anything
     */
    public OptionalInt join(Encoding own, boolean endsFile) {
        Reading reading = Reading.of(own.charset());
        Block soFar = new Block(block.bytes(), block.length(), 0, endsFile);
        Join join = own.isEbcdic() ? null : Join.find(soFar, from % reading.unit, from, new JoinHints(reading));
        return join != null && join.certain() ? OptionalInt.of(join.index()) : OptionalInt.empty();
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
        detector.accept(UTF8_BOM, 0, UTF8_BOM.length); // says that the earlier lines were UTF-8
        detector.accept(block.bytes(), from, block.length() - from);
        return detector.result().mixed() ? detector.result().encoding() : own;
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
