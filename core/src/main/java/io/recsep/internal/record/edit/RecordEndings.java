package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Moves endings and BOMs between a record's headers and its value, for RestoreEnding and DetectEnding. */
public final class RecordEndings {
    private RecordEndings() {}

    /**
     * Moves the ending and the BOM into the value. Returns the same record if its headers hold neither.
     *
     * @param untagged the ending to append to a value that has no recsep headers
     */
    public static LineRecord inline(LineRecord record, Separator untagged) throws IOException {
        RecordHeaders headers = record.headers();
        boolean endingInHeader = headers.eol != null && !headers.eol.isNone();
        RecordKind kind = RecordKind.of(headers);
        boolean inHeaders = switch (kind) {
            case NO_TEXT, UNTAGGED -> false;
            case EMPTY_FILE -> headers.bom;
            case WHOLE_FILE, FIRST_LINES, LATER_LINES, PART -> headers.bom || endingInHeader;
        };
        if (inHeaders) {
            return RecordLines.read(record).write(record, RecordLines.EndingPlacement.VALUE);
        }
        return kind == RecordKind.UNTAGGED && !untagged.isNone() ? appended(record, untagged) : record;
    }

    /** Moves a trailing ending, and a file's BOM, from the value into headers, unless those already have an ending. */
    public static LineRecord detect(LineRecord record, SeparatorRule rule) throws IOException {
        RecordHeaders headers = record.headers();
        if (RecordKind.of(headers) == RecordKind.NO_TEXT || (headers.eol != null && !headers.eol.isNone())) {
            return record;
        } else if (headers.bomInValue || (headers.layout != null && headers.lines == 0)) {
            return RecordLines.read(record).write(record, RecordLines.EndingPlacement.HEADERS);
        } else if (!headers.holdsText() || headers.lines > 0 || headers.more > 0 || headers.fixed) {
            return record;
        }
        RecordHeaders found = headers.copy();
        found.bomInValue = !headers.bom && headers.line <= 1 && headers.part == 0 && startsWithBom(record);
        RecordLines lines = RecordLines.read(new LineRecord(found, record.value()));
        List<Piece> pieces = lines.all();
        List<Piece> line = pieces.isEmpty() ? List.of() : List.of(withoutEnding(pieces.get(0), lines, rule));
        return lines.withLines(List.of(line)).write(record, RecordLines.EndingPlacement.HEADERS);
    }

    private static LineRecord appended(LineRecord record, Separator ending) throws UnwritableTextException {
        if (record.value() instanceof String text) {
            return new LineRecord(record.headers(), text + ending.text());
        }
        ByteBuilder value = new ByteBuilder();
        value.add(record.bytes());
        value.add(EndingBytes.bytes(ending, record.headers().encoding));
        return new LineRecord(record.headers(), value.toArray());
    }

    private static boolean startsWithBom(LineRecord record) throws UnwritableTextException {
        return record.value() instanceof String text
                ? text.startsWith("\ufeff") && record.headers().encoding.bom().length > 0
                : RecordLines.bomLength(record.bytes(), record.headers().encoding) > 0;
    }

    private static Piece withoutEnding(Piece value, RecordLines lines, SeparatorRule rule) throws IOException {
        byte[] bytes = Arrays.copyOfRange(value.bytes, value.offset, value.offset + value.length);
        LineScanner scanner = LineScanner.of(bytes, lines.encoding(), rule);
        Piece line = value;
        while (scanner.next(Integer.MAX_VALUE - 1)) {
            if (scanner.nextPosition() == bytes.length && scanner.terminated()) {
                int length = bytes.length - scanner.endingLength();
                line = new Piece(bytes, 0, length, Piece.Completeness.TERMINATED, scanner.ending(), value.encoding);
            }
        }
        return line;
    }
}
