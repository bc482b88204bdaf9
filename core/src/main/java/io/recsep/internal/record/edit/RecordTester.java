package io.recsep.internal.record.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordHeaders.Certainty;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tests a record for a predicate: whether a {@link LineCondition} holds for any of its lines. Connect allows one result
 * per record, which can be wrong for some lines of a block, or for a part of a line. The tester then warns, or sets
 * {@code recsep.predicate} so that the sink knows.
 */
public final class RecordTester {
    /** The headers are a copy only if {@code recsep.predicate} or {@code recsep.start.seen} has changed. */
    public record TestResult(boolean holds, RecordHeaders headers) {}

    private static final int MAX_FILES = 16_384;

    private final LineCondition condition;
    private final boolean inverted;
    private final EditListener listener;
    private final PartJoiner parts = new PartJoiner();
    private final EditedLines.Steps steps = new EditedLines.Steps();

    /** Files with a guessed result. Their later records are marked too, in case a Filter removes the marked one. */
    private final Set<String> guessedFiles = new HashSet<>();

    private final StartSeenMarker starts = new StartSeenMarker();

    /** Caches whether, in this chain of the source, the predicate belongs to a Filter. */
    private String chain = "";

    private boolean filters;

    /** An inverted tester gives the opposite result for a record with a line, and still false for one without. */
    public RecordTester(LineCondition condition, boolean inverted, EditListener listener) {
        this.condition = condition;
        this.inverted = inverted;
        this.listener = listener;
    }

    public TestResult test(LineRecord record, boolean onSink) throws IOException {
        RecordHeaders headers = record.headers().copy();
        if (headers.startsFile()) {
            guessedFiles.remove(headers.file);
        } else if (guessedFiles.contains(headers.file)) {
            headers.certainty = Certainty.GUESSED;
        }
        boolean holds = holds(new LineRecord(headers, record.value()));
        if (headers.certainty == Certainty.GUESSED && record.headers().certainty != Certainty.GUESSED) {
            listener.onGuess(headers);
        }
        if (headers.last) {
            guessedFiles.remove(headers.file);
        }
        if (onSink) {
            SharedEditState.current().trackLines(headers);
        }
        // On a source, mark only the first record that its Filter keeps: the sink may remove those before a later one.
        if (onSink || filtersOnSource(headers)) {
            headers = starts.mark(headers, holds);
        }
        boolean same =
                headers.certainty == record.headers().certainty && headers.startSeen == record.headers().startSeen;
        return new TestResult(holds, same ? record.headers() : headers);
    }

    private boolean filtersOnSource(RecordHeaders headers) {
        if (!headers.chain.equals(chain)) {
            chain = headers.chain;
            filters =
                    TransformChain.parse(chain).filtersAt(headers.tested.tests().size());
        }
        return filters;
    }

    private boolean holds(LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        return switch (RecordKind.of(headers)) {
            case NO_TEXT -> false;
            case UNTAGGED ->
                condition instanceof LineCondition.Matches
                        ? holdsInField(record.value()) != inverted
                        : holdsForLines(ValueEditor.lines(record.value()), headers);
            case PART -> holdsForPart(record);
            case EMPTY_FILE, WHOLE_FILE, FIRST_LINES, LATER_LINES -> holdsForLines(RecordLines.read(record), headers);
        };
    }

    /** Tests a field's text, which is a String or bytes in UTF-8. The result is never inverted. */
    public boolean holdsInField(Object text) throws IOException {
        if (condition instanceof LineCondition.Matches matches) {
            String whole =
                    text instanceof byte[] bytes ? Encoding.utf8().decode(bytes, 0, bytes.length) : (String) text;
            return matches.search().occursIn(whole, 0);
        }
        return count(ValueEditor.lines(text).all(), Encoding.utf8(), 0) > 0;
    }

    private boolean holdsForLines(RecordLines record, RecordHeaders headers) throws IOException {
        EditedLines lines;
        try {
            lines = EditedLines.of(record, headers, steps);
        } catch (UnwritableTextException e) {
            markGuessed(headers);
            lines = new EditedLines(record, headers);
        }
        int holding = count(lines.certain, lines.encoding, headers.line);
        boolean result = !lines.certain.isEmpty() && (holding > 0) != inverted;
        boolean endingUnknown = lines.guessedEnding && condition instanceof LineCondition.EndsIn;
        if ((holding > 0 && holding < lines.certain.size())
                || endingUnknown
                || differ(lines.added, lines, result, headers)) {
            listener.onWarning(EditWarning.LINES_DISAGREE, headers);
        }
        if (differ(lines.variants, lines, result, headers)) {
            markGuessed(headers);
        }
        return result;
    }

    /** The last part gets the whole line's result. An earlier part gets a guess from the parts so far. */
    private boolean holdsForPart(LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        listener.onGuess(headers);
        RecordLines part = RecordLines.read(record);
        PartJoiner.JoinedLine line = parts.add(headers, part);
        boolean byEnding = condition instanceof LineCondition.EndsIn;
        if (line != null && headers.more == 0) {
            boolean result = holdsForLines(line.whole(), headers);
            return late(result, line.foundInFirst != inverted, line.found != inverted, headers);
        } else if (line == null && (!byEnding || headers.hasDeferredEdit())) {
            markGuessed(headers);
        } else if (headers.more == 0) {
            return late(holdsForLines(part, headers), inverted, inverted, headers);
        }
        boolean found = (line != null && line.found)
                || (!(byEnding && headers.more > 0) && count(part.all(), part.encoding(), headers.line) > 0);
        if (line != null) {
            line.found = found;
            line.foundInFirst |= found && headers.part == 0;
        }
        if (headers.more > 0) {
            markUnlessGuessed(headers, Certainty.EARLY);
        }
        return found != inverted;
    }

    private static void markUnlessGuessed(RecordHeaders headers, Certainty certainty) {
        headers.certainty = headers.certainty == Certainty.GUESSED ? Certainty.GUESSED : certainty;
    }

    private boolean late(boolean result, boolean firstGuess, boolean lastGuess, RecordHeaders headers) {
        markUnlessGuessed(headers, Certainty.LATE);
        if (result != firstGuess || result != lastGuess) {
            listener.onWarning(EditWarning.PARTS_DISAGREE, headers);
        }
        return result;
    }

    private void markGuessed(RecordHeaders headers) {
        headers.certainty = Certainty.GUESSED;
        listener.onWarning(EditWarning.GUESSED, headers);
        if (headers.file != null && headers.follow == RecordHeaders.Follow.NO && guessedFiles.size() < MAX_FILES) {
            guessedFiles.add(headers.file);
        }
    }

    /** Tells whether any of the other lines would get another result. */
    private boolean differ(List<Piece> others, EditedLines lines, boolean result, RecordHeaders headers)
            throws IOException {
        return count(others, lines.encoding, headers.line) != (result != inverted ? others.size() : 0);
    }

    /** Counts the lines for which the condition holds. {@code first} numbers them for messages; 0 means unknown. */
    private int count(List<Piece> lines, Encoding encoding, long first) throws IOException {
        int holding = 0;
        long number = first;
        for (Piece line : lines) {
            boolean holds = condition instanceof LineCondition.Matches matches
                    ? matches.search().occursIn(line.decode(encoding), first == 0 ? 0 : number++)
                    : ((LineCondition.EndsIn) condition).endings().contains(line.ending);
            holding += holds ? 1 : 0;
        }
        return holding;
    }
}
