package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A file whose lines are each UTF-8 or one legacy charset. A line that is well-formed UTF-8 is UTF-8, unless it is East
 * Asian text that is so {@linkplain ChanceUtf8 by chance}, and any other is legacy. New text is UTF-8, since that has
 * every character.
 */
final class MixedEncoding extends Encoding {
    static final String PREFIX = "UTF-8+";

    private final Encoding legacy;

    MixedEncoding(Encoding legacy) {
        super(legacy.charset(), UTF_8);
        this.legacy = legacy;
    }

    @Override
    public boolean isMixed() {
        return true;
    }

    @Override
    public boolean variesByLine() {
        return true;
    }

    @Override
    public Encoding ofLine(byte[] bytes, int offset, int length, int shift) {
        int end = offset + length;
        if (Utf8Encoding.isAscii(bytes, offset, end)) {
            return utf8();
        }
        boolean anyUtf8 = false;
        boolean anyLegacy = false;
        for (int from = offset, to; from < end; from = to) {
            to = lineEnd(bytes, from, end);
            boolean utf8 = isUtf8Line(bytes, from, to);
            anyUtf8 |= utf8 && !Utf8Encoding.isAscii(bytes, from, to);
            anyLegacy |= !utf8;
        }
        return !anyLegacy ? utf8() : anyUtf8 ? this : legacy;
    }

    @Override
    public String decode(byte[] bytes, int offset, int length) {
        StringBuilder text = new StringBuilder(length);
        for (int from = offset, to; from < offset + length; from = to) {
            to = lineEnd(bytes, from, offset + length);
            text.append((isUtf8Line(bytes, from, to) ? utf8() : legacy).decode(bytes, from, to - from));
        }
        return text.toString();
    }

    @Override
    public int byteLength(byte[] bytes, int from, int to, int characters) {
        int left = characters;
        for (int start = from, end; start < to; start = end) {
            end = lineEnd(bytes, start, to);
            Encoding line = isUtf8Line(bytes, start, end) ? utf8() : legacy;
            int count = line.decode(bytes, start, end - start).length();
            if (count > left) {
                return start - from + line.byteLength(bytes, start, end, left);
            }
            left -= count;
        }
        return to - from;
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        return utf8().encode(text);
    }

    @Override
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        for (int from = offset, to; from < offset + length; from = to) {
            to = lineEnd(bytes, from, offset + length);
            if (!Utf8Encoding.isValid(bytes, from, to) && !legacy.wellFormed(bytes, from, to - from)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        int start = at;
        while (start > from && bytes[start - 1] != '\n' && bytes[start - 1] != '\r') {
            start--;
        }
        int inUtf8 = utf8().boundary(bytes, start, at);
        return Utf8Encoding.isValid(bytes, start, inUtf8) ? inUtf8 : legacy.boundary(bytes, start, at);
    }

    @Override
    public boolean selfSynchronizing() {
        return legacy.selfSynchronizing();
    }

    @Override
    public String toString() {
        return PREFIX + legacy;
    }

    private boolean isUtf8Line(byte[] bytes, int from, int to) {
        return Utf8Encoding.isValid(bytes, from, to)
                && !(legacy instanceof MultiByteEncoding
                        && ChanceUtf8.isLikely(bytes, from, to)
                        && legacy.wellFormed(bytes, from, to - from));
    }

    /** The index after the next LF or CR, or {@code end}. BOMs count as a line, since a legacy one may follow them. */
    private int lineEnd(byte[] bytes, int from, int end) {
        int boms = leadingBoms(bytes, from, end - from);
        return boms > 0 ? from + boms : Math.min(end, SwarSearch.indexOfBreak(bytes, from, end) + 1);
    }
}
