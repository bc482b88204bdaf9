package io.recsep.internal.charset.detect;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Detects a file's charset, and whether it is binary, from its bytes. The {@link Head} decides BOMs, UTF-16, UTF-32,
 * EBCDIC and most binary files. {@link Evidence} from all of the file decides the rest, and finds what makes a
 * conversion unsafe. The bytes are regrouped into blocks, so the result does not depend on how they are sliced. Memory
 * is bounded. One instance serves one file on one thread.
 */
public final class CharsetDetector {
    private static final int BLOCK_BYTES = 16 * 1024;

    private final CharsetChoice choice;
    private final boolean controlsAreData;
    private RecordLayout layout = RecordLayout.LINES;

    /** The bytes that have not gone to the evidence yet, the first of them from {@link #position} in the file. */
    private byte[] pending = new byte[0];

    private int pendingLength;
    private long position;
    private boolean ended;

    /** Null until the head is full. */
    private @Nullable Evidence evidence;

    /** The result for the bytes so far, or null if it has not been computed. */
    private @Nullable Detection cachedResult;

    /** With {@code controlsAreData}, NULs and other control bytes are expected and no evidence of a binary file. */
    public CharsetDetector(CharsetChoice choice, boolean controlsAreData) {
        this.choice = choice;
        this.controlsAreData = controlsAreData;
    }

    /** A new detector with the same choice of charsets, for which control bytes are no evidence of a binary file. */
    public CharsetDetector expectingControls() {
        return new CharsetDetector(choice, true);
    }

    /**
     * Says where records end besides at CR and LF, since each record may have a charset of its own. Call it before
     * {@link #accept}.
     *
     * @param fixedLength the bytes in each record, or 0 if they vary
     */
    public void expectRecords(List<String> separators, int fixedLength) {
        layout = RecordLayout.of(separators, fixedLength);
    }

    /** Takes the file's next bytes, from its start on, in slices of any size. */
    public void accept(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        for (int at = offset; at < offset + length && (evidence == null || !evidence.isComplete()); ) {
            cachedResult = null;
            int count = Math.min(offset + length - at, BLOCK_BYTES - pendingLength);
            if (pendingLength + count > pending.length) {
                pending = Arrays.copyOf(pending, Math.min(BLOCK_BYTES, 2 * pendingLength + count));
            }
            System.arraycopy(bytes, at, pending, pendingLength, count);
            pendingLength += count;
            at += count;
            if (evidence == null && pendingLength >= Head.BYTES) {
                evidence = newEvidence();
            }
            if (evidence != null && pendingLength == BLOCK_BYTES) {
                passBlock(evidence);
            }
        }
    }

    /**
     * Tells whether more bytes cannot change the result's encoding, its BOM or whether it is binary. They can still add
     * findings. Without a declared charset this stays false for ASCII, UTF-8 and legacy text, since any later line may
     * be in another charset.
     */
    public boolean isDone() {
        return evidence != null && evidence.isCharsetCertain();
    }

    /** Says that all of the file has been passed, so that it is worth a warning if it ends inside a code unit. */
    public void end() {
        ended = true;
    }

    /** The result for the bytes so far, which may end inside a character. More bytes can be passed afterwards. */
    public Detection result() {
        if (cachedResult == null) {
            Evidence soFar = evidence == null ? newEvidence() : new Evidence(evidence);
            soFar.add(new Block(pending, pendingLength, position, true));
            cachedResult = soFar.result();
        }
        boolean isCut = ended && (position + pendingLength) % Reading.of(cachedResult.charset()).unit != 0;
        return isCut && !cachedResult.binary() && cachedResult.findings().isEmpty()
                ? cachedResult.with(List.of(Finding.cutUnit(cachedResult.charset())))
                : cachedResult;
    }

    private Evidence newEvidence() {
        Head head = Head.of(Arrays.copyOf(pending, Math.min(pendingLength, Head.BYTES)), choice, controlsAreData);
        return new Evidence(head, choice, controlsAreData, layout);
    }

    private void passBlock(Evidence target) {
        int length = target.blockLength(pending);
        target.add(new Block(pending, length, position, false));
        position += length;
        pendingLength -= length;
        System.arraycopy(pending, length, pending, 0, pendingLength);
    }
}
