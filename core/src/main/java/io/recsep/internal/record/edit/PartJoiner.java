package io.recsep.internal.record.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins a line's parts, so that a predicate can test it whole. Holds one line per file, and 16 MiB in all. */
final class PartJoiner {
    private static final int MAX_LINES = 16_384;

    static final class JoinedLine {
        /** Whether the condition held for any part so far, and for the first. */
        boolean found;

        boolean foundInFirst;

        private final ByteBuilder bytes = new ByteBuilder();
        private final long number;
        private final Encoding encoding;
        private long nextPart;
        private List<Piece> whole = List.of();

        private JoinedLine(long number, Encoding encoding) {
            this.number = number;
            this.encoding = encoding;
        }

        /** The whole line, once its last part has been added. */
        RecordLines whole() {
            return RecordLines.of(whole, encoding);
        }
    }

    private final Map<String, JoinedLine> byFile = new LinkedHashMap<>();
    private long held;

    /** Returns the line that this part belongs to, or null if an earlier part is missing, as after a restart. */
    @Nullable
    JoinedLine add(RecordHeaders headers, RecordLines part) {
        JoinedLine line = byFile.remove(headers.file);
        held -= line == null ? 0 : line.bytes.length();
        if (headers.part == 0) {
            line = new JoinedLine(headers.line, part.encoding());
        }
        List<Piece> pieces = part.all();
        if (line == null
                || line.number != headers.line
                || line.nextPart != headers.part
                || !line.encoding.inShift(0).equals(part.encoding().inShift(0))
                || pieces.size() != 1) {
            return null;
        }
        Piece piece = pieces.get(0);
        line.bytes.add(piece);
        line.nextPart = headers.more;
        if (headers.more == 0) {
            line.whole = List.of(line.bytes.take(piece.kind, piece.ending).in(line.encoding));
            return line;
        }
        byFile.put(headers.file, line);
        held += line.bytes.length();
        Iterator<JoinedLine> oldest = byFile.values().iterator();
        while (held > EditStage.MAX_LINE_BYTES || byFile.size() > MAX_LINES) {
            held -= oldest.next().bytes.length();
            oldest.remove();
        }
        return line;
    }
}
