package io.recsep.internal.record.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives a predicate's one answer for a record: whether a {@link LineCondition} holds for any of its lines. Where that may not
 * be each line's own answer, it warns, or changes the record's tags so that the sink knows.
 */
public final class RecordTester {
    /** The tags are the record's own, unless {@code recsep.predicate} or {@code recsep.start.seen} has to change. */
    public record TestResult(boolean holds, RecordHeaders tags) {}

    private static final int MAX_FILES = 16_384;

    private final LineCondition condition;
    private final boolean inverted;
    private final EditListener listener;
    private final PartJoiner parted = new PartJoiner();
    private final EditedLines.Steps steps = new EditedLines.Steps();

    /** The rest of these files says that there was a guess, since a Filter may have removed the record that said so. */
    private final Set<String> guessedIn = new HashSet<>();

    private final StartSeenMarker starts = new StartSeenMarker();

    /** The source's chain, and whether this is the predicate of a Filter in it. */
    private String chain = "";

    private boolean filters;

    /** Inverted, it gives the other answer for a record that has a line, and still false for one that has none. */
    public RecordTester(LineCondition condition, boolean inverted, EditListener listener) {
        this.condition = condition;
        this.inverted = inverted;
        this.listener = listener;
    }

    public TestResult judge(LineRecord record, boolean onSink) throws IOException {
        RecordHeaders tags = record.tags().copy();
        if (tags.startsFile()) {
            guessedIn.remove(tags.file);
        } else if (guessedIn.contains(tags.file)) {
            tags.answer = RecordHeaders.Certainty.GUESSED;
        }
        boolean holds = holds(new LineRecord(tags, record.value()));
        if (tags.answer == RecordHeaders.Certainty.GUESSED && record.tags().answer != RecordHeaders.Certainty.GUESSED) {
            listener.guesses(tags);
        }
        if (tags.last) {
            guessedIn.remove(tags.file);
        }
        if (onSink) {
            SharedEditState.current().meetLines(tags);
        }
        // On a source, only the first record that is left may be marked: a sink may remove those before any other.
        if (onSink || filtersOnSource(tags)) {
            tags = starts.meet(tags, holds);
        }
        boolean same = tags.answer == record.tags().answer && tags.startSeen == record.tags().startSeen;
        return new TestResult(holds, same ? record.tags() : tags);
    }

    private boolean filtersOnSource(RecordHeaders tags) {
        if (!tags.chain.equals(chain)) {
            chain = tags.chain;
            filters = TransformChain.parse(chain).filtersAt(tags.tested.tests().size());
        }
        return filters;
    }

    private boolean holds(LineRecord record) throws IOException {
        RecordHeaders tags = record.tags();
        return switch (RecordKind.of(tags)) {
            case NO_TEXT -> false;
            case UNTAGGED -> holdsForValue(record);
            case PART -> holdsForPart(record);
            case EMPTY_FILE, WHOLE_FILE, FIRST_LINES, LATER_LINES -> holdsForLines(RecordLines.read(record), tags);
        };
    }

    /** Tells whether the condition itself holds for a field's text, which is a String or bytes in UTF-8. */
    public boolean holdsInField(Object text) throws IOException {
        if (condition instanceof LineCondition.Matches matches) {
            String whole =
                    text instanceof byte[] bytes ? Encoding.utf8().decode(bytes, 0, bytes.length) : (String) text;
            return matches.search().occursIn(whole, 0);
        }
        return count(ValueEditor.lines(text).all(), Encoding.utf8(), 0) > 0;
    }

    private boolean holdsForValue(LineRecord record) throws IOException {
        return condition instanceof LineCondition.Matches
                ? holdsInField(record.value()) != inverted
                : holdsForLines(ValueEditor.lines(record.value()), record.tags());
    }

    private boolean holdsForLines(RecordLines record, RecordHeaders tags) throws IOException {
        EditedLines lines;
        try {
            lines = EditedLines.of(record, tags, steps);
        } catch (UnwritableTextException e) {
            distrust(tags);
            lines = EditedLines.unedited(record);
        }
        int holding = count(lines.own(), lines.encoding(), tags.line);
        boolean answer = !lines.own().isEmpty() && (holding > 0) != inverted;
        boolean endingUnknown = lines.guessedEnding() && condition instanceof LineCondition.EndsIn;
        if ((holding > 0 && holding < lines.own().size())
                || endingUnknown
                || differ(lines.added(), lines, answer, tags)) {
            listener.caution(EditWarning.LINES_DISAGREE, tags);
        }
        if (differ(lines.variants(), lines, answer, tags)) {
            distrust(tags);
        }
        return answer;
    }

    /** An earlier part gets a guess from the parts so far. The last gets the whole line's answer. */
    private boolean holdsForPart(LineRecord record) throws IOException {
        RecordHeaders tags = record.tags();
        listener.guesses(tags);
        RecordLines part = RecordLines.read(record);
        PartJoiner.JoinedLine line = parted.add(tags, part);
        boolean byEnding = condition instanceof LineCondition.EndsIn;
        if (line != null && tags.more == 0) {
            return late(holdsForLines(line.whole(), tags), line.foundInFirst != inverted, line.found != inverted, tags);
        } else if (line == null && (!byEnding || tags.hasWaitingEdit())) {
            distrust(tags);
        } else if (tags.more == 0) {
            return late(holdsForLines(part, tags), inverted, inverted, tags);
        }
        boolean found = (line != null && line.found)
                || (!(byEnding && tags.more > 0) && count(part.all(), part.encoding(), tags.line) > 0);
        if (line != null) {
            line.found = found;
            line.foundInFirst |= found && tags.part == 0;
        }
        return tags.more > 0 ? early(found != inverted, tags) : found != inverted;
    }

    private static boolean early(boolean guess, RecordHeaders tags) {
        tags.answer = tags.answer == RecordHeaders.Certainty.GUESSED ? tags.answer : RecordHeaders.Certainty.EARLY;
        return guess;
    }

    private boolean late(boolean answer, boolean firstGuess, boolean lastGuess, RecordHeaders tags) {
        tags.answer = tags.answer == RecordHeaders.Certainty.GUESSED ? tags.answer : RecordHeaders.Certainty.LATE;
        if (answer != firstGuess || answer != lastGuess) {
            listener.caution(EditWarning.PARTS_DISAGREE, tags);
        }
        return answer;
    }

    private void distrust(RecordHeaders tags) {
        tags.answer = RecordHeaders.Certainty.GUESSED;
        listener.caution(EditWarning.GUESSED, tags);
        if (tags.file != null && tags.follow == RecordHeaders.Follow.NO && guessedIn.size() < MAX_FILES) {
            guessedIn.add(tags.file);
        }
    }

    private boolean differ(List<Piece> others, EditedLines lines, boolean answer, RecordHeaders tags)
            throws IOException {
        return count(others, lines.encoding(), tags.line) != (answer != inverted ? others.size() : 0);
    }

    /** For how many lines the condition holds. The first one's number is for messages, and 0 if it is not known. */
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
