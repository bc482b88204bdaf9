package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers what the whole of a file shows, block by block, once its {@link Head} has told what to look for. */
final class Evidence {
    /** A block ends at a line's end, if there is one among so many of its last bytes. */
    private static final int LONGEST_CARRY = 1024;

    private final Head head;
    private final CharsetChoice choice;
    private final boolean controlsAreData;
    private final ExcerptCollector excerpts;
    private final LineCensus lines;
    private final DataFinder data;
    private final JoinHints hints;
    private @Nullable Finding join;
    private boolean joinIsCertain;
    /** The last bytes of the previous block, which a join near the next one's start is judged with. */
    private byte[] tail = new byte[0];

    private boolean binaryPayload;
    /** The position of the first text in ISO-2022, or -1. */
    private long iso2022At = -1;

    Evidence(Head head, CharsetChoice choice, boolean controlsAreData, RecordLayout layout) {
        this.head = head;
        this.choice = choice;
        this.controlsAreData = controlsAreData;
        excerpts = new ExcerptCollector();
        lines = new LineCensus(layout);
        data = new DataFinder(layout, head.family() == Head.Family.EBCDIC);
        hints = new JoinHints(head.reading());
    }

    Evidence(Evidence other) {
        head = other.head;
        choice = other.choice;
        controlsAreData = other.controlsAreData;
        excerpts = other.excerpts.copy();
        lines = other.lines.copy();
        data = other.data.copy();
        hints = other.hints.copy();
        join = other.join;
        joinIsCertain = other.joinIsCertain;
        tail = other.tail;
        binaryPayload = other.binaryPayload;
        iso2022At = other.iso2022At;
    }

    /** Whether no further block can change the charset, the BOM or whether the file is binary. */
    boolean isCharsetCertain() {
        return isComplete() || (head.detection() != null && !mayBeMixed());
    }

    /** Whether no further block can change anything. */
    boolean isComplete() {
        return joinIsCertain || binaryPayload || head.family() == Head.Family.BINARY;
    }

    /** How many bytes of a full buffer to take as the next block, so that it splits no short line and no character. */
    int blockLength(byte[] buffer) {
        int length = buffer.length;
        Block all = new Block(buffer, length, 0, false);
        Reading own = head.reading();
        for (int end = length - own.unit; end > length - LONGEST_CARRY; end -= own.unit) {
            if (own.unitAt(all, end - own.unit) == '\n') {
                return end;
            }
        }
        return own.isWide() ? length : Encoding.utf8().boundary(buffer, 0, length);
    }

    void add(Block block) {
        if (isComplete()) {
            return;
        }
        int from = block.position() == 0 ? head.bomLength() : 0;
        switch (head.family()) {
            case LIKE_ASCII -> addLikeAscii(block, from);
            case WIDE -> lengthBeforeJoin(block, from);
            case EBCDIC -> data.add(block, false);
            case BINARY -> {}
        }
        tail = Arrays.copyOfRange(block.bytes(), Math.max(0, block.length() - Join.REACH), block.length());
    }

    Detection result() {
        Detection known = head.detection();
        Finding inText = data.finding();
        Detection detection;
        if (known != null && !mayBeMixed()) {
            detection = known;
        } else if (binaryPayload || hasBinaryPayload()) {
            return Head.binary(excerpts.nonAscii(), choice);
        } else {
            detection = new EightBitDetector(excerpts, lines, choice).detect(known, inText != null);
        }
        List<Finding> findings = new ArrayList<>(head.findings());
        if (inText != null) {
            findings.add(inText);
        }
        if (join != null) {
            findings.add(join);
        }
        if (iso2022At >= 0 && choice.declared() == null && !detection.encoding().hasShifts()) {
            findings.add(Finding.iso2022Escapes(detection.charset(), iso2022At));
        }
        return detection.with(findings);
    }

    private void addLikeAscii(Block whole, int from) {
        if (whole.isPlain() && !(whole.last() && JoinHints.hasOddTail(whole))) {
            excerpts.acceptPlain(whole.bytes(), whole.length());
            data.add(whole, true);
            lines.addAscii(whole);
            return;
        }
        // UTF-16 that comes after binary data is a string in that data.
        int length = data.finding() != null ? whole.length() : lengthBeforeJoin(whole, from);
        Block block = length == whole.length() ? whole : new Block(whole.bytes(), length, whole.position(), true);
        boolean ascii = block.indexOfNonAscii(0, block.length()) == block.length();
        boolean validUtf8 = ascii || block.isUtf8(from, block.length());
        data.add(block, validUtf8);
        int escape = iso2022At < 0 ? Iso2022Detector.indexOfText(block, 0) : -1;
        iso2022At = escape < 0 ? iso2022At : block.position() + escape;
        if (head.detection() == null) {
            boolean wasFull = excerpts.isFull();
            excerpts.accept(block.bytes(), 0, block.length());
            binaryPayload = !wasFull && excerpts.isFull() && hasBinaryPayload();
        }
        if (ascii) {
            lines.addAscii(block);
        } else if (head.detection() == null || mayBeMixed()) {
            lines.add(block, from, validUtf8);
        }
    }

    /** Notes a join in the block, and returns how many of its bytes come before a certain one. */
    private int lengthBeforeJoin(Block block, int from) {
        if (controlsAreData || hints.first(block, from) == block.length()) {
            return block.length();
        }
        // Only a block that has a hint is worth copying, with the previous block's last bytes in front.
        byte[] bytes = Arrays.copyOf(tail, tail.length + block.length());
        System.arraycopy(block.bytes(), 0, bytes, tail.length, block.length());
        Block longer = new Block(bytes, bytes.length, block.position() - tail.length, block.last());
        Join found = Join.find(longer, from, tail.length + from, hints);
        if (found == null) {
            return block.length();
        } else if (longer.position() + found.index() == 0) {
            // Other text from the first byte on is no join. The declaration is wrong, or else the head misled.
            boolean misled = found.certain()
                    && choice.declared() == null
                    && head.findings().isEmpty();
            join = misled ? Finding.possiblyJoined(found.before().label, found.after().label, 0) : null;
            return block.length();
        }
        joinIsCertain = found.certain();
        join = join == null || joinIsCertain ? found.finding(longer.position()) : join;
        return joinIsCertain ? Math.max(0, found.index() - tail.length) : block.length();
    }

    /** A UTF-8 BOM does not stop a program from appending lines in its own charset. */
    private boolean mayBeMixed() {
        return choice.declared() == null && head.hasUtf8Bom();
    }

    /** The excerpts may be the payload behind a long textual head, as in a self-extracting script. */
    private boolean hasBinaryPayload() {
        if (controlsAreData || head.detection() != null || !head.full()) {
            return false;
        }
        byte[] bytes = excerpts.nonAscii();
        return !Utf8Counts.of(bytes).wellFormed() && ControlCharacters.suggestBinaryPayload(bytes);
    }
}
