package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;
import java.util.regex.Matcher;

/**
 * Replaces matches that may span lines, in a sliding window of lines. The regex sees LF for every ending, and at least
 * {@link #MAX_MATCH_CHARS} characters past the start of a match unless the file ends first. The window is not part of
 * the saved state, so only the library may use this stage.
 */
final class WindowReplaceStage extends EditStage implements ReplaceTemplate.Output {
    static final int MAX_MATCH_CHARS = 1 << 20;

    private final EditStep.ReplaceMatches step;
    private final RegexSearch search;
    private LineWindow window = new LineWindow(encoding);
    private LineBuilder builder = new LineBuilder(encoding, partBytes, next);
    private long firstLine = 1;

    // Indexes in the window's text: how much has been written or replaced, and where the next search starts.
    private int copied;
    private int searchFrom;

    // The line whose ending the replacement's next line break takes, and the last line that can give one.
    private int breakLine;
    private int lastBreakLine;

    WindowReplaceStage(EditStep.ReplaceMatches step) {
        super(step);
        this.step = step;
        this.search = new RegexSearch(step.find());
    }

    @Override
    void edit(Piece piece) throws IOException {
        if (!belowLimit()) {
            next.accept(piece);
            return;
        }
        if (line() == 1) {
            window = new LineWindow(encoding);
            builder = new LineBuilder(encoding, partBytes, next);
        }
        window.add(piece);
        if (piece.terminated() && window.length() - searchFrom >= 2 * MAX_MATCH_CHARS) {
            int bound = window.length() - MAX_MATCH_CHARS;
            replaceBefore(bound);
            slide(belowLimit() ? Math.max(searchFrom, bound) : window.length());
        }
    }

    @Override
    void atEnd() throws IOException {
        if (belowLimit() && window.lineCount() > 0) {
            replaceBefore(Integer.MAX_VALUE);
            copy(copied, window.length());
            builder.emit(Piece.Completeness.UNTERMINATED, Separator.NONE);
        }
    }

    @Override
    public void copy(int from, int to) throws IOException {
        int at = from;
        for (int line = at < to ? window.lineAt(at) : 0; at < to; line++) {
            int start = window.start(line);
            int end = window.end(line);
            if (at == start && to > end && builder.isEmpty()) {
                next.accept(window.piece(line));
            } else {
                builder.copy(window.line(line), at - start, Math.min(to, end) - start);
                if (to > end) {
                    builder.emit(Piece.Completeness.TERMINATED, window.piece(line).ending);
                }
            }
            at = end + 1;
        }
    }

    @Override
    public void append(String text) throws IOException {
        builder.append(text);
    }

    /** Line breaks in a replacement take the endings inside the match, in order, so mixed endings are kept. */
    @Override
    public void lineBreak(String written) throws IOException {
        builder.emit(Piece.Completeness.TERMINATED, endingBeside(window.piece(Math.min(breakLine++, lastBreakLine))));
    }

    /** Replaces the matches that start before this index. */
    private void replaceBefore(int bound) throws IOException {
        boolean moreFollows = bound < window.length();
        search.begin(window.text(), firstLine, moreFollows ? bound : 0);
        while (belowLimit()) {
            boolean found = search.find(searchFrom) && search.match().start() < bound;
            Matcher match = search.match();
            if (moreFollows && (search.watchedAttemptHitEnd() || (found && match.hitEnd()))) {
                long line = firstLine + window.lineAt(found ? match.start() : searchFrom);
                throw new EditFailedException(
                        "from line %d: the regex %s reads on for more than %d characters, the most that a match across lines can span"
                                .formatted(line, search, MAX_MATCH_CHARS));
            } else if (!found) {
                return;
            }
            matches++;
            copy(copied, match.start());
            breakLine = window.lineAt(match.start());
            int column = match.start() - window.start(breakLine);
            builder.goOnIn(
                    window.line(breakLine),
                    Math.min(column, window.line(breakLine).text.length()));
            lastBreakLine = Math.max(breakLine, window.lineAt(match.end()) - 1);
            step.with().expand(match, this);
            copied = match.end();
            searchFrom = search.resumeAt();
        }
    }

    /** Passes on the lines before this index. The last of them stays in the window, for anchors and lookbehind. */
    private void slide(int index) throws IOException {
        int line = window.lineAt(index);
        int passed = Math.max(copied, index == window.length() ? index : window.start(line));
        copy(copied, passed);
        int kept = Math.max(0, line - 1);
        copied = passed - window.start(kept);
        searchFrom = index - window.start(kept);
        firstLine += kept;
        window.removeBefore(kept);
        if (!belowLimit() && !builder.isEmpty()) {
            builder.emit(Piece.Completeness.PART, Separator.NONE);
        }
    }
}
