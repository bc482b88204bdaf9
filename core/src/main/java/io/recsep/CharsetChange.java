package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.charset.Transcoder;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.util.ArrayList;
import java.util.List;

/**
 * What an {@link EditPass} must do, beyond its writer's work, when the edit names a charset or a BOM: it chooses the
 * charset in which the stages edit, and notices what the user would not expect of the result.
 */
final class CharsetChange {
    private final Edit edit;
    private final InspectedInput content;
    private final Encoding from;
    private final Encoding to;
    private final Encoding ofStages;

    private boolean midLine;
    private long innerBomLine;
    private boolean keptNel;
    private boolean resizedFixedLine;

    CharsetChange(Edit edit, InspectedInput content) {
        this.edit = edit;
        this.content = content;
        this.from = content.encoding();
        this.to = edit.charset == null ? from : Encoding.of(edit.charset);
        // UTF-8 holds both the old text and the new, but the way through it could change what a sibling keeps.
        this.ofStages = !changesCharset() ? from : Transcoder.areSiblings(from, to) ? to : Encoding.utf8();
    }

    boolean changesCharset() {
        return edit.charset != null && (from.isMixed() || !from.charset().equals(to.charset()));
    }

    Encoding ofStages() {
        return ofStages;
    }

    /** Returns the scanner's piece for the stages. An invalid whole line stays as it is, as they may delete it. */
    Piece forStages(LineScanner scanner) throws UnwritableTextException {
        Piece piece = Piece.at(scanner);
        if (ofStages == from) {
            return piece;
        }
        boolean inParts = midLine || piece.continues();
        midLine = piece.continues();
        try {
            byte[] bytes = Transcoder.transcode(scanner.encoding(), ofStages, piece.bytes, piece.offset, piece.length);
            return Piece.of(bytes, piece.kind, piece.ending).in(ofStages);
        } catch (UnwritableTextException e) {
            if (inParts) {
                throw e.lacksCharacter() ? e : UnwritableTextException.undecodable(scanner.encoding(), to);
            }
            return piece.in(scanner.encoding());
        }
    }

    /**
     * Looks at text that is about to be written, for a BOM that the writer will not remove.
     *
     * @param startsLine whether nothing of the line has been written yet
     */
    void noteText(Encoding encoding, byte[] bytes, int offset, int length, boolean startsLine, long line) {
        byte[] bom = edit.bom == Presence.REMOVE && innerBomLine == 0 ? encoding.bom() : null;
        if (bom == null || bom.length == 0) {
            return;
        }
        int end = offset + length;
        int at = offset + (startsLine ? encoding.leadingBoms(bytes, offset, length) : 0);
        for (; (at = SwarSearch.indexOfEither(bytes, at, end, bom[0], bom[0])) < end; at++) {
            if ((at - offset) % encoding.unit() == 0 && encoding.leadingBoms(bytes, at, end - at) > 0) {
                innerBomLine = line;
                return;
            }
        }
    }

    /** Looks at a line that is written with this ending, after so many bytes of text. */
    void noteEnding(Separator ending, long lineBytes) {
        SeparatorRule rule = content.rule();
        keptNel |= ending.equals(Separator.NEL) && from.isEbcdic() && !to.isEbcdic();
        resizedFixedLine |= rule.kind() == SeparatorRule.RuleType.FIXED && lineBytes != rule.length();
    }

    /** Tells whether a line of fixed length has another length in the new charset. */
    boolean resizedFixedLine() {
        return resizedFixedLine;
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (innerBomLine > 0) {
            warnings.add(new Warning(
                    Warning.Kind.BOM,
                    "line " + innerBomLine + " has a BOM in its middle, which stays;"
                            + " a file without a final ending may have been joined to the next there"));
        }
        if (edit.bom == Presence.ADD && (to.isMixed() ? !content.hasBom() : to.bom().length == 0)) {
            String charset =
                    to.isMixed() ? "a file of mixed charsets" : to.charset().name();
            warnings.add(new Warning(
                    Warning.Kind.BOM, "no BOM was added, since " + charset + " has none; convert it to UTF-8 as well"));
        }
        if (keptNel) {
            warnings.add(new Warning(
                    Warning.Kind.UNUSUAL_ENDING,
                    "its lines still end in NEL, which few programs take for an ending outside EBCDIC;"
                            + " convert them to lf along with the charset, or afterwards with the recsep rule nel"));
        }
        return warnings;
    }
}
