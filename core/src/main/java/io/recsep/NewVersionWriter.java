package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.rewrite.Rewrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the caller's lines as the new version of a text, in that text's charset and with its BOM. A line's ending is
 * written only when the next line comes, because the last line may have to stay unterminated.
 */
final class NewVersionWriter {
    private final InspectedInput content;
    private final Encoding encoding;
    private final LineWriter writer;
    private final List<Warning> warnings = new ArrayList<>();
    private @Nullable Separator pendingEnding;
    private long lines;

    NewVersionWriter(InspectedInput content, Rewrite out) throws IOException {
        this.content = content;
        this.encoding = content.encoding();
        this.writer = new LineWriter(Conversion.NONE, out);
        writer.source(encoding);
        writer.begin(content.hasBom());
    }

    /** Writes a line, or several if its text has line breaks. Returns how many. */
    int add(Line line) throws IOException {
        writePendingEnding();
        Separator ending = line.ending().isNone() ? usualEnding() : line.ending();
        List<String> texts = InsertedLines.ofLine(line.text(), content.rule(), ending);
        for (String text : texts) {
            writePendingEnding();
            lines++;
            byte[] bytes = encode(line.withText(text));
            writer.text(bytes, 0, bytes.length);
            pendingEnding = ending;
        }
        return texts.size();
    }

    /** Writes a piece of the original as it is. */
    void copy(Piece piece) throws IOException {
        writePendingEnding();
        writer.text(piece.bytes, piece.offset, piece.length);
        if (!piece.continues()) {
            lines++;
            pendingEnding = piece.terminated() ? piece.ending : usualEnding();
        }
    }

    /** Writes the last line's ending if asked to. An empty last line always gets one, or it would vanish. */
    void finish(boolean terminated) throws IOException {
        if (terminated || !writer.midLine()) {
            writePendingEnding();
        }
    }

    List<Warning> warnings() {
        List<Warning> all = content.warnings(true);
        all.addAll(warnings);
        return all;
    }

    private Separator usualEnding() {
        return content.rule().kind() == SeparatorRule.RuleType.FIXED ? Separator.NONE : writer.defaultEnding();
    }

    private byte[] encode(Line line) throws IOException {
        try {
            byte[] bytes = line.encode(encoding);
            if (warnings.isEmpty() && line.text().contains("\ufffd") && encoding.wellFormed(bytes, 0, bytes.length)) {
                warnings.add(new Warning(
                        Warning.Kind.REPLACEMENT_CHARACTER,
                        "line " + lines + " was written with U+FFFD, which may stand for bytes that are now lost"));
            }
            return bytes;
        } catch (UnwritableTextException e) {
            throw new UnwritableTextException("line " + lines + ": " + e.getMessage());
        }
    }

    private void writePendingEnding() throws IOException {
        if (pendingEnding != null) {
            writer.end(pendingEnding);
            pendingEnding = null;
        }
    }
}
