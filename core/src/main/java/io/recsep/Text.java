package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.ReadSettings;
import io.recsep.internal.content.StreamInput;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Text to read, survey or edit: a {@link TextFile}, or a stream. Reading and surveying see the text inside gzip, while
 * edits treat gzip as binary. Bytes that are invalid in the charset are no failure: they are read as U+FFFD.
 *
 * <p>Every {@link IOException} from these methods is a {@link TextException}. They throw it if the input is missing, a
 * folder or unreadable, and if gzip data is damaged or expands past 256 MiB at more than 250 to 1.
 *
 * <p>Reading never changes a file, and a method that fails has closed what it opened. A {@link TextFile} can be used
 * again. A stream serves one operation, even one that fails, and a second throws {@link IllegalStateException}.
 */
public abstract sealed class Text permits TextFile, Text.OfStream {
    final ReadSettings settings;

    Text(ReadOptions options) {
        this.settings = options.settings;
    }

    /**
     * Returns the text in a stream, which is not read yet and is never closed. Memory is bounded: if the charset
     * matters and only later bytes reveal it, the bytes until then are kept in a temporary file.
     *
     * @param name what messages call it, such as "standard input"
     */
    public static Text of(InputStream in, String name, ReadOptions options) {
        return new OfStream(in, name, options);
    }

    /** Reads all of {@link #lines} into a list that may be changed. Every failure is a {@link TextException}. */
    public List<String> readLines() throws IOException {
        try (Stream<String> lines = lines()) {
            return lines.collect(Collectors.toCollection(ArrayList::new));
        } catch (UncheckedIOException e) {
            throw failure(Objects.requireNonNull(e.getCause()));
        }
    }

    /**
     * Reads lines lazily, without their endings. An unterminated last line counts, and an empty text has no lines. A
     * missing or binary file fails at once. A later failure, such as a line over 1,000 MiB, comes from the stream as an
     * {@link UncheckedIOException} around a {@link TextException}. The stream must be closed in any case.
     */
    public final Stream<String> lines() throws IOException {
        return stream(Piece::decode);
    }

    /** Like {@link #lines}, but each line has its ending. */
    public final Stream<Line> linesWithEndings() throws IOException {
        return stream(Line::read);
    }

    /**
     * Reads the text with the platform's ending on every terminated line, and without a BOM. Lines may have any length.
     * A missing or binary file fails at once. A read returns -1 at the end, and throws {@link TextException} on a
     * failure, as does every later read. The reader must be closed in any case.
     */
    public final Reader reader() throws IOException {
        return new PlatformEndingReader(cursor(true), this);
    }

    /** Reads the text to its end and describes it. A binary file is no failure: the survey says that it is binary. */
    public final Survey survey() throws IOException {
        return survey(settings);
    }

    /** Returns the commonest ending, or the platform's if there is none. */
    public final Separator separator() throws IOException {
        return survey().separator();
    }

    /** Counts lines, an unterminated last one included. A binary file has none. */
    public final long countLines() throws IOException {
        return survey().lines();
    }

    /**
     * Counts a separator, whatever the rule. LF, CRLF, CR and CRCRLF are counted as styles of line break, so a CRLF is
     * neither an LF nor a CR. Any other is counted wherever it occurs outside quotes. A binary file has none.
     *
     * @throws IllegalArgumentException for {@link Separator#NONE}, or a separator that holds the quote character
     */
    public final long count(Separator separator) throws IOException {
        if (separator.isNone()) {
            throw new IllegalArgumentException(
                    "none cannot be counted; survey().finalEnding() tells of a missing ending");
        }
        boolean style = separator.type() != Separator.Type.UNKNOWN || separator.equals(Separator.CRCRLF);
        SeparatorRule rule = style ? SeparatorRule.AUTO : SeparatorRule.of(List.of(separator));
        rule = rule.withOptionsOf(settings.rule());
        return survey(settings.withRule(style ? rule : rule.withRecordStart("")))
                .endings()
                .getOrDefault(separator, 0L);
    }

    /**
     * Applies an edit as one transaction. {@link Edit} says when that fails, and {@link Destination} what a failure
     * leaves. A binary file is not edited, which the result reports; a copy or a stream gets its bytes as they are. An
     * input stream that starts as text and only later turns out to be binary can fail instead.
     */
    public EditResult apply(Edit edit, Destination destination) throws IOException {
        try (Input input = open()) {
            return EditPass.run(edit, input, settings, destination.target);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Returns the path or name that messages use. */
    @Override
    public abstract String toString();

    abstract Input open() throws IOException;

    final TextException failure(IOException cause) {
        return TextException.of(this, cause);
    }

    final LineCursor cursor(boolean gunzip) throws IOException {
        try {
            return new LineCursor(open(), settings, gunzip);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Survey survey(ReadSettings readSettings) throws IOException {
        try (Input input = open();
                InspectedInput content = new InspectedInput(input, readSettings, InspectedInput.Need.ENDINGS, true)) {
            if (content.isBinary()) {
                long size = input instanceof FileInput file && !content.isCompressed()
                        ? file.size()
                        : content.bytes().transferTo(OutputStream.nullOutputStream());
                return describe(content, 0, size, Map.of(), Separator.NONE);
            }
            LineScanner scanner = content.scan();
            EndingCounts endings = new EndingCounts();
            Separator last = Separator.NONE;
            long lines = 0;
            boolean startsLine = true;
            while (scanner.next(InspectedInput.PIECE_BYTES)) {
                content.inspect(scanner, lines + 1);
                if (startsLine) {
                    content.inspectStart(scanner, lines + 1);
                }
                startsLine = !scanner.continues();
                last = scanner.ending();
                endings.add(last, 1);
                lines += scanner.continues() ? 0 : 1;
            }
            return content.isBinary()
                    ? describe(content, 0, content.bytesRead(), Map.of(), Separator.NONE)
                    : describe(content, lines, content.bytesRead(), endings.toMap(), last);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static Survey describe(
            InspectedInput content, long lines, long bytes, Map<Separator, Long> endings, Separator finalEnding) {
        return new Survey(new Survey.Values(
                lines,
                bytes,
                endings,
                finalEnding,
                content.detection().charset(),
                content.detection().guessed(),
                content.detection().encoding().isMixed(),
                content.hasBom(),
                content.isBinary(),
                content.isCompressed(),
                content.isBinary() ? List.of() : content.warnings(true)));
    }

    private <T> Stream<T> stream(BiFunction<Piece, Encoding, T> decoder) throws IOException {
        LineCursor cursor = cursor(true);
        Encoding encoding = cursor.content.encoding();
        Spliterator<T> lines =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    @Override
                    public boolean tryAdvance(Consumer<? super T> action) {
                        try {
                            Piece line = cursor.nextLine();
                            if (line != null) {
                                action.accept(decoder.apply(line, encoding));
                            }
                            return line != null;
                        } catch (IOException e) {
                            throw new UncheckedIOException(failure(e));
                        }
                    }
                };
        return StreamSupport.stream(lines, false).onClose(() -> {
            try {
                cursor.close();
            } catch (IOException e) {
                throw new UncheckedIOException(failure(e));
            }
        });
    }

    static final class OfStream extends Text {
        private final InputStream in;
        private final String name;
        private final AtomicBoolean used = new AtomicBoolean();

        private OfStream(InputStream in, String name, ReadOptions options) {
            super(options);
            this.in = in;
            this.name = name;
        }

        @Override
        Input open() {
            if (used.getAndSet(true)) {
                throw new IllegalStateException(name + " is a stream, and has been read already");
            }
            return new StreamInput(in, false);
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
