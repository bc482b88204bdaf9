package io.recsep.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.Stage;
import io.recsep.internal.edit.Step;
import io.recsep.internal.edit.StepSpelling;
import io.recsep.internal.text.UnwritableTextException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Makes one {@link Step} to records, one at a time and remembering nothing. Where a record alone decides the result, its
 * value shows it. Otherwise the record is left as it is, with a note that has {@link WaitingEdits} make the edit.
 */
public final class RecordEditor {
    /** An edit that makes more than this of one record waits, since the sink can stream it. */
    private static final int MAX_OUTPUT_BYTES = Stage.MAX_LINE_BYTES;

    private static final int ROOM_FOR_NOTES = 64 * 1024;

    private final Step step;
    private final String spelling;
    private final String hash;

    public RecordEditor(Step step) {
        this.step = step;
        this.spelling = StepSpelling.format(step);
        this.hash = UUID.nameUUIDFromBytes(spelling.getBytes(UTF_8)).toString().substring(24);
    }

    /**
     * Returns the edited record, which is the same object if nothing at all changes.
     *
     * @param key the record's key if the result must fit a Kafka message, and otherwise null
     * @throws EditFailedException if a regex runs away, or the edit must wait and no sink could place the record
     */
    public LineRecord apply(LineRecord record, @Nullable String key) throws IOException {
        Tags tags = record.tags();
        if (!tags.holdsText()) {
            // An empty file may be nothing but its end marker, and still gets lines or lacks them.
            boolean wholeFile = tags.marker == Tags.Marker.END
                    && tags.startsFile()
                    && tags.valueFormat != Tags.ValueFormat.UNSTATED
                    && !tags.binary;
            boolean concerned = step.isNumbered() || tags.hasWaitingEdit();
            return wholeFile && concerned ? waiting(record, "the file is empty") : record;
        } else if (tags.hasWaitingEdit()) {
            return waiting(record, "an earlier edit waits");
        } else if (step instanceof Step.SetEnding set
                && (tags.eol == null || (tags.lines == 0 && tags.layout == null))) {
            return retagged(record, set.ending());
        } else if (step instanceof Step.DeleteBetween) {
            return waiting(record, "a range needs memory");
        } else if (!(step instanceof Step.SetEnding) && (tags.part > 0 || tags.more > 0)) {
            return waiting(record, "the record is only a part of its line");
        } else if (step.isNumbered() && (tags.line == 0 || tags.edits.stream().anyMatch(EditNote::renumbers))) {
            return waiting(record, "the line's number is not known");
        }
        try {
            return edit(record, key);
        } catch (UnwritableTextException e) {
            // Past its limit the edit would not have run its regex here at all.
            if (e instanceof EditFailedException failure && failure.isRunaway() && step.limit() == 0) {
                throw e;
            }
            return waiting(record, String.valueOf(e.getMessage()));
        }
    }

    /** Retags a line, whatever its value is. Returns the same tags if it has no ending to change. */
    public static Tags retag(Tags tags, Separator ending) {
        if (tags.eol == null || tags.more > 0 || tags.eol.equals(ending) || (tags.eol.isNone() && !tags.fixed)) {
            return tags;
        }
        Tags changed = tags.copy();
        changed.eol = ending;
        changed.fixed = false;
        changed.markEdited();
        return changed;
    }

    private static LineRecord retagged(LineRecord record, Separator ending) {
        Tags tags = retag(record.tags(), ending);
        return tags == record.tags() ? record : new LineRecord(tags, record.value());
    }

    private LineRecord edit(LineRecord record, @Nullable String key) throws IOException {
        Tags tags = record.tags();
        RecordLines lines = RecordLines.read(tags.eol == null ? asTerminated(record) : record);
        Stage stage = step.start();
        List<List<Piece>> edited = run(stage, lines, tags);
        if (step.limit() > 0 && stage.matches() > 0) {
            return waiting(record, "a limit needs memory");
        } else if (stage.usedPlatformEnding() && !tags.startsFile() && tags.file != null) {
            return waiting(record, "the ending of the line before is not known");
        } else if (isPrepend(step) && tags.startsFile() && stage.matches() == 0) {
            return waiting(record, "the file may be empty");
        }
        LineRecord result = record;
        if (stage.matches() > 0) {
            result = lines.with(edited).write(record, formOf(tags));
            result.tags().markEdited();
            if (tags.eol == null) {
                result.tags().eol = null;
                result.tags().layout = null;
            }
        }
        result = needsNote(tags) ? noted(result, made(tags, stage)) : result;
        if (key != null && stage.matches() > 0 && tags.file != null && outgrows(record, result, key)) {
            return waiting(record, "the record would outgrow a message");
        }
        return result;
    }

    private List<List<Piece>> run(Stage stage, RecordLines lines, Tags tags) throws IOException {
        List<List<Piece>> edited = new ArrayList<>(lines.count());
        long[] size = new long[1];
        stage.connect(lines.encoding(), piece -> {
            size[0] += piece.length + 1;
            if (size[0] > MAX_OUTPUT_BYTES) {
                throw new EditFailedException("the record would grow past " + (MAX_OUTPUT_BYTES >> 20) + " MiB");
            } else if (!RecordLines.isNoLine(piece)) {
                edited.get(edited.size() - 1).add(kept(piece));
            }
        });
        long before = Math.max(0, tags.line - 1 - (isPrepend(step) ? tags.skipped : 0));
        for (int index = 0; index < lines.count(); index++) {
            edited.add(new ArrayList<>(1));
            stage.linesSeen(before + index);
            for (Piece piece : lines.of(index)) {
                stage.accept(piece);
            }
        }
        return edited;
    }

    static boolean isPrepend(Step step) {
        return step instanceof Step.SpliceAt splice && splice.line() == 0;
    }

    private static Piece kept(Piece lent) {
        return Piece.of(Arrays.copyOfRange(lent.bytes, lent.offset, lent.offset + lent.length), lent.kind, lent.ending);
    }

    /** A record that RestoreEnding has been at keeps its endings in the value. */
    private static RecordLines.Form formOf(Tags tags) {
        boolean inline =
                tags.bomInValue || (tags.lines == 0 && tags.layout != null && tags.layout.endsInValue(tags.eol));
        return inline ? RecordLines.Form.INLINE : RecordLines.Form.TAGGED;
    }

    /** A record from another producer, with no tags, is a whole line. */
    private static LineRecord asTerminated(LineRecord record) {
        Tags tags = record.tags().copy();
        tags.eol = Separator.platform();
        return new LineRecord(tags, record.value());
    }

    /** A record that grows must leave room for the notes of the transforms that follow. */
    private static boolean outgrows(LineRecord before, LineRecord after, String key) throws UnwritableTextException {
        byte[] bytes = after.bytes();
        return !new MessageSize(key, MessageSize.MAX_MESSAGE, ROOM_FOR_NOTES).fits(after, bytes, 0, bytes.length)
                && MessageSize.content(after, bytes.length) > MessageSize.content(before, before.bytes().length);
    }

    /** An edit that always keeps the lines as they are, one for one, concerns neither the sink nor later edits. */
    private boolean needsNote(Tags tags) {
        return tags.file != null && (step.renumbers() || step.limit() > 0);
    }

    private EditNote made(Tags tags, Stage stage) {
        boolean numbered = step.isNumbered();
        return new EditNote(
                false,
                id(tags),
                step.renumbers(),
                numbered ? stage.linesSeen() : 0,
                stage.lastEnding(),
                numbered && tags.startsFile() ? spelling : "");
    }

    private LineRecord waiting(LineRecord record, String reason) throws EditFailedException {
        Tags tags = record.tags();
        if (tags.file == null || tags.line == 0) {
            throw new EditFailedException("only recsep's sink could make this edit (%s), and the record lacks header %s"
                    .formatted(reason, tags.file == null ? Tags.FILE : Tags.LINE));
        }
        return noted(record, new EditNote(true, id(tags), step.renumbers(), 0, null, spelling));
    }

    /** The same edit twice in a chain is two edits. */
    private String id(Tags tags) {
        int earlier = 0;
        for (EditNote note : tags.edits) {
            earlier += note.id().startsWith(hash) ? 1 : 0;
        }
        return earlier == 0 ? hash : hash + "-" + earlier;
    }

    private static LineRecord noted(LineRecord record, EditNote note) throws EditFailedException {
        Tags tags = record.tags().copy();
        if (tags.edits.size() == EditNote.MAX_EDITS) {
            throw new EditFailedException("a record can go through at most " + EditNote.MAX_EDITS + " edits");
        }
        tags.edits = new ArrayList<>(tags.edits);
        tags.edits.add(note);
        return new LineRecord(tags, record.value());
    }
}
