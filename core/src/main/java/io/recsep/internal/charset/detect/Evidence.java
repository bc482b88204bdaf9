package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.ArrayList;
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
    private @Nullable Finding join;
    private boolean binaryPayload;

    Evidence(Head head, CharsetChoice choice, boolean controlsAreData, RecordLayout layout) {
        this.head = head;
        this.choice = choice;
        this.controlsAreData = controlsAreData;
        excerpts = new ExcerptCollector();
        lines = new LineCensus(layout);
        data = new DataFinder(layout, head.family() == Head.Family.EBCDIC);
    }

    Evidence(Evidence other) {
        head = other.head;
        choice = other.choice;
        controlsAreData = other.controlsAreData;
        excerpts = other.excerpts.copy();
        lines = other.lines.copy();
        data = other.data.copy();
        join = other.join;
        binaryPayload = other.binaryPayload;
    }

    /** Whether no further block can change the charset, the BOM or whether the file is binary. */
    boolean isCharsetCertain() {
        return isComplete() || (head.detection() != null && !mayBeMixed());
    }

    /** Whether no further block can change anything. */
    boolean isComplete() {
        return join != null || binaryPayload || head.family() == Head.Family.OTHER;
    }

    /** How many bytes of a full buffer to take as the next block, so that it splits no short line and no character. */
    int blockLength(byte[] buffer) {
        int length = buffer.length;
        boolean wide = head.family() == Head.Family.UTF_16;
        for (int end = length - 2; end > length - LONGEST_CARRY; end -= wide ? 2 : 1) {
            int last = buffer[end - 1];
            int before = buffer[end - 2];
            // In 8-bit text, a line feed beside a NUL may be the first of UTF-16.
            if (wide ? last + before == '\n' && last * before == 0 : last == '\n' && before != 0 && buffer[end] != 0) {
                return end;
            }
        }
        return wide ? length : Encoding.utf8().boundary(buffer, 0, length);
    }

    void add(Block block) {
        if (isComplete()) {
            return;
        }
        int from = block.position() == 0 ? head.bomLength() : 0;
        switch (head.family()) {
            case LIKE_ASCII -> addLikeAscii(block, from);
            case UTF_16 -> addUtf16(block, from, head.charset());
            case EBCDIC -> data.add(block, false);
            case OTHER -> {}
        }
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
        return detection.with(findings);
    }

    private void addLikeAscii(Block whole, int from) {
        if (whole.isPlain()) {
            excerpts.acceptPlain(whole.bytes(), whole.length());
            data.add(whole, true);
            lines.addAscii(whole);
            return;
        }
        // UTF-16 that comes after binary data is a string in that data.
        Utf16Start start = controlsAreData || data.finding() != null ? null : Utf16Start.find(whole, from);
        Block block = start == null ? whole : new Block(whole.bytes(), start.index(), whole.position(), true);
        boolean ascii = block.indexOfNonAscii(0, block.length()) == block.length();
        boolean validUtf8 = ascii || block.isUtf8(from, block.length());
        data.add(block, validUtf8);
        if (start != null && whole.position() + start.index() > 0) {
            join = Finding.joined("8-bit text", start.charset().name(), whole.position() + start.index());
        }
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

    private void addUtf16(Block block, int from, Charset charset) {
        Utf16End end = controlsAreData ? null : Utf16End.find(block, from, charset);
        // A file that is other text from its first byte on has a wrong declaration, and no join.
        if (end != null && block.position() + end.index() > 0) {
            String other = end.swapped() ? "UTF-16 with its bytes swapped or shifted" : "8-bit text";
            join = Finding.joined(charset.name(), other, block.position() + end.index());
        }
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
