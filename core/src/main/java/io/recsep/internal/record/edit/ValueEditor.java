package io.recsep.internal.record.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.StringEdits;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Applies one {@link EditStep} to text that belongs to no file: another producer's value, a field or a key. The text is
 * a String, or bytes in UTF-8, and is returned as the same object if nothing changes. A replacement sees it whole, and
 * every other edit sees its lines.
 */
public record ValueEditor(EditStep step, EditListener listener) {
    /** A dummy ending for text that is edited whole. It is no line break, so a replacement's breaks stay as written. */
    private static final Separator WHOLE = Separator.of("\0");

    private static final byte NUL = 0;

    /** Edits a field or a key. A limit counts within it. */
    public Object editField(Object text) throws IOException {
        return Objects.requireNonNull(edit(text), "only a deletion leaves no line");
    }

    /**
     * Edits a record's value, and returns null if no line is left. Line numbers, limits and ranges count within a value
     * of several lines. They fail on a value of one line, which is probably one line of many, at an unknown place.
     */
    @Nullable
    Object editValue(Object text) throws IOException {
        DeferralReason reason = step.isNumbered()
                ? DeferralReason.NUMBER
                : step instanceof EditStep.DeleteBetween ? DeferralReason.RANGE : null;
        if (reason != null && lines(text).sourceLines().size() < 2) {
            throw reason.cannotDefer(RecordHeaders.FILE);
        }
        Object edited = edit(text);
        if (edited != text && step.limit() > 0 && lines(text).sourceLines().size() < 2) {
            throw DeferralReason.LIMIT.cannotDefer(RecordHeaders.FILE);
        }
        return edited;
    }

    /** Splits text into lines, after any BOM. Empty text is one empty line, and binary data is one line. */
    static RecordLines lines(Object text) throws IOException {
        byte[] bytes = bytes(text);
        byte[] body = Arrays.copyOfRange(bytes, RecordLines.bomLength(bytes, Encoding.utf8()), bytes.length);
        return body.length == 0 || isBinary(text)
                ? whole(body, Piece.Completeness.UNTERMINATED, Separator.NONE)
                : RecordLines.split(body);
    }

    private @Nullable Object edit(Object text) throws IOException {
        if (text instanceof String string && step instanceof EditStep.ChangeEnding set) {
            return StringEdits.setEndings(string, set.ending());
        } else if (text instanceof String string && step instanceof EditStep.ReplaceMatches replace) {
            return StringEdits.replace(string, replace);
        }
        boolean replaces = step instanceof EditStep.ReplaceMatches;
        if (isBinary(text)) {
            listener.onWarning(EditWarning.NOT_TEXT, new RecordHeaders());
        }
        byte[] bytes = bytes(text);
        int bom = replaces ? 0 : RecordLines.bomLength(bytes, Encoding.utf8());
        // A stage ignores an empty line that has no ending, so such text gets a temporary one.
        boolean borrowsEnding = replaces || (bytes.length == bom && !(step instanceof EditStep.ChangeEnding));
        RecordLines lines;
        if (borrowsEnding) {
            Separator borrowed = replaces ? WHOLE : Separator.platform();
            lines = whole(Arrays.copyOfRange(bytes, bom, bytes.length), Piece.Completeness.TERMINATED, borrowed);
        } else {
            lines = lines(text);
        }
        EditStage stage = step.start();
        RecordLines edited = lines.editedBy(stage, 0, true);
        if (!stage.hasEdited()) {
            return text;
        } else if (edited.all().isEmpty()) {
            return null;
        }
        ByteBuilder result = new ByteBuilder();
        result.add(bytes, 0, bom);
        result.add(edited.join(edited.all(), borrowsEnding));
        return text instanceof String ? new String(result.array(), 0, result.length(), UTF_8) : result.toArray();
    }

    private static RecordLines whole(byte[] bytes, Piece.Completeness kind, Separator ending) {
        return RecordLines.of(List.of(Piece.of(bytes, kind, ending)), Encoding.utf8());
    }

    private static byte[] bytes(Object text) throws IOException {
        return text instanceof String string ? Encoding.utf8().encode(string) : (byte[]) text;
    }

    /** Bytes with a NUL count as binary. That includes UTF-16, which an edit of single bytes would corrupt. */
    private static boolean isBinary(Object text) {
        return text instanceof byte[] bytes
                && SwarSearch.indexOfEither(bytes, 0, bytes.length, NUL, NUL) < bytes.length;
    }
}
