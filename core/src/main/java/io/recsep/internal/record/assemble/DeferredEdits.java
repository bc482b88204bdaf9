package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordHeaders.Certainty;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.SplitHeader;
import io.recsep.internal.record.edit.EditWarning;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the deferred edits of one file. A record's <i>route</i> is the list of edits that are deferred on it, and its
 * lines go through their stages in that order. The route can differ from record to record: "replace the first x" is
 * deferred only on lines with an x. An edit that the transform made itself is only told of the lines, so that its count
 * stays right. All parts of a line must take the same route.
 */
final class DeferredEdits {
    final TrackedEdits tracked;
    private final PartialLine out;
    private final Conversion conversion;
    private final GapTracker gaps;
    private final LatePrepends prepends;
    private List<TrackedEdit> route = List.of();

    /** The chain for which edits that have left it were last removed from the registry. */
    private @Nullable TransformChain prunedFor;

    /** Whether a predicate chose the route before it had seen the whole line. */
    private boolean routeIsGuess;

    private Encoding recordEncoding = Encoding.utf8();

    /** The charset of the stages: the record's, or UTF-8 if an edit adds text that only the output's can encode. */
    private Encoding encoding = Encoding.utf8();

    /** The source's rule, as far as the latest record told it. */
    private SeparatorRule rule = SeparatorRule.AUTO;

    private LineObserver observer = LineObserver.NONE;
    private PieceSink first = this::write;
    private boolean warnedResized;
    private long warnedRange;

    DeferredEdits(PartialLine out, Conversion conversion, GapTracker gaps, TrackedEdits tracked) {
        this.out = out;
        this.conversion = conversion;
        this.gaps = gaps;
        this.tracked = tracked;
        this.prepends = new LatePrepends(tracked, gaps, out.writer, this);
    }

    /**
     * Chooses the route for a record's lines.
     *
     * @param line the first line that is not written to its end
     * @param received how many bytes of that line came in earlier records
     * @param in the charset of the record's lines
     */
    void begin(RecordHeaders headers, RecordArrival arrival, long line, long received, Encoding in, DoubtHandler doubts)
            throws IOException {
        recordEncoding = in.inShift(0);
        rule = SplitHeader.ruleOf(headers);
        observer = doubts.observer();
        // Inside a line, the stage of an edit that has left the chain may still hold the line's start.
        if (received == 0 && !tracked.chain().equals(prunedFor)) {
            prunedFor = tracked.chain();
            tracked.registry.keepOnly(prunedFor);
            route = tracked.registry.stillKnown(route);
        }
        LatePrepends.rememberFollowers(route);
        List<TrackedEdit> onRecord = tracked.track(headers, arrival, Math.max(line, headers.line), doubts);
        List<TrackedEdit> wanted = new ArrayList<>();
        for (int index = 0; index < onRecord.size(); index++) {
            if (headers.edits.get(index).deferred() && !onRecord.get(index).disabled) {
                wanted.add(onRecord.get(index));
            }
        }
        Piece earlierParts =
                received > 0 && headers.holdsText() ? routeRestOfLine(wanted, headers, line, received, doubts) : null;
        if (received == 0 && (headers.holdsText() || !wanted.isEmpty())) {
            changeRoute(wanted);
        }
        routeIsGuess = headers.certainty == Certainty.EARLY;
        wanted.stream().filter(edit -> !route.contains(edit)).forEach(edit -> edit.bypassed = true);
        prepends.beforeRecord(headers, onRecord, route, doubts);
        for (int index = 0; index < onRecord.size(); index++) {
            EditHeader editHeader = headers.edits.get(index);
            if (!editHeader.deferred() && !route.contains(onRecord.get(index))) {
                onRecord.get(index).catchUp(editHeader);
            }
        }
        first = connect(route);
        if (earlierParts != null) {
            startLine(headers.line);
            accept(earlierParts);
        }
    }

    /**
     * Chooses the route for the rest of a line. It is that of the first part, unless that was a predicate's guess.
     * Returns the earlier parts if they must be sent through the new route too, and otherwise null.
     */
    private @Nullable Piece routeRestOfLine(
            List<TrackedEdit> wanted, RecordHeaders headers, long line, long received, DoubtHandler doubts)
            throws IOException {
        if (headers.certainty == Certainty.LATE
                && !headers.tested.tests().isEmpty()
                && !untraced(route).equals(untraced(wanted))) {
            doubts.raise(
                    "line " + line + " came in parts, and a predicate of release 1.0.0 gave them different answers");
        }
        List<TrackedEdit> before = needingStart(route, line);
        List<TrackedEdit> now = needingStart(wanted, line);
        boolean sameStart = before.equals(now);
        boolean keepsRoute = headers.certainty == Certainty.EARLY
                ? !sameStart
                : headers.certainty != Certainty.LATE && !routeIsGuess;
        if (headers.part > 0 && keepsRoute) {
            keepRoute(wanted, line);
            return null;
        }
        // If the line comes again whole, its start is already written, so the first route's edits let it through.
        if (headers.part == 0 ? before.containsAll(now) : sameStart) {
            changeRoute(wanted);
            return null;
        }
        EditStage holder = before.isEmpty() ? null : before.get(0).stage;
        Piece held = holder == null ? out.heldParts() : holder.heldParts();
        if (held.length == received && headers.part > 0 && encoding.equals(recordEncoding)) {
            Piece parts = held.copy();
            forgetLine();
            out.drop();
            route = wanted;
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
                edit.stage.discardLine();
            }
        }
        route = next;
    }

    /** Keeps the route in mid-line. Only a SetEnding can join it, or an edit that left the earlier parts unchanged. */
    private void keepRoute(List<TrackedEdit> wanted, long line) {
        List<TrackedEdit> kept = new ArrayList<>(route);
        int place = 0;
        for (TrackedEdit edit : wanted) {
            boolean joins = edit.step instanceof EditStep.ChangeEnding || (!edit.bypassed && !edit.needsStartOf(line));
            if (joins && !kept.contains(edit)) {
                kept.add(place, edit);
            }
            place = Math.max(place, kept.indexOf(edit) + 1);
        }
        route = kept;
    }

    /** The edits whose predicates would not mark a guess. SetEnding is left out, since it needs only the line's end. */
    private static List<TrackedEdit> untraced(List<TrackedEdit> edits) {
        return edits.stream()
                .filter(edit -> edit.isUntraced() && !(edit.step instanceof EditStep.ChangeEnding))
                .toList();
    }

    private static List<TrackedEdit> needingStart(List<TrackedEdit> edits, long line) {
        return edits.stream().filter(edit -> edit.needsStartOf(line)).toList();
    }

    /** Tells the stages the source line of the next pieces. A numbered edit that counts lines itself is not told. */
    void startLine(long line) {
        for (TrackedEdit edit : route) {
            EditStage stage = edit.stage;
            if (stage != null && edit.step != null && (edit.hasFileNumbers() || !edit.step.isNumbered())) {
                stage.linesSeen(line - 1);
            }
        }
    }

    void accept(Piece piece) throws IOException {
        if (encoding.equals(recordEncoding)) {
            first.accept(piece);
        } else if (piece.encodingOr(recordEncoding).wellFormed(piece.bytes, piece.offset, piece.length)) {
            first.accept(piece.transcoded(recordEncoding, encoding));
        } else {
            throw UnwritableTextException.undecodable(recordEncoding, encoding);
        }
    }

    /** Ends the record that {@link #begin} began at this line. After the last, throws if an edit needed more lines. */
    void end(RecordHeaders headers, long line, DoubtHandler doubts) throws IOException {
        if (tracked.hasGaps) {
            gaps.checkAfter(headers, line, tracked.all(), doubts);
        }
        if (headers.last) {
            finish(headers.holdsText() ? headers.lineAfter() - 1 : headers.line - 1, headers.line > line, doubts);
        }
        if (!warnedResized
                && conversion.separator() == null
                && stages(route).stream().anyMatch(EditStage::resizedFixedLine)) {
            warnedResized = true;
            observer.warning(EditWarning.RESIZED.text);
        }
    }

    void forgetLine() {
        stages(route).forEach(EditStage::discardLine);
    }

    /** Ends the unfinished line, since another generation of the log comes next. To an edit, that is another file. */
    void endGeneration(LineObserver observer) throws IOException {
        this.observer = observer;
        first = connect(route);
        for (EditStage stage : stages(route)) {
            stage.endLine();
            if (stage.rangeStart() != 0 && stage.rangeStart() != warnedRange) {
                warnedRange = stage.rangeStart();
                observer.warning("the range of DropLines that starts at line " + warnedRange + " is still open where"
                        + " the log is rotated. It ends there, so the lines after the rotation are outside it");
            }
        }
    }

    /** @param afterGap whether records are missing just before the last */
    private void finish(long lines, boolean afterGap, DoubtHandler doubts) throws IOException {
        prepends.atEnd(route, doubts);
        first = connect(route);
        List<TrackedEdit> order = new ArrayList<>(route);
        tracked.all().stream()
                .filter(edit -> !route.contains(edit) && !edit.disabled)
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
        state.writeUTF(encoding.toString());
        tracked.save(state);
        EditRegistry.saveIdentities(route, state);
        state.writeBoolean(routeIsGuess);
    }

    void restore(DataInput state, boolean extended, boolean outputIsEmpty) throws IOException {
        encoding = Encoding.parse(state.readUTF());
        recordEncoding = encoding;
        tracked.restore(state, extended);
        route = tracked.registry.withIdentities(EditRegistry.restoreIdentities(state));
        if (!extended) {
            // Release 1.0.0 did not save hasOutput, so infer it. Lines of a fixed length are written without an ending.
            tracked.hasOutput = out.writer.hasEndedLine()
                    || (!outputIsEmpty && tracked.all().stream().noneMatch(TrackedEdit::sawEnding));
            // That release also left a stage in mid-line if the line came again whole and took another route.
            stages(tracked.all().stream().filter(edit -> !route.contains(edit)).toList())
                    .forEach(EditStage::discardLine);
        }
        routeIsGuess = extended && state.readBoolean();
    }

    /** Connects each edit's stage to the next, and the last to the output. Returns the first. */
    PieceSink connect(List<TrackedEdit> edits) throws IOException {
        boolean widens = stages(edits).stream().anyMatch(stage -> stage.heldParts().length > 0)
                ? encoding.isUtf8()
                : conversion.charset() != null && !edits.stream().allMatch(edit -> edit.fits(recordEncoding));
        encoding = widens ? Encoding.utf8() : recordEncoding;
        if (!encoding.hasShifts()) { // otherwise each piece says in which shift state it starts
            out.useEncoding(encoding);
        }
        PieceSink next = this::write;
        for (int index = edits.size() - 1; index >= 0; index--) {
            TrackedEdit edit = edits.get(index);
            if (edit.stage != null) {
                edit.stage.connect(encoding, next);
                edit.stage.rule(rule);
                edit.stage.fallbackEnding(
                        () -> edit.bypassed && tracked.hasOutput ? out.writer.defaultEnding() : endingOfRule());
                next = edit.stage;
            }
        }
        return next;
    }

    Separator endingOfRule() {
        return InsertedLines.defaultEnding(rule);
    }

    private void write(Piece piece) throws IOException {
        tracked.hasOutput |= !piece.continues() && !RecordLines.isNoLine(piece);
        if (encoding.hasShifts()) {
            out.useEncoding(piece.encodingOr(encoding));
        }
        out.text(piece.bytes, piece.offset, piece.length, piece.continues());
        if (piece.terminated()) {
            out.writer.end(piece.ending);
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
