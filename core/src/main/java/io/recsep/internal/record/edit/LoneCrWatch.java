package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.SuspectEndings;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;

/** Finds a lone CR among a file's other endings, before a transform converts them and the sink can no longer see it. */
final class LoneCrWatch {
    private final RecentFiles<SuspectEndings> files = new RecentFiles<>();
    private boolean found;

    /** Tells whether this record is the first, of any file, to show such a CR. */
    boolean showsFirst(LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        if (found || headers.file == null || headers.eol == null || headers.binary) {
            return false;
        }
        SuspectEndings endings = files.get(headers);
        if (endings == null) {
            endings = new SuspectEndings();
            files.put(headers, endings);
        }
        if (headers.lines == 0 && headers.layout == null) {
            endings.add(headers.eol, headers.line);
        } else if (record.value() instanceof String text && text.indexOf('\n') >= 0 && !hasLoneCr(text)) {
            endings.add(Separator.LF, headers.line); // which other ending it is does not matter, so no split is needed
        } else {
            for (Piece piece : RecordLines.read(record).all()) {
                endings.add(piece.ending, headers.line);
            }
        }
        if (headers.last) {
            files.remove(headers);
        }
        found = endings.loneCrLine() > 0;
        return found;
    }

    private static boolean hasLoneCr(String text) {
        for (int at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
            if (!text.startsWith("\n", at + 1)) {
                return true;
            }
        }
        return false;
    }
}
