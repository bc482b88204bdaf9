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
 * A text file, in any charset and with any endings. This is only its name and how to read it: it holds nothing open,
 * and each operation sees the file as it is then.
 */
public final class TextFile extends Text {
    private final Path path;

    private TextFile(Path path, ReadOptions options) {
        super(options);
        this.path = path;
    }

    /** Returns the file at this path, read with {@link ReadOptions#defaults}. */
    public static TextFile of(Path path) {
        return of(path, ReadOptions.defaults());
    }

    /** Returns the file at this path, read with these options. */
    public static TextFile of(Path path, ReadOptions options) {
        return new TextFile(path, options);
    }

    /** Returns the path as it was given. */
    public Path path() {
        return path;
    }

    /** Makes an edit {@linkplain Destination#inPlace in place}. */
    public EditResult apply(Edit edit) throws IOException {
        return apply(edit, Destination.inPlace());
    }

    /** Does as {@link #write(Stream, Destination)}, in place. */
    public EditResult write(List<String> lines) throws IOException {
        return write(lines.stream(), Destination.inPlace());
    }

    /**
     * Writes these lines as the file's new version. They get its charset, BOM and commonest ending, and the last goes
     * without an ending if the file's did. An ending that was left on a line is not doubled. The lines may come lazily
     * from this very file. A missing file is made, and a binary one is refused.
     *
     * @return whether anything changed, and any warnings; the counts are 0
     */
    public EditResult write(Stream<String> lines, Destination destination) throws IOException {
        return rewrite(destination, (content, out) -> writeTexts(lines, null, content, out));
    }

    /** Does as {@link #write(Stream, Destination)}, with this ending in place of the file's own. */
    public EditResult write(Stream<String> lines, Separator ending, Destination destination) throws IOException {
        return rewrite(destination, (content, out) -> writeTexts(lines, ending, content, out));
    }

    /**
     * Does as {@link #write(Stream, Destination)}, but each line has its own ending. Lines from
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

    /** Starts to edit the file line by line, in place. The editor must be closed. A binary file is refused. */
    public LineEditor editor() throws IOException {
        return editor(Destination.inPlace());
    }

    /** Does as {@link #editor()}, with the new version going to this destination. */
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
        Separator ending = given != null ? given : style.endings().prevailing().orElse(defaultEnding(original.rule()));
        for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
            out.add(Line.of(each.next(), ending));
        }
        out.finish(!style.unterminated());
    }

    /** The ending for a file that shows none. */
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
                return new EditResult(out.commit(warnings) || missing, false, 0, 0, 0, 0, warnings);
            }
        } catch (IOException e) {
            throw failure(e);
        } catch (UncheckedIOException e) {
            throw failure(Objects.requireNonNull(e.getCause()));
        }
    }
}
