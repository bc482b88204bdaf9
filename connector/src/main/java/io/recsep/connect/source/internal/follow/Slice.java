package io.recsep.connect.source.internal.follow;

import java.io.IOException;

/**
 * The bytes of one read of a generation: the last ones that were sent, for the fingerprint's tail, and then new ones.
 *
 * @param base the position of the first byte
 * @param start the index of the first byte that has not been sent
 * @param readMillis a time just before the read
 * @param head the generation's first bytes
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Slice(
        byte[] bytes, long base, int start, long readMillis, byte[] head, boolean reachesEnd, boolean fileEndsInZero) {
    /** Reads up to {@code length} new bytes, as if the file ended at the position {@code limit}. */
    static Slice read(Generation generation, LogFile file, int length, long limit, long nowMillis) throws IOException {
        long origin = generation.fingerprint().origin();
        long position =
                generation.sent == null ? origin : generation.sent.cursor().position();
        long base = Math.max(origin, position - Fingerprint.TAIL_BYTES);
        int wanted = (int) (position - base) + length;
        byte[] head = file.head(origin);
        byte[] bytes = file.read(base, (int) Math.min(wanted, Math.max(position, limit) - base));
        byte[] last = bytes.length < wanted || file.isGzip() ? bytes : file.read(Math.max(0, generation.size - 1), 1);
        boolean endsInZero = !file.isGzip() && last.length > 0 && last[last.length - 1] == 0;
        return new Slice(bytes, base, (int) (position - base), nowMillis, head, bytes.length < wanted, endsInZero);
    }

    int indexOf(long position) {
        return (int) (position - base);
    }
}
