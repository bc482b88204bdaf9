package io.recsep.internal.record;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.Piece.Completeness;
import io.recsep.internal.lines.EndingBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@code recsep.layout}, which says where the lines are in an edited value. After an {@code l} comes a
 * group for each source line, joined by dots. A group lists the lines that the source line has become, joined by plus
 * signs, each as its length in bytes and its ending's tag. {@code l3lf+5lf..2} says that the first source line is now
 * two lines, the second was dropped, and the third is two bytes with no ending.
 */
public record LayoutHeader(List<List<LayoutHeader.LineSpan>> lines) {
    /** The ending is null for an unterminated line. */
    record LineSpan(int length, @Nullable Separator ending) {}

    static LayoutHeader of(List<List<Piece>> lines) {
        List<List<LineSpan>> spans = new ArrayList<>(lines.size());
        for (List<Piece> line : lines) {
            List<LineSpan> lineSpans = new ArrayList<>(line.size());
            for (Piece piece : line) {
                lineSpans.add(new LineSpan(piece.length, piece.terminated() ? piece.ending : null));
            }
            spans.add(lineSpans);
        }
        return new LayoutHeader(spans);
    }

    static LayoutHeader parse(String header) {
        if (!header.startsWith("l")) {
            throw new IllegalArgumentException("expected l and the lengths of lines");
        }
        List<List<LineSpan>> lines = new ArrayList<>();
        for (String line : header.substring(1).split("\\.", -1)) {
            List<LineSpan> lineSpans = new ArrayList<>(1);
            for (String span : line.isEmpty() ? new String[0] : line.split("\\+", -1)) {
                int digits = 0;
                while (digits < span.length() && span.charAt(digits) >= '0' && span.charAt(digits) <= '9') {
                    digits++;
                }
                lineSpans.add(new LineSpan(
                        Integer.parseInt(span, 0, digits, 10),
                        digits == span.length() ? null : Separator.ofTag(span.substring(digits))));
            }
            lines.add(lineSpans);
        }
        return new LayoutHeader(lines);
    }

    /**
     * Splits a value into its lines. Returns null if the layout does not fit, as when another transform has changed it.
     *
     * @param eol the last line's ending if that is in {@code recsep.eol} and not in the value; otherwise none
     */
    @Nullable
    List<List<Piece>> split(byte[] bytes, int from, Encoding encoding, Separator eol) {
        List<List<Piece>> result = new ArrayList<>(lines.size());
        int left = lines.stream().mapToInt(List::size).sum();
        Separator encoded = Separator.NONE;
        byte[] ending = new byte[0];
        int at = from;
        for (List<LineSpan> line : lines) {
            List<Piece> pieces = new ArrayList<>(line.size());
            for (LineSpan span : line) {
                boolean inHeader = --left == 0 && !eol.isNone();
                Separator inValue = inHeader || span.ending() == null ? Separator.NONE : span.ending();
                if (!inValue.equals(encoded)) {
                    try {
                        ending = EndingBytes.bytes(inValue, encoding);
                    } catch (UnwritableTextException e) {
                        return null;
                    }
                    encoded = inValue;
                }
                if (span.length() > bytes.length - at - ending.length) {
                    return null;
                }
                int end = at + span.length();
                if (!Arrays.equals(bytes, end, end + ending.length, ending, 0, ending.length)) {
                    return null;
                }
                Completeness kind =
                        inHeader || span.ending() != null ? Completeness.TERMINATED : Completeness.UNTERMINATED;
                pieces.add(new Piece(bytes, at, span.length(), kind, inHeader ? eol : inValue));
                at = end + ending.length;
            }
            result.add(pieces);
        }
        return at == bytes.length ? result : null;
    }

    /** Tells whether the last line's ending is in the value and not in {@code recsep.eol}, as after RestoreEnding. */
    public boolean endsInValue(@Nullable Separator eol) {
        List<LineSpan> last = lines.get(lines.size() - 1);
        Separator ending = last.isEmpty() ? null : last.get(last.size() - 1).ending();
        return ending != null && !ending.isNone() && Separator.NONE.equals(eol);
    }

    @Override
    public String toString() {
        StringBuilder header = new StringBuilder("l");
        for (int line = 0; line < lines.size(); line++) {
            header.append(line == 0 ? "" : ".");
            String joiner = "";
            for (LineSpan span : lines.get(line)) {
                header.append(joiner)
                        .append(span.length())
                        .append(span.ending() == null ? "" : span.ending().tag());
                joiner = "+";
            }
        }
        return header.toString();
    }
}
