package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Map;
import java.util.TreeMap;

/** A line as both text and bytes. It maps the text's indexes to the bytes, so an edit can keep the unedited bytes. */
public final class LineText {
    private static final int CACHE_SPACING = 256;

    final Piece piece;
    final String text;
    private final Encoding encoding;

    /** Byte offsets by index in the text, so that no lookup decodes from far back. */
    private final TreeMap<Integer, Integer> cachedOffsets = new TreeMap<>();

    public LineText(Piece piece, String text, Encoding encoding) {
        this.piece = piece;
        this.text = text;
        this.encoding = encoding;
    }

    /** Encodes a new text for this line. The prefix and suffix that did not change keep their original bytes. */
    public byte[] rewrite(String other) throws IOException {
        int shorter = Math.min(text.length(), other.length());
        int head = 0;
        while (head < shorter && text.charAt(head) == other.charAt(head)) {
            head++;
        }
        head -= head > 0 && Character.isHighSurrogate(text.charAt(head - 1)) ? 1 : 0;
        int tail = 0;
        while (head + tail < shorter
                && text.charAt(text.length() - 1 - tail) == other.charAt(other.length() - 1 - tail)) {
            tail++;
        }
        tail -= tail > 0 && Character.isLowSurrogate(text.charAt(text.length() - tail)) ? 1 : 0;
        ByteBuilder bytes = new ByteBuilder();
        LineBuilder builder = new LineBuilder(encoding, bytes::add);
        builder.copy(this, 0, head);
        builder.append(other.substring(head, other.length() - tail));
        builder.copy(this, text.length() - tail, text.length());
        builder.emit(Piece.Completeness.UNTERMINATED, Separator.NONE);
        return bytes.toArray();
    }

    /** The offset, within the piece, of the first byte of the character at this index. */
    int offsetOf(int index) {
        if (index == text.length()) {
            return piece.length;
        } else if (index == 0 || encoding.unit() == 2 || text.length() * encoding.unit() == piece.length) {
            return index * encoding.unit();
        }
        Map.Entry<Integer, Integer> cached = cachedOffsets.floorEntry(index);
        int from = cached == null ? 0 : cached.getKey();
        int offset = cached == null ? 0 : cached.getValue();
        offset += encoding.unit() == 4 ? 4 * text.codePointCount(from, index) : byteLength(index - from, offset);
        if (index - from >= CACHE_SPACING) {
            cachedOffsets.put(index, offset);
        }
        return offset;
    }

    private int byteLength(int characters, int offset) {
        ByteBuffer in = ByteBuffer.wrap(piece.bytes, piece.offset + offset, piece.length - offset);
        Encoding.lenientDecoder(encoding.charset()).decode(in, CharBuffer.allocate(characters), true);
        return in.position() - piece.offset - offset;
    }
}
