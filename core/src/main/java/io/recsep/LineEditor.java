package io.recsep;

import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.rewrite.Rewrite;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Walks through a file and changes its lines, as one transaction: no file changes before {@link #commit}, and closing
 * without a commit rolls back. It is for one thread.
 *
 * <p>If reading or writing fails, the editor rolls back, closes and throws {@link TextException}; {@link Destination}
 * says what that leaves. A line is written when the editor moves past it, so a character that the charset lacks fails
 * that later call. An unchecked exception from the {@linkplain ReadOptions#progress progress listener} also rolls back
 * and closes, and reaches the caller unchanged.
 *
 * <p>Once the editor is closed, every method but {@link #number}, {@link #rollback} and {@link #close} throws {@link
 * IllegalStateException}. So do the methods for the current line when there is none: before the first {@link #next}, at
 * the end of the file, and after {@link #replaceRest}. An open editor stays usable after that.
 */
public final class LineEditor implements Closeable {
    /** {@link #changeOneByOne} copies the line once per field, which is too slow for more fields than this. */
    private static final int MAX_FIELDS_ONE_BY_ONE = 4096;

    private final TextFile file;
    private final RewriteTarget target;
    private final LineCursor cursor;
    private final Rewrite rewrite;
    private final NewVersionWriter out;

    /** The current line as it was read. {@link #current} is the same line with any replacement made. */
    private @Nullable Piece original;

    private @Nullable Line current;
    private boolean replaced;
    private boolean deleted;
    private final List<String> added = new ArrayList<>();

    private Separator latestEnding = Separator.NONE;
    private boolean endsTerminated = true;
    private boolean open = true;
    private long linesInserted;
    private long linesDeleted;
    private long replacements;

    LineEditor(TextFile file, RewriteTarget target) throws IOException {
        this.file = file;
        this.target = target;
        cursor = file.cursor(false);
        try {
            rewrite = new Rewrite(cursor.content, target, file.settings.disk());
            out = new NewVersionWriter(cursor.content, rewrite);
        } catch (IOException e) {
            cursor.close();
            throw file.failure(e);
        }
    }

    /** Moves to the next line. At the end of the file it returns false, and keeps doing so. */
    public boolean next() throws IOException {
        return runOrRollBack(() -> {
            writeCurrent();
            original = cursor.nextLine();
            current = original == null ? null : Line.read(original, cursor.content.encoding());
            return current != null;
        });
    }

    /** Returns the current line, with any replacement made. */
    public Line line() {
        requireOpen();
        if (current == null) {
            throw new IllegalStateException("there is no current line: call next() and see that it returns true");
        }
        return current;
    }

    /** Returns the current line's text, with any replacement made. */
    public String text() {
        return line().text();
    }

    /** Returns how many lines of the original have been read, which is the current line's number, from 1. */
    public long number() {
        return cursor.linesRead();
    }

    /** Gives the current line other text, and undoes a {@link #delete}. The line keeps its ending. */
    public void replace(String text) {
        Line line = line();
        replaced |= !text.equals(line.text());
        deleted = false;
        current = line.withText(text);
    }

    /**
     * Splits the current line at a regex into a list that may be changed. Empty fields count, at the end too. A
     * malformed regex throws {@link IllegalArgumentException}, and leaves the editor usable.
     */
    public List<String> split(String regex) {
        return new ArrayList<>(Arrays.asList(text().split(regex, -1)));
    }

    /**
     * Replaces the current line with these fields, joined. An unchanged field keeps its original bytes, if the
     * delimiter and the number of fields are the same and there are at most 4,096.
     */
    public void join(String delimiter, List<String> fields) {
        if (line().hasOriginalBytes() && fields.size() <= MAX_FIELDS_ONE_BY_ONE) {
            changeOneByOne(delimiter, fields);
        }
        replace(String.join(delimiter, fields));
    }

    /** Deletes the current line. It stays current, and lines inserted after it are still written. */
    public void delete() {
        line();
        deleted = true;
    }

    /** Adds lines after the current one, which take its ending. The editor does not visit them. */
    public void insertAfter(String... lines) {
        line();
        added.addAll(List.of(lines));
    }

    /**
     * Replaces the lines after the current one with these: all lines before the first {@link #next}, and none at the
     * end of the file, where it appends. The editor is then at the end.
     */
    public void replaceRest(List<String> lines) throws IOException {
        runOrRollBack(() -> {
            writeCurrent();
            Separator ending = Separator.NONE;
            boolean terminated = endsTerminated;
            for (Piece piece = cursor.nextPiece(); piece != null; piece = cursor.nextPiece()) {
                ending = ending.isNone() ? piece.ending : ending;
                terminated = piece.terminated();
                linesDeleted += piece.continues() ? 0 : 1;
            }
            for (String text : lines) {
                linesInserted += out.addNew(text, latestEnding.isNone() ? ending : latestEnding);
                endsTerminated = terminated;
            }
            return true;
        });
    }

    /** Copies the lines that were not visited, publishes the new version, and closes the editor. */
    public EditResult commit() throws IOException {
        return runOrRollBack(() -> finish(false));
    }

    /**
     * Like {@link #commit}, but the new version gets the backup's name, even if nothing changed, and the file stays.
     *
     * @throws IllegalStateException unless the destination is {@link Destination#inPlaceWithBackup}; the editor stays
     *     open
     */
    public EditResult commitToBackup() throws IOException {
        if (!(target instanceof RewriteTarget.InPlace inPlace) || inPlace.backup() == null) {
            throw new IllegalStateException("open the editor with Destination.inPlaceWithBackup to name the backup");
        }
        return runOrRollBack(() -> finish(true));
    }

    /** Drops every change and closes the editor, even if it throws. It does nothing if the editor is closed. */
    public void rollback() throws IOException {
        close();
    }

    /** The same as {@link #rollback}, so it does nothing after a commit. */
    @Override
    public void close() throws IOException {
        if (open) {
            open = false;
            try (cursor) {
                rewrite.close();
            }
        }
    }

    /** One change keeps only the original bytes before and after it. A change per field keeps those between too. */
    private void changeOneByOne(String delimiter, List<String> fields) {
        List<String> partlyChanged = split(Pattern.quote(delimiter));
        if (partlyChanged.size() != fields.size()) {
            return;
        }
        for (int index = 0; index < fields.size(); index++) {
            if (!partlyChanged.set(index, fields.get(index)).equals(fields.get(index))) {
                current = line().withTextReencoded(String.join(delimiter, partlyChanged));
                replaced = true;
            }
        }
    }

    private interface Action<T> {
        T run() throws IOException;
    }

    private <T> T runOrRollBack(Action<T> action) throws IOException {
        requireOpen();
        try {
            return action.run();
        } catch (IOException e) {
            closeAfter(e);
            throw file.failure(e);
        } catch (RuntimeException | Error e) {
            closeAfter(e); // input may have been consumed and not written, so a commit would lose it
            throw e;
        }
    }

    private void closeAfter(Throwable failure) {
        try {
            close();
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
        }
    }

    private void requireOpen() {
        if (!open) {
            throw new IllegalStateException("the editor is closed");
        }
    }

    private void writeCurrent() throws IOException {
        if (original == null || current == null) {
            return;
        }
        out.usualEnding(latestEnding); // for an unterminated line, if all the lines before it were deleted
        if (deleted) {
            linesDeleted++;
        } else if (replaced) {
            replacements++;
            out.add(withFilesBreaks(current, original));
        } else {
            out.copy(original);
        }
        for (String text : added) {
            linesInserted += out.addNew(text, current.ending());
        }
        endsTerminated = original.terminated() || (deleted && added.isEmpty());
        latestEnding = original.terminated() ? original.ending : latestEnding;
        original = null;
        current = null;
        replaced = false;
        deleted = false;
        added.clear();
    }

    /** Under a start pattern, new line breaks in a record become its ending, unless it had breaks of another kind. */
    private Line withFilesBreaks(Line changed, Piece read) {
        SeparatorRule rule = cursor.content.rule();
        if (rule.recordStart().isEmpty() || !rule.quote().isEmpty()) {
            return changed;
        }
        Separator ending = read.terminated() ? read.ending : latestEnding;
        String before = read.decode(cursor.content.encoding());
        boolean uniform = InsertedLines.withInnerBreaks(before, rule, ending).equals(before);
        return uniform ? changed.withText(InsertedLines.withInnerBreaks(changed.text(), rule, ending)) : changed;
    }

    private EditResult finish(boolean toBackup) throws IOException {
        writeCurrent();
        for (Piece piece = cursor.nextPiece(); piece != null; piece = cursor.nextPiece()) {
            out.copy(piece);
            endsTerminated = piece.terminated();
        }
        out.finish(endsTerminated);
        List<Warning> warnings = out.warnings();
        boolean changed = toBackup ? rewrite.commitToBackup(warnings) : rewrite.commit(warnings);
        close();
        file.committed(target, changed && !toBackup);
        return new EditResult(
                new EditResult.Totals(changed, false, false, 0, linesInserted, linesDeleted, replacements, warnings));
    }
}
