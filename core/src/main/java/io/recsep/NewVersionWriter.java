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
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes the caller's lines as the new version of a text, in that text's charset and with its BOM. A line's ending is
 * written only when the next line comes, because the last line may have to stay unterminated.
 */
final class NewVersionWriter {
    private final InspectedInput content;
    private final SeparatorRule rule;
    private final Encoding encoding;
    private final LineWriter writer;
    private final Map<Warning.Kind, Warning> warnings = new EnumMap<>(Warning.Kind.class);

    /** The ending that the last line still needs: {@link Separator#NONE} if it has none of its own. */
    private @Nullable Separator pendingEnding;

    /** The ending that the last line had where it was read. */
    private Separator originalEnding = Separator.NONE;

    private Separator usualEnding = Separator.NONE;
    private long linesEnded;
    private long lineBytes;

    NewVersionWriter(InspectedInput content, Rewrite out) throws IOException {
        this.content = content;
        this.rule = content.rule();
        this.encoding = content.encoding();
        this.writer = new LineWriter(Conversion.NONE, out);
        writer.source(encoding);
        writer.begin(content.hasBom());
        if (encoding.hasShifts()) {
            byte[] head = content.input().preview().readNBytes(LineWriter.DESIGNATOR_BYTES);
            writer.keepDesignator(head, 0, head.length);
        }
    }

    /** Sets the ending for a line that has none, nor a line before it. Without this it takes the next line's. */
    void usualEnding(Separator ending) {
        usualEnding = ending;
    }

    /** Writes a line that may have been read from a file: several if its text has line breaks. Returns how many. */
    int add(Line line) throws IOException {
        writePendingEnding(line.ending());
        return addAll(line, InsertedLines.ofLine(line.text(), rule, endingOr(line.ending())));
    }

    /** Like {@link #add}, for a text that is surely new, so that its line breaks stand for the file's. */
    int addNew(String text, Separator ending) throws IOException {
        if (rule.recordStart().isEmpty() && rule.kind() != SeparatorRule.RuleType.EDI) {
            return add(Line.of(text, ending));
        }
        writePendingEnding(ending);
        Separator own = InsertedLines.withTerminator(endingOr(ending), rule);
        return addAll(Line.of(text, own), InsertedLines.ofNewText(text, rule, own));
    }

    /** Writes a piece of the original as it is. */
    void copy(Piece piece) throws IOException {
        writePendingEnding(piece.ending);
        writeText(piece, piece.ending);
        pendingEnding = piece.continues() ? null : piece.ending;
    }

    /** Writes text as a part of the current line, whatever characters it holds. */
    void append(String text) throws IOException {
        write(Line.of(text, Separator.NONE));
    }

    /** Ends the current line at once. */
    void end(Separator ending) throws IOException {
        if (rule.kind() == SeparatorRule.RuleType.FIXED && lineBytes != rule.length()) {
            warn(Warning.Kind.FIXED_LENGTH_CHANGED, "does not have the fixed length, which shifts the lines after it");
        }
        writer.end(ending, originalEnding);
        linesEnded++;
        lineBytes = 0;
    }

    /** Writes the last line's ending if asked to. An empty last line always gets one, or it would vanish. */
    void finish(boolean terminated) throws IOException {
        if (terminated || !writer.midLine()) {
            writePendingEnding(Separator.NONE);
        }
        writer.finish();
    }

    List<Warning> warnings() {
        List<Warning> all = new ArrayList<>(content.warnings(true));
        all.addAll(warnings.values());
        return all;
    }

    private int addAll(Line line, List<String> texts) throws IOException {
        for (String text : texts) {
            writePendingEnding(line.ending());
            write(line.withText(text));
            pendingEnding = line.ending();
        }
        return texts.size();
    }

    private void write(Line line) throws IOException {
        Piece piece;
        try {
            piece = line.encode(encoding);
        } catch (UnwritableTextException e) {
            throw new UnwritableTextException("line " + (linesEnded + 1) + ": " + e.getMessage());
        }
        if (line.text().contains("\ufffd")
                && piece.encodingOr(encoding).wellFormed(piece.bytes, piece.offset, piece.length)) {
            warn(
                    Warning.Kind.REPLACEMENT_CHARACTER,
                    "was written with U+FFFD, which may stand for bytes that are now lost");
        }
        writeText(piece, line.originalEnding());
    }

    private void writeText(Piece piece, Separator readWith) throws IOException {
        originalEnding = readWith;
        writer.source(piece.encodingOr(encoding));
        writer.text(piece.bytes, piece.offset, piece.length);
        lineBytes += piece.length;
    }

    private void writePendingEnding(Separator ofNextLine) throws IOException {
        if (pendingEnding != null) {
            boolean takesNext = pendingEnding.isNone() && usualEnding.isNone() && !writer.hasEndedLine();
            end(endingOr(takesNext ? ofNextLine : pendingEnding));
            pendingEnding = null;
        }
    }

    /** A line's own ending, or else the previous line's, the usual one, or the rule's default. */
    private Separator endingOr(Separator own) {
        Separator ofRule = InsertedLines.defaultEnding(rule);
        if (!own.isNone() || ofRule.isNone()) {
            return own;
        }
        return writer.hasEndedLine() ? writer.defaultEnding() : usualEnding.isNone() ? ofRule : usualEnding;
    }

    private void warn(Warning.Kind kind, String ofLine) {
        warnings.computeIfAbsent(kind, unused -> new Warning(kind, "line " + (linesEnded + 1) + " " + ofLine));
    }
}
