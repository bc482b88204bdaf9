package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/**
 * A private temporary file in which to collect more lines than memory holds, before they are
 * {@linkplain TextFile#write(Stream, Destination) written} to a real file. Closing deletes it.
 */
public final class ScratchFile implements Closeable {
    private static final ReadOptions AS_WRITTEN =
            ReadOptions.defaults().rule("lf,crlf").charset(UTF_8).binaryAsText();

    private final Path path;
    private final Writer writer;

    private ScratchFile(Path path) throws IOException {
        this.path = path;
        this.writer = Files.newBufferedWriter(path, UTF_8, StandardOpenOption.APPEND);
    }

    /** Makes an empty one in the system's temporary folder. */
    public static ScratchFile create() throws IOException {
        return new ScratchFile(Files.createTempFile("recsep-", ".txt"));
    }

    /** Returns the path, for code that writes files by itself: in UTF-8, with LF or CRLF. */
    public Path path() {
        return path;
    }

    /** Adds a line. An ending that was left on it is not doubled. */
    public void add(String line) throws IOException {
        writer.write(line);
        if (!line.endsWith("\n")) {
            writer.write('\n');
        }
    }

    /** Reads the lines back, lazily. The stream must be closed. */
    public Stream<String> lines() throws IOException {
        writer.flush();
        return TextFile.of(path, AS_WRITTEN).lines();
    }

    @Override
    public void close() throws IOException {
        try {
            writer.close();
        } finally {
            Files.deleteIfExists(path);
        }
    }
}
