package io.recsep.internal.format;

import io.recsep.Separator;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.scan.LineScanner;
import io.recsep.internal.scan.Rule;
import io.recsep.internal.text.UnwritableTextException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Moves endings and BOMs between a record's tags and its value. Binary records and markers have no endings. */
public final class RecordEndings {
    private RecordEndings() {}

    /** Puts the ending and the BOM into the value. Returns the same record if they are there already. */
    public static LineRecord inline(LineRecord record) throws IOException {
        Tags tags = record.tags();
        boolean inTag = tags.eol != null && !tags.eol.isNone();
        // The end marker of an empty file is the one record that can carry its BOM.
        if (tags.binary || !(tags.bom || (inTag && tags.holdsText()))) {
            return record;
        }
        try {
            return RecordLines.read(record).write(record, RecordLines.Form.INLINE);
        } catch (UnwritableTextException e) {
            if (!(record.value() instanceof String)) {
                throw e;
            }
            // A string can hold an ending that the file's charset lacks.
            return RecordLines.readInUtf8(record).write(record, RecordLines.Form.INLINE);
        }
    }

    /** Moves a trailing ending, and a file's BOM, from the value into the tags, unless the tags have an ending. */
    public static LineRecord detect(LineRecord record, Rule rule) throws IOException {
        Tags tags = record.tags();
        if (tags.binary || (tags.eol != null && !tags.eol.isNone())) {
            return record;
        } else if (tags.bomInValue || (tags.layout != null && tags.lines == 0)) {
            return RecordLines.read(record).write(record, RecordLines.Form.TAGGED);
        } else if (!tags.holdsText() || tags.lines > 0 || tags.more > 0 || tags.fixed) {
            return record;
        }
        Tags found = tags.copy();
        found.bomInValue = !tags.bom && tags.line <= 1 && tags.part == 0 && startsWithBom(record);
        RecordLines lines = RecordLines.read(new LineRecord(found, record.value()));
        List<Piece> line = lines.all().isEmpty()
                ? List.of()
                : List.of(withoutEnding(lines.all().get(0), lines, rule));
        return lines.with(List.of(line)).write(record, RecordLines.Form.TAGGED);
    }

    /** Tells whether a line of the record ends in one of these; {@link Separator#NONE} stands for no ending. */
    public static boolean hasEnding(LineRecord record, Collection<Separator> endings) throws IOException {
        Tags tags = record.tags();
        if (!tags.holdsText() || tags.eol == null || tags.more > 0) {
            return false;
        } else if (tags.lines == 0 && (tags.layout == null || tags.eol.isNone())) {
            return endings.contains(tags.eol);
        }
        return RecordLines.read(record).all().stream().anyMatch(line -> endings.contains(line.ending));
    }

    /** Returns the text of each line in the record, without its ending. */
    public static List<String> texts(LineRecord record) throws IOException {
        Tags tags = record.tags();
        if (!tags.holdsText()) {
            return List.of();
        } else if (tags.eol == null && record.value() instanceof String text) {
            return List.of(text);
        }
        RecordLines lines = RecordLines.read(record);
        return lines.all().stream().map(line -> line.decode(lines.encoding())).toList();
    }

    private static boolean startsWithBom(LineRecord record) throws UnwritableTextException {
        return record.value() instanceof String text
                ? text.startsWith("\ufeff") && record.tags().encoding.bom().length > 0
                : RecordLines.bomLength(record.bytes(), record.tags().encoding) > 0;
    }

    private static Piece withoutEnding(Piece value, RecordLines lines, Rule rule) throws IOException {
        byte[] bytes = Arrays.copyOfRange(value.bytes, value.offset, value.offset + value.length);
        LineScanner scanner = LineScanner.of(bytes, lines.encoding(), rule);
        Piece line = value;
        while (scanner.next(Integer.MAX_VALUE - 1)) {
            if (scanner.nextPosition() == bytes.length && scanner.terminated()) {
                line = new Piece(
                        bytes, 0, bytes.length - scanner.endingLength(), Piece.Kind.TERMINATED, scanner.ending());
            }
        }
        return line;
    }
}
