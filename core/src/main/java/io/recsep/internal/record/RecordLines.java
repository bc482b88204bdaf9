package io.recsep.internal.record;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A record's value parsed into lines, whether it is a line, a part or a block, edited or not. There is one list of
 * pieces for each source line: after a Splice it has several pieces, and after a DropLines none. In a charset with
 * shift states, each piece's own encoding says in which it starts.
 */
public record RecordLines(Encoding encoding, List<List<Piece>> sourceLines, boolean bom) {
    /** Where a value's last ending and its BOM go. */
    public enum EndingPlacement {
        HEADERS,
        VALUE
    }

    /** The longest separator that a rule can name. An ending found by the rule {@code runs} can be longer. */
    private static final int MAX_RULE_LENGTH = 256;

    /** An edit that would grow one record past this size is deferred, since the sink can stream the result. */
    private static final int MAX_EDITED_BYTES = EditStage.MAX_LINE_BYTES;

    /** Parses a record. A string that the file's charset cannot encode is parsed in UTF-8. */
    public static RecordLines read(LineRecord record) throws IOException {
        try {
            return read(record.headers(), record.bytes(), record.headers().encoding);
        } catch (UnwritableTextException e) {
            return read(record.headers(), Encoding.utf8().encode((String) record.value()), Encoding.utf8());
        }
    }

    public static RecordLines read(RecordHeaders headers, byte[] bytes, Encoding encoding) throws IOException {
        int from = headers.bomInValue ? bomLength(bytes, encoding) : 0;
        Separator eol = Objects.requireNonNullElse(headers.eol, Separator.NONE);
        List<List<Piece>> lines = headers.layout == null ? null : headers.layout.split(bytes, from, encoding, eol);
        if (headers.marker != RecordHeaders.Marker.NONE) {
            lines = List.of(List.of());
        } else if (lines == null && headers.lines > 0) {
            lines = scan(from == 0 ? bytes : Arrays.copyOfRange(bytes, from, bytes.length), encoding, headers.rule);
        } else if (lines == null || headers.more > 0) {
            Piece.Completeness kind = headers.more > 0
                    ? Piece.Completeness.PART
                    : headers.fixed || !eol.isNone() ? Piece.Completeness.TERMINATED : Piece.Completeness.UNTERMINATED;
            Piece piece = new Piece(bytes, from, bytes.length - from, kind, eol);
            lines = List.of(isNoLine(piece) && headers.part == 0 ? List.of() : List.of(piece));
        }
        RecordLines read = new RecordLines(encoding, lines, headers.bom || headers.bomInValue);
        return encoding.hasShifts() ? read.inSequence(false) : read;
    }

    /** Splits another producer's UTF-8 value by the rule {@code auto}. */
    public static RecordLines split(byte[] bytes) throws IOException {
        return new RecordLines(Encoding.utf8(), scan(bytes, Encoding.utf8(), SeparatorRule.AUTO), false);
    }

    public static RecordLines of(List<Piece> pieces, Encoding encoding) {
        return new RecordLines(encoding, List.of(pieces), false);
    }

    public static int bomLength(byte[] bytes, Encoding encoding) {
        byte[] bom = encoding.bom();
        return bytes.length >= bom.length && Arrays.equals(bytes, 0, bom.length, bom, 0, bom.length) ? bom.length : 0;
    }

    /** Tells whether a piece has neither text nor an ending: an empty file, a dropped line or an emptied last line. */
    public static boolean isNoLine(Piece piece) {
        return piece.length == 0 && piece.kind == Piece.Completeness.UNTERMINATED;
    }

    public List<Piece> all() {
        List<Piece> all = new ArrayList<>(sourceLines.size());
        sourceLines.forEach(all::addAll);
        return all;
    }

    public RecordLines withLines(List<List<Piece>> other) {
        return new RecordLines(encoding, other, bom);
    }

    /**
     * Runs these lines through a stage, and returns the result.
     *
     * @param before how many lines of the file come before them
     * @param finish whether the file ends after them
     */
    public RecordLines editedBy(EditStage stage, long before, boolean finish) throws IOException {
        List<List<Piece>> edited = new ArrayList<>(sourceLines.size());
        long[] size = new long[1];
        stage.connect(encoding.inShift(0), piece -> {
            size[0] += piece.length + 1;
            if (size[0] > MAX_EDITED_BYTES) {
                throw new EditFailedException("the record would grow past " + (MAX_EDITED_BYTES >> 20) + " MiB");
            } else if (!isNoLine(piece)) {
                edited.get(edited.size() - 1).add(piece.copy());
            }
        });
        stage.linesSeen(before);
        for (List<Piece> line : sourceLines) {
            edited.add(new ArrayList<>(1));
            for (Piece piece : line) {
                stage.accept(piece);
            }
        }
        if (finish) {
            if (edited.isEmpty()) {
                edited.add(new ArrayList<>(1));
            }
            stage.finish();
        }
        return withLines(edited);
    }

    public RecordLines transcoded(Encoding other) throws UnwritableTextException {
        List<List<Piece>> transcoded = new ArrayList<>(sourceLines.size());
        for (List<Piece> line : sourceLines) {
            List<Piece> pieces = new ArrayList<>(line.size());
            for (Piece piece : line) {
                pieces.add(piece.transcoded(encoding.inShift(0), other.inShift(0)));
            }
            transcoded.add(pieces);
        }
        return new RecordLines(other, transcoded, bom);
    }

    /**
     * Returns a copy of the original record that holds these lines, with a layout header if they cannot be parsed back
     * without one. If the file's charset cannot encode a string value, the layout counts UTF-8 bytes, as {@link
     * #read(LineRecord)} expects.
     */
    public LineRecord write(LineRecord original, EndingPlacement placement) throws IOException {
        Encoding own = original.headers().encoding;
        try {
            RecordLines lines = encoding.equals(own) ? this : transcoded(own);
            return (own.hasShifts() ? lines.inSequence(true) : lines).writeAsEncoded(original, placement);
        } catch (UnwritableTextException e) {
            if (!(original.value() instanceof String)) {
                throw e;
            }
            return transcoded(Encoding.utf8()).writeAsEncoded(original, placement);
        }
    }

    /**
     * Returns these lines with each piece in the shift state that the one before it leaves.
     *
     * @param edited whether a piece may be from elsewhere, and so need a shift sequence to read as it did
     */
    private RecordLines inSequence(boolean edited) throws UnwritableTextException {
        List<List<Piece>> lines = new ArrayList<>(sourceLines.size());
        Encoding state = encoding;
        for (List<Piece> line : sourceLines) {
            List<Piece> pieces = new ArrayList<>(line.size());
            for (Piece piece : line) {
                Piece next = piece;
                if (edited && piece.length > 0) {
                    Encoding own = piece.encodingOr(encoding.inShift(0));
                    next = Piece.of(
                            own.following(state, piece.bytes, piece.offset, piece.length), piece.kind, piece.ending);
                }
                pieces.add(next.in(state));
                byte[] ending = EndingBytes.bytes(next.ending, encoding);
                state = state.after(next.bytes, next.offset, next.length).after(ending, 0, ending.length);
            }
            lines.add(pieces);
        }
        return withLines(lines);
    }

    private LineRecord writeAsEncoded(LineRecord original, EndingPlacement placement) throws IOException {
        RecordHeaders headers = original.headers().copy();
        List<Piece> pieces = all();
        Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
        boolean endingInHeader = placement == EndingPlacement.HEADERS && headers.lines == 0;
        headers.bomInValue = bom && placement == EndingPlacement.VALUE;
        headers.bom = bom && placement == EndingPlacement.HEADERS;
        headers.eol = last != null && endingInHeader ? last.ending : Separator.NONE;
        headers.fixed = last != null && headers.lines == 0 && last.terminated() && last.ending.isNone();
        byte[] text = join(pieces, endingInHeader);
        boolean plain = headers.lines > 0
                ? findRule(headers, text, pieces)
                : last == null || (pieces.size() == 1 && last.ending.equals(headers.eol));
        headers.layout = plain ? null : LayoutHeader.of(sourceLines);

        ByteBuilder value = new ByteBuilder();
        value.add(headers.bomInValue ? encoding.bom() : new byte[0]);
        value.add(text);
        if (!encoding.equals(headers.encoding)) {
            headers.raw = null;
            return new LineRecord(headers, encoding.decode(value.array(), 0, value.length()));
        }
        return LineRecord.of(headers, value.array(), 0, value.length(), original.value() instanceof String);
    }

    public byte[] join(List<Piece> pieces, boolean withoutLastEnding) throws UnwritableTextException {
        ByteBuilder joined = new ByteBuilder();
        Separator encoded = Separator.NONE;
        byte[] ending = new byte[0];
        for (int index = 0; index < pieces.size(); index++) {
            Piece piece = pieces.get(index);
            joined.add(piece);
            if (index < pieces.size() - 1 || !withoutLastEnding) {
                if (!piece.ending.equals(encoded)) {
                    ending = EndingBytes.bytes(piece.ending, encoding);
                    encoded = piece.ending;
                }
                joined.add(ending);
            }
        }
        return joined.toArray();
    }

    /** Sets a rule that splits a block into exactly these lines, if its own rule or its first ending does. */
    private boolean findRule(RecordHeaders headers, byte[] text, List<Piece> pieces) throws IOException {
        if (sourceLines.size() != headers.lines || sourceLines.stream().anyMatch(line -> line.size() != 1)) {
            return false;
        } else if (splitsInto(headers.rule, text, pieces)) {
            return true;
        }
        Separator ending = pieces.get(0).ending;
        if (ending.isNone() || ending.text().length() > MAX_RULE_LENGTH) {
            return false;
        }
        SeparatorRule single = SeparatorRule.of(List.of(ending));
        boolean fits = splitsInto(single, text, pieces);
        headers.rule = fits ? single : headers.rule;
        return fits;
    }

    private boolean splitsInto(SeparatorRule rule, byte[] text, List<Piece> pieces) throws IOException {
        LineScanner scanner = LineScanner.of(text, encoding, rule);
        for (Piece piece : pieces) {
            if (!scanner.next(Integer.MAX_VALUE - 1)
                    || scanner.textLength() != piece.length
                    || scanner.terminated() != piece.terminated()
                    || !scanner.ending().equals(piece.ending)) {
                return false;
            }
        }
        return true;
    }

    private static List<List<Piece>> scan(byte[] bytes, Encoding encoding, SeparatorRule rule) throws IOException {
        List<List<Piece>> lines = new ArrayList<>();
        LineScanner scanner = LineScanner.of(bytes, encoding, rule);
        while (scanner.next(Integer.MAX_VALUE - 1)) {
            lines.add(List.of(Piece.at(scanner)));
        }
        return lines;
    }
}
