package io.recsep;

import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.StreamInput;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.rewrite.Rewrite;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A text file, in any charset and with any endings. This object is only a path and options, and is immutable: it holds
 * nothing open, and each operation sees the file as it is then. {@link Text} and {@link Destination} say how operations
 * fail and what a failure leaves.
 */
public final class TextFile extends Text {
    private final Path path;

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

    /** Like {@link #write(Stream, Destination)}, in place. */
    public EditResult write(List<String> lines) throws IOException {
        return write(lines.stream(), Destination.inPlace());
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
        return rewrite(destination, (content, out) -> writeTexts(lines, null, content, out));
    }

    /**
     * Like {@link #write(Stream, Destination)}, but with this ending. {@link Separator#NONE} is as in {@link Line#of}.
     */
    public EditResult write(Stream<String> lines, Separator ending, Destination destination) throws IOException {
        return rewrite(destination, (content, out) -> writeTexts(lines, ending, content, out));
    }

    /**
     * Like {@link #write(Stream, Destination)}, but each line has its own ending. Lines from
     * {@link #linesWithEndings} that were not changed are written with the bytes that they had.
     */
    public EditResult writeWithEndings(Stream<Line> lines, Destination destination) throws IOException {
        return rewrite(destination, (content, out) -> {
            boolean terminated = true;
            for (Iterator<Line> each = lines.iterator(); each.hasNext(); ) {
                Line line = each.next();
                out.add(line);
                terminated = !line.ending().isNone();
            }
            out.finish(terminated);
        });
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

    private interface WriteAction {
        void write(InspectedInput original, NewVersionWriter out) throws IOException;
    }

    private static void writeTexts(
            Stream<String> lines, @Nullable Separator given, InspectedInput original, NewVersionWriter out)
            throws IOException {
        InspectedInput.EndingStyle style = original.style();
        Separator ending = given != null ? given : style.endings().mostCommon().orElse(defaultEnding(original.rule()));
        for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
            out.add(Line.of(each.next(), ending));
        }
        out.finish(!style.unterminated());
    }

    /** The ending to write if the file has no endings to go by. */
    private static Separator defaultEnding(SeparatorRule rule) {
        return switch (rule.kind()) {
            case LIST -> rule.separators().get(0);
            case FIXED -> Separator.NONE;
            case PARAGRAPH -> Separator.of(System.lineSeparator().repeat(2));
            default -> Separator.platform();
        };
    }

    private EditResult rewrite(Destination destination, WriteAction action) throws IOException {
        boolean missing = Files.notExists(path);
        RewriteTarget target = missing && destination.target instanceof RewriteTarget.InPlace
                ? new RewriteTarget.Copy(path)
                : destination.target;
        try (Input input = missing ? new StreamInput(InputStream.nullInputStream(), true) : open();
                InspectedInput content = new InspectedInput(input, settings, InspectedInput.Need.CHARSET, false)) {
            if (content.isBinary()) {
                throw new IOException("it is binary, not text; ReadOptions.binaryAsText() writes over it all the same");
            }
            try (Rewrite out = new Rewrite(content, target, settings.disk())) {
                NewVersionWriter lines = new NewVersionWriter(content, out);
                action.write(content, lines);
                List<Warning> warnings = lines.warnings();
                boolean changed = out.commit(warnings) || missing;
                return new EditResult(new EditResult.Totals(changed, false, 0, 0, 0, 0, warnings));
            }
        } catch (IOException e) {
            throw failure(e);
        } catch (UncheckedIOException e) {
            throw failure(Objects.requireNonNull(e.getCause()));
        }
    }
}
