package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.edit.EditWarning;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The sink's half of the transforms, for one file. It sends a record's lines through the stages of the edits that wait,
 * which are its route, and tells the other edits what went past them. All parts of a line take one route.
 */
final class DeferredEdits implements PieceSink {
    private final PartialLine out;
    private final Conversion conversion;
    private final ChainTracker watch;
    private final TrackedEdits known;
    private final GapTracker gaps;
    private final LatePrepends prepends;
    private List<TrackedEdit> route = List.of();

    /** The chain that the known edits were last compared with. */
    private @Nullable TransformChain rosterFits;

    /** Whether a predicate chose the route before it had seen the whole line. */
    private boolean routeIsGuess;

    /** What the record is in. */
    private Encoding given = Encoding.utf8();

    /** What the stages work in: the same, unless they bring text that only the output's charset can hold. */
    private Encoding encoding = Encoding.utf8();

    private LineObserver observer = LineObserver.NONE;
    private PieceSink first = this::write;
    private boolean saidResized;
    private long saidRange;

    /**
     * @param late whether some of the file came before, with no sign of a transform
     * @param hasGaps whether records are missing from that
     */
    DeferredEdits(
            PartialLine out,
            Conversion conversion,
            ChainTracker watch,
            GapTracker gaps,
            boolean late,
            boolean hasGaps) {
        this.out = out;
        this.conversion = conversion;
        this.watch = watch;
        this.gaps = gaps;
        known = new TrackedEdits(watch);
        prepends = new LatePrepends(known, watch, gaps, this::connect);
        known.hasOutput = late;
        known.hasGaps = hasGaps;
    }

    boolean hasOutput() {
        return known.hasOutput;
    }

    /** The settings of the edits that the file's records have named. */
    Set<String> settingsMet() {
        return known.all().stream().map(edit -> edit.name.settings()).collect(Collectors.toSet());
    }

    /** The settings of each edit whose lines all come before this one, by its own count and by the file's. */
    List<String> settingsDone(long line) {
        return known.all().stream()
                .filter(edit -> edit.isPast(line))
                .map(edit -> edit.name.settings())
                .toList();
    }

    /**
     * Gets ready for a record's lines.
     *
     * @param line the first of them that is not written to its end
     * @param had how many bytes of that line came in earlier records
     */
    void begin(RecordHeaders headers, RecordArrival arrival, long line, long had, Encoding given, LineObserver observer)
            throws IOException {
        this.given = given;
        this.observer = observer;
        DoubtHandler doubts = new DoubtHandler(headers, observer);
        if (had == 0 && !watch.chain().equals(rosterFits)) { // inside a line, a stage may still hold its start
            rosterFits = watch.chain();
            known.roster.keepOnly(rosterFits);
            route = known.roster.stillKnown(route);
        }
        LatePrepends.rememberFollowers(route);
        List<TrackedEdit> named = known.meet(headers, arrival, Math.max(line, headers.line), doubts);
        List<TrackedEdit> asked = new ArrayList<>();
        for (int index = 0; index < named.size(); index++) {
            if (headers.edits.get(index).waits() && !named.get(index).givenUp) {
                asked.add(named.get(index));
            }
        }
        Piece again = had > 0 && headers.holdsText() ? goOn(asked, headers, line, had, doubts) : null;
        if (had == 0 && (headers.holdsText() || !asked.isEmpty())) {
            changeRoute(asked);
        }
        routeIsGuess = headers.answer == RecordHeaders.Certainty.EARLY;
        asked.stream().filter(edit -> !route.contains(edit)).forEach(edit -> edit.bypassed = true);
        prepends.before(headers, named, route, out.writer().hasEndedLine(), doubts);
        for (int index = 0; index < named.size(); index++) {
            EditHeader note = headers.edits.get(index);
            if (!note.waits() && !route.contains(named.get(index))) {
                named.get(index).wentPast(note);
            }
        }
        first = connect(route);
        if (again != null) {
            startLine(headers.line);
            accept(again);
        }
    }

    /**
     * Chooses the route for the rest of a line. It is that of the first part, unless that was a predicate's guess.
     * Returns the earlier parts if they are to take the new route too.
     */
    private @Nullable Piece goOn(
            List<TrackedEdit> asked, RecordHeaders headers, long line, long had, DoubtHandler doubts)
            throws IOException {
        if (headers.answer == RecordHeaders.Certainty.LATE
                && !headers.tested.tests().isEmpty()
                && !untraced(route).equals(untraced(asked))) {
            doubts.raise(
                    "line " + line + " came in parts, and a predicate of release 1.0.0 gave them different answers");
        }
        List<TrackedEdit> before = onStart(route, line);
        List<TrackedEdit> now = onStart(asked, line);
        boolean sameStart = before.equals(now);
        boolean keepsRoute = headers.answer == RecordHeaders.Certainty.EARLY
                ? !sameStart
                : headers.answer != RecordHeaders.Certainty.LATE && !routeIsGuess;
        if (headers.part > 0 && keepsRoute) {
            keepRoute(asked, line);
            return null;
        }
        // A line that comes again whole has a written start, so the edits of its first route have let that through.
        if (headers.part == 0 ? before.containsAll(now) : sameStart) {
            changeRoute(asked);
            return null;
        }
        EditStage holder = before.isEmpty() ? null : before.get(0).stage;
        Piece held = holder == null ? out.heldParts() : holder.heldParts();
        if (held.length == had && headers.part > 0 && encoding.equals(given)) {
            Piece parts = held.copy();
            forgetLine();
            out.drop();
            route = asked;
            return parts;
        }
        doubts.raise("line " + line + " came in parts, and its start was dealt with before it was known which edits"
                + " apply to it; use the transform's own find in place of a predicate");
        return null;
    }

    /** A stage that leaves the route may be inside a line, and will not get its end. */
    private void changeRoute(List<TrackedEdit> next) {
        for (TrackedEdit edit : route) {
            if (edit.stage != null && !next.contains(edit)) {
                edit.stage.forgetLine();
            }
        }
        route = next;
    }

    /** Only a new ending joins the route, and an edit that has left the line's earlier parts alone. */
    private void keepRoute(List<TrackedEdit> asked, long line) {
        List<TrackedEdit> kept = new ArrayList<>(route);
        int place = 0;
        for (TrackedEdit edit : asked) {
            boolean joins = edit.step instanceof EditStep.ChangeEnding || (!edit.bypassed && !edit.needsStartOf(line));
            if (joins && !kept.contains(edit)) {
                kept.add(place, edit);
            }
            place = Math.max(place, kept.indexOf(edit) + 1);
        }
        route = kept;
    }

    /** The edits whose predicates, if any, do not say that they guess. A new ending needs only the line's end. */
    private static List<TrackedEdit> untraced(List<TrackedEdit> edits) {
        return edits.stream()
                .filter(TrackedEdit::isUntraced)
                .filter(edit -> !(edit.step instanceof EditStep.ChangeEnding))
                .toList();
    }

    private static List<TrackedEdit> onStart(List<TrackedEdit> edits, long line) {
        return edits.stream().filter(edit -> edit.needsStartOf(line)).toList();
    }

    /** Says which line of the file the next pieces have come from. */
    void startLine(long line) {
        for (TrackedEdit edit : route) {
            EditStage stage = edit.stage;
            if (stage != null && edit.step != null && (edit.hasFileNumbers() || !edit.step.isNumbered())) {
                stage.linesSeen(line - 1);
            }
        }
    }

    @Override
    public void accept(Piece piece) throws IOException {
        if (encoding.equals(given)) {
            first.accept(piece);
        } else if (given.wellFormed(piece.bytes, piece.offset, piece.length)) {
            first.accept(piece.transcoded(given, encoding));
        } else {
            throw UnwritableTextException.undecodable(given, encoding);
        }
    }

    /**
     * Ends a record. After the last, it throws if an edit needed more of the file.
     *
     * @param line as given to {@link #begin}
     */
    void end(RecordHeaders headers, long line) throws IOException {
        DoubtHandler doubts = new DoubtHandler(headers, observer);
        if (known.hasGaps) {
            gaps.checkAfter(headers, line, known.all(), doubts);
        }
        if (headers.last) {
            finish(headers.holdsText() ? headers.lineAfter() - 1 : headers.line - 1, headers.line > line, doubts);
        }
        if (!saidResized
                && conversion.separator() == null
                && stages(route).stream().anyMatch(EditStage::resizedFixedLine)) {
            saidResized = true;
            observer.warning(EditWarning.RESIZED.text);
        }
    }

    void forgetLine() {
        stages(route).forEach(EditStage::forgetLine);
    }

    /** Ends the line under way, since another generation of the log comes next. To an edit, that is another file. */
    void pause(LineObserver observer) throws IOException {
        this.observer = observer;
        first = connect(route);
        for (EditStage stage : stages(route)) {
            stage.endLine();
            if (stage.rangeStart() != 0 && stage.rangeStart() != saidRange) {
                saidRange = stage.rangeStart();
                observer.warning("the range of DropLines that starts at line " + saidRange + " is still open where the"
                        + " log is rotated. It ends there, so the lines after the rotation are outside it");
            }
        }
    }

    /** @param afterGap whether records are missing just before the last */
    private void finish(long lines, boolean afterGap, DoubtHandler doubts) throws IOException {
        prepends.atEnd(route, doubts);
        first = connect(route);
        List<TrackedEdit> order = new ArrayList<>(route);
        known.all().stream()
                .filter(edit -> !route.contains(edit) && !edit.givenUp)
                .forEach(order::add);
        for (TrackedEdit edit : order) {
            if (edit.stage != null) {
                edit.stage.endLine();
                if (edit.hasFileNumbers() && (edit.bypassed || afterGap)) {
                    edit.stage.linesSeen(lines);
                }
                edit.stage.finish();
            }
        }
    }

    void save(DataOutput state) throws IOException {
        state.writeUTF(encoding.charset().name());
        known.save(state);
        EditRegistry.saveNames(route, state);
        state.writeBoolean(routeIsGuess);
    }

    void restore(DataInput state, boolean secondForm, boolean outputIsEmpty) throws IOException {
        encoding = Encoding.of(Charset.forName(state.readUTF()));
        given = encoding;
        known.restore(state, secondForm);
        route = known.roster.withNames(EditRegistry.restoreNames(state));
        if (!secondForm) {
            // Release 1.0.0 did not save this. Lines of a fixed length are written without an ending.
            known.hasOutput = out.writer().hasEndedLine()
                    || (!outputIsEmpty && known.all().stream().noneMatch(TrackedEdit::sawEnding));
            // It also left a stage inside a line that came again whole and took another route.
            stages(known.all().stream().filter(edit -> !route.contains(edit)).toList())
                    .forEach(EditStage::forgetLine);
        }
        routeIsGuess = secondForm && state.readBoolean();
    }

    /** Returns the way into these edits' stages. */
    private PieceSink connect(List<TrackedEdit> edits) throws IOException {
        List<EditStage> stages = stages(edits);
        boolean widens = stages.stream().anyMatch(stage -> stage.heldParts().length > 0)
                ? encoding.isUtf8()
                : conversion.charset() != null && !edits.stream().allMatch(edit -> edit.fits(given));
        encoding = widens ? Encoding.utf8() : given;
        out.source(encoding);
        PieceSink next = this::write;
        for (int index = edits.size() - 1; index >= 0; index--) {
            TrackedEdit edit = edits.get(index);
            if (edit.stage != null) {
                edit.stage.connect(encoding, next);
                edit.stage.lastResort(
                        () -> edit.bypassed && known.hasOutput ? out.writer().usualEnding() : Separator.platform());
                next = edit.stage;
            }
        }
        return next;
    }

    private void write(Piece piece) throws IOException {
        known.hasOutput |= !piece.continues() && !RecordLines.isNoLine(piece);
        out.text(piece.bytes, piece.offset, piece.length, piece.continues());
        if (piece.terminated()) {
            out.writer().end(piece.ending);
        }
        if (!piece.continues()) {
            observer.line(piece.ending);
        }
    }

    private static List<EditStage> stages(List<TrackedEdit> edits) {
        List<EditStage> stages = new ArrayList<>();
        for (TrackedEdit edit : edits) {
            if (edit.stage != null) {
                stages.add(edit.stage);
            }
        }
        return stages;
    }
}
