package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/**
 * A private temporary file in which to collect more lines than memory holds, before they are {@linkplain
 * TextFile#write(Stream, Destination) written} to a real file. It is for one thread. After a failure to write the file,
 * its content is undefined: close it.
 */
public final class ScratchFile implements Closeable {
    private static final ReadOptions AS_WRITTEN =
            ReadOptions.defaults().rule("lf,crlf").charset(UTF_8).binaryAsText();

    // A line can hold line breaks, as a quoted cell does. They are stored as bytes that UTF-8 never uses.
    private static final byte INNER_LF = (byte) 0xf8;
    private static final byte INNER_CR = (byte) 0xf9;

    private final Path path;
    private final OutputStream out;
    private boolean closed;

    private ScratchFile(Path path) throws IOException {
        this.path = path;
        this.out = new BufferedOutputStream(Files.newOutputStream(path, StandardOpenOption.APPEND));
    }

    /** Makes an empty scratch file in the system's temporary folder. */
    public static ScratchFile create() throws IOException {
        return new ScratchFile(Files.createTempFile("recsep-", ".txt"));
    }

    /** Returns the path, for code that writes files by itself: in UTF-8, with LF or CRLF. */
    public Path path() {
        return path;
    }

    /**
     * Adds a line, which {@link #lines} gives back with any line breaks in it. Throws once the file is closed. Half a
     * surrogate pair throws {@link IOException}, adds nothing and leaves the file usable.
     */
    public void add(String line) throws IOException {
        requireOpen();
        byte[] bytes = Encoding.utf8().encode(line);
        if (line.startsWith("\ufeff")) {
            out.flush();
            if (Files.size(path) == 0) {
                out.write(Encoding.utf8().bom()); // or else reading would take the line's own U+FEFF for a BOM
            }
        }
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = bytes[at] == '\n' ? INNER_LF : bytes[at] == '\r' ? INNER_CR : bytes[at];
        }
        out.write(bytes);
        out.write('\n');
    }

    /** Reads the lines back, as {@link Text#lines} does. More can be added later. Throws once the file is closed. */
    public Stream<String> lines() throws IOException {
        requireOpen();
        out.flush();
        return TextFile.of(path, AS_WRITTEN).linesWithEndings().map(ScratchFile::withInnerBreaks);
    }

    /** Deletes the file, even if flushing it fails. Closing it again does nothing. */
    @Override
    public void close() throws IOException {
        closed = true;
        try {
            out.close();
        } finally {
            Files.deleteIfExists(path);
        }
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("the scratch file is closed");
        }
    }

    private static String withInnerBreaks(Line line) {
        if (!line.hasOriginalBytes()) {
            return line.text();
        }
        try {
            byte[] bytes = line.encode(Encoding.utf8()).copy().bytes;
            for (int at = 0; at < bytes.length; at++) {
                bytes[at] = bytes[at] == INNER_LF ? (byte) '\n' : bytes[at] == INNER_CR ? (byte) '\r' : bytes[at];
            }
            return new String(bytes, UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
