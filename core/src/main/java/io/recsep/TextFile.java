package io.recsep;

import io.recsep.LinesRead.FileState;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A text file, in any charset and with any endings. This object is a path and options, and many threads may share it:
 * it holds nothing open, and each operation sees the file as it is then. {@link Text} and {@link Destination} say how
 * operations fail and what a failure leaves.
 */
public final class TextFile extends Text {
    private final Path path;
    /** The file as this object last wrote it. That is no change by another program. */
    private volatile @Nullable FileState lastWritten;

    private TextFile(Path path, ReadOptions options) {
        super(options);
        this.path = path;
    }

    /** Returns the file at this path, read with {@link ReadOptions#defaults}. The file need not exist. */
    public static TextFile of(Path path) {
        return of(path, ReadOptions.defaults());
    }

    /** Returns the file at this path, read with these options. The file need not exist. */
    public static TextFile of(Path path, ReadOptions options) {
        return new TextFile(path, options);
    }

    /** Returns the path as it was given. */
    public Path path() {
        return path;
    }

    /** Like {@link #apply(Edit, Destination)}, {@linkplain Destination#inPlace in place}. */
    public EditResult apply(Edit edit) throws IOException {
        return apply(edit, Destination.inPlace());
    }

    @Override
    public EditResult apply(Edit edit, Destination destination) throws IOException {
        EditResult result = super.apply(edit, destination);
        committed(destination.target, result.changed());
        return result;
    }

    /** {@inheritDoc} The list remembers what it was read from, for {@link #write(List)}. */
    @Override
    public List<String> readLines() throws IOException {
        FileState before = state();
        return new LinesRead(super.readLines(), before);
    }

    /**
     * Like {@link #write(Stream, Destination)}, in place. Given the very list that {@link #readLines} returned for this
     * file, it fails if the file has been changed since, unless this object made the latest change: a line that another
     * program has appended would be lost. Any other list, such as a copy, replaces whatever the file holds.
     */
    public EditResult write(List<String> lines) throws IOException {
        if (!(lines instanceof LinesRead read)) {
            return write(lines.stream(), Destination.inPlace());
        }
        EditResult result = rewrite(Destination.inPlace(), version -> {
            requireUnchangedSince(read.source); // from here on, the transaction notices a change
            writeTexts(lines.stream(), null, version);
        });
        FileState written = state();
        read.source = written != null && written.isSamePath(read.source) ? written : read.source;
        return result;
    }

    /**
     * Writes these lines as the file's new version, in one transaction. They get its charset, BOM and commonest ending,
     * and the last has no ending if the file's had none. An ending that was left on a line is not doubled. The lines
     * may come lazily from this very file; their stream is consumed but not closed. A missing file is created. Any
     * unchecked exception from the stream cancels the write.
     *
     * @return whether anything changed, and any warnings; the counts are 0
     * @throws TextException also if the file is binary, if its charset lacks a character, or if the stream throws
     *     {@link UncheckedIOException}
     */
    public EditResult write(Stream<String> lines, Destination destination) throws IOException {
        return rewrite(destination, version -> writeTexts(lines, null, version));
    }

    /**
     * Like {@link #write(Stream, Destination)}, but with this ending. {@link Separator#NONE} is as in {@link Line#of}.
     */
    public EditResult write(Stream<String> lines, Separator ending, Destination destination) throws IOException {
        return rewrite(destination, version -> writeTexts(lines, ending, version));
    }

    /**
     * Like {@link #write(Stream, Destination)}, but each line has its own ending. Lines from
     * {@link #linesWithEndings} that were not changed are written with the bytes that they had.
     */
    public EditResult writeWithEndings(Stream<Line> lines, Destination destination) throws IOException {
        return rewrite(destination, version -> {
            Line last = null;
            for (Iterator<Line> each = lines.iterator(); each.hasNext(); ) {
                Line line = each.next();
                if (last == null && line.ending().isNone()) { // such as an unterminated last line that was sorted first
                    version.lines.usualEnding(
                            version.original.style().endings().mostCommon().orElse(Separator.NONE));
                }
                version.lines.add(line);
                last = line;
            }
            version.lines.finish(last == null || !last.ending().isNone());
        });
    }

    /** Like {@link #writer(Destination)}, in place. */
    public TextFileWriter writer() throws IOException {
        return writer(Destination.inPlace());
    }

    /**
     * Opens a writer for the file's new text, which must be closed. A missing file is created at the commit, in UTF-8
     * unless the options name a charset, and with the platform's ending. A binary file fails at once.
     */
    public TextFileWriter writer(Destination destination) throws IOException {
        try {
            return new TextFileWriter(this, destination.target);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Opens an editor that commits in place, and must be closed. A missing or binary file fails at once. */
    public LineEditor editor() throws IOException {
        return editor(Destination.inPlace());
    }

    /** Like {@link #editor()}, with the new version going to this destination. */
    public LineEditor editor(Destination destination) throws IOException {
        return new LineEditor(this, destination.target);
    }

    @Override
    public String toString() {
        return path.toString();
    }

    @Override
    Input open() throws IOException {
        return FileInput.open(settings.disk(), path);
    }

    /** Called after each transaction that succeeds. */
    void committed(RewriteTarget target, boolean changed) {
        if (changed && target instanceof RewriteTarget.InPlace) {
            lastWritten = state();
        }
    }

    /** Null also if the file cannot be examined: an operation that opens it then gets the cause. */
    private @Nullable FileState state() {
        try {
            return FileState.of(path, settings.disk());
        } catch (IOException e) {
            return null;
        }
    }

    private void requireUnchangedSince(@Nullable FileState read) throws IOException {
        FileState now = state();
        if (now != null && now.isSamePath(read) && !now.equals(read) && !now.equals(lastWritten)) {
            throw new IOException("it has changed since readLines(), so it was left as it is; read it again,"
                    + " or write a copy of the list to discard that change");
        }
    }

    private interface WriteAction {
        void write(NewVersion version) throws IOException;
    }

    private static void writeTexts(Stream<String> lines, @Nullable Separator given, NewVersion version)
            throws IOException {
        SeparatorRule rule = version.original.rule();
        InspectedInput.EndingStyle style = version.original.style();
        // Under a start pattern, the line breaks inside records become the file's, if it has only one kind.
        boolean records = !rule.recordStart().isEmpty() && rule.quote().isEmpty();
        Set<Separator> breaks = records
                ? version.endings(EndingCounts.countingRule(rule)).toMap().keySet()
                : Set.of();
        boolean setsInnerBreaks = records && breaks.size() <= 1;
        Separator ending = given != null
                ? given
                : style.endings()
                        .mostCommon()
                        .or(() -> breaks.stream().findFirst())
                        .orElse(InsertedLines.defaultEnding(rule));
        Separator inner = breaks.stream().findFirst().orElse(ending);
        for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
            String text = each.next();
            version.lines.add(
                    Line.of(setsInnerBreaks ? InsertedLines.withInnerBreaks(text, rule, inner) : text, ending));
        }
        version.lines.finish(!style.unterminated());
    }

    private EditResult rewrite(Destination destination, WriteAction action) throws IOException {
        try (NewVersion version = new NewVersion(this, destination.target)) {
            action.write(version);
            return version.commit();
        } catch (IOException e) {
            throw failure(e);
        } catch (UncheckedIOException e) {
            throw failure(Objects.requireNonNull(e.getCause()));
        }
    }
}
