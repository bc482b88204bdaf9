package io.recsep.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.edit.Stage;
import io.recsep.internal.edit.Step;
import io.recsep.internal.edit.StepSpelling;
import io.recsep.internal.text.Encoding;
import io.recsep.internal.text.Printable;
import io.recsep.internal.write.LineWriter;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The sink's half of the transforms, for one file. It keeps a {@link Stage} for each edit that the records name, sends
 * a record's lines through those that wait, and tells the others what went past them.
 */
final class WaitingEdits implements PieceSink {
    /** More than any header that a broker takes by default, so that a damaged checkpoint allocates little. */
    private static final int MAX_SPELLING = 16 << 20;

    /** What is known of one transform. Until a record spells its step, that is only the latest ending that it saw. */
    private static final class Known {
        final String id;
        String spelling = "";

        @Nullable
        Step step;

        @Nullable
        Stage stage;

        @Nullable
        Separator lastEnding;
        /** Whether an earlier edit changes the line numbers that this one sees. */
        boolean renumbered;

        Known(String id) {
            this.id = id;
        }
    }

    private final LineWriter writer;
    private final Map<String, Known> known = new LinkedHashMap<>();
    private final List<Known> route = new ArrayList<>();
    private Encoding encoding = Encoding.utf8();
    private long skipped;

    private LineObserver observer = LineObserver.NONE;
    private PieceSink first = this::write;

    WaitingEdits(LineWriter writer) {
        this.writer = writer;
    }

    /**
     * Gets ready for a record's lines.
     *
     * @param goesOn whether the record starts inside a line, whose parts must all go the same way
     */
    void begin(Tags tags, boolean goesOn, Encoding encoding, LineObserver observer) throws IOException {
        this.encoding = encoding;
        this.observer = observer;
        skipped = Math.max(skipped, tags.skipped);
        boolean keepRoute = (goesOn && tags.part > 0) || (tags.marker != Tags.Marker.NONE && tags.edits.isEmpty());
        if (!keepRoute) {
            route.clear();
        }
        boolean renumbered = false;
        for (EditNote note : tags.edits) {
            Known edit = learn(note, renumbered);
            if (!note.waits()) {
                wentPast(edit, note);
            } else if (!route.contains(edit) && (!keepRoute || edit.step instanceof Step.SetEnding)) {
                route.add(edit);
            }
            renumbered |= note.renumbers();
        }
        connect();
    }

    /** Says which line of the file the next pieces have come from. */
    void startLine(long line) {
        for (Known edit : route) {
            if (edit.step != null && edit.stage != null && !(edit.step.isNumbered() && edit.renumbered)) {
                edit.stage.linesSeen(line - 1 - (RecordEditor.isPrepend(edit.step) ? skipped : 0));
            }
        }
    }

    @Override
    public void accept(Piece piece) throws IOException {
        first.accept(piece);
    }

    void forgetLine() {
        stages(route).forEach(Stage::forgetLine);
    }

    void endLine() throws IOException {
        for (Stage stage : stages(route)) {
            stage.endLine();
        }
    }

    /** Ends the file, and throws if an edit needed more of it. */
    void finish() throws IOException {
        List<Known> bypassed = new ArrayList<>(known.values());
        bypassed.removeAll(route);
        for (Stage stage : stages(bypassed)) {
            stage.connect(encoding, first);
            stage.finish();
        }
        for (Stage stage : stages(route)) {
            stage.finish();
        }
    }

    void save(DataOutput state) throws IOException {
        state.writeUTF(encoding.charset().name());
        state.writeLong(skipped);
        state.writeByte(known.size());
        for (Known edit : known.values()) {
            state.writeUTF(edit.id);
            state.writeUTF(edit.lastEnding == null ? "" : edit.lastEnding.tag());
            state.writeBoolean(edit.renumbered);
            byte[] spelling = edit.spelling.getBytes(UTF_8);
            state.writeInt(spelling.length);
            state.write(spelling);
            if (edit.stage != null) {
                edit.stage.save(state);
            }
        }
        state.writeByte(route.size());
        for (Known edit : route) {
            state.writeUTF(edit.id);
        }
    }

    void restore(DataInput state) throws IOException {
        encoding = Encoding.of(Charset.forName(state.readUTF()));
        skipped = state.readLong();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            Known edit = new Known(state.readUTF());
            known.put(edit.id, edit);
            String tag = state.readUTF();
            edit.lastEnding = tag.isEmpty() ? null : Separator.ofTag(tag);
            edit.renumbered = state.readBoolean();
            int length = state.readInt();
            if (length < 0 || length > MAX_SPELLING) {
                throw damaged();
            } else if (length > 0) {
                byte[] spelling = new byte[length];
                state.readFully(spelling);
                start(edit, new String(spelling, UTF_8)).restore(state);
            }
        }
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            Known edit = known.get(state.readUTF());
            if (edit == null) {
                throw damaged();
            }
            route.add(edit);
        }
        connect();
    }

    private Known learn(EditNote note, boolean renumbered) throws IOException {
        Known edit = known.get(note.id());
        if (edit == null) {
            if (known.size() == 2 * EditNote.MAX_EDITS) {
                throw new EditFailedException("its records name more than " + known.size() + " different edits");
            }
            edit = new Known(note.id());
            edit.renumbered = renumbered;
            known.put(edit.id, edit);
        }
        if (edit.stage == null && (note.waits() || !note.step().isEmpty())) {
            start(edit, note.step());
            requireSent(edit.step);
        }
        if (edit.step != null && edit.step.isNumbered() && edit.renumbered != renumbered) {
            throw new EditFailedException("an edit goes by line numbers, and an earlier transform that changes them was"
                    + " applied to only some records; put the one with line numbers first");
        }
        return edit;
    }

    private Stage start(Known edit, String spelling) throws EditFailedException {
        Step step;
        try {
            step = StepSpelling.parse(spelling);
        } catch (IllegalArgumentException e) {
            throw new EditFailedException("header recsep.edits is wrong: " + Printable.cause(e));
        }
        Stage stage = step.start();
        stage.linesSeen(RecordEditor.isPrepend(step) ? 0 : skipped);
        if (edit.lastEnding != null) {
            stage.lastEnding(edit.lastEnding);
        }
        edit.spelling = spelling;
        edit.step = step;
        edit.stage = stage;
        return stage;
    }

    private void requireSent(@Nullable Step step) throws EditFailedException {
        if (step instanceof Step.SpliceAt splice && splice.line() > 0 && splice.line() <= skipped) {
            throw new EditFailedException(
                    "nothing can be spliced in after line %d, which skip.lines left out; use line 0"
                            .formatted(splice.line()));
        }
    }

    private static void wentPast(Known edit, EditNote note) {
        Separator ending = note.lastEnding();
        edit.lastEnding = ending == null ? edit.lastEnding : ending;
        if (edit.stage != null) {
            edit.stage.forgetLine();
            edit.stage.linesSeen(note.linesSeen());
            if (ending != null) {
                edit.stage.lastEnding(ending);
            }
        }
    }

    private void connect() {
        first = this::write;
        for (int index = route.size() - 1; index >= 0; index--) {
            Stage stage = route.get(index).stage;
            if (stage != null) {
                stage.connect(encoding, first);
                first = stage;
            }
        }
    }

    private void write(Piece piece) throws IOException {
        piece.writeTo(writer);
        if (!piece.continues()) {
            observer.line(piece.ending);
        }
    }

    private static List<Stage> stages(List<Known> edits) {
        List<Stage> stages = new ArrayList<>();
        for (Known edit : edits) {
            if (edit.stage != null) {
                stages.add(edit.stage);
            }
        }
        return stages;
    }

    private static IOException damaged() {
        return new IOException("the saved state of the edits is damaged");
    }
}
