package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.IOException;
import java.io.Writer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file's new text in the file's own charset, with its BOM, and with its commonest ending for each LF, CRLF or
 * CR. It is one transaction: no file changes before {@link #commit}, so the old text can be read meanwhile, and closing
 * without a commit rolls back. It holds little memory, however long a line is, and is for one thread.
 *
 * <p>The text ends in an ending only if a line break is written last. A break that the file's {@link ReadOptions} make
 * data, by a quote or an escape, is written as it is. U+FEFF at the start does not give a file a second BOM.
 *
 * <p>Text is buffered, so a character that the charset lacks may fail a later call, at the latest the commit. The
 * {@link TextException} names the line. After any failure the writer has rolled back, and each later write, flush and
 * commit throws that failure again. So a {@link java.io.PrintWriter}, which hides errors, cannot cause a commit of half
 * a text. Give such a wrapper {@link #forWrapping}, not this writer.
 */
public final class TextFileWriter extends Writer {
    private final TextFile file;
    private final NewVersion version;
    private final BreakConverter converter;

    /** Why nothing more can be written, or null while the writer is open. */
    private @Nullable TextException refusal;

    private boolean committed;
    private int openViews;

    TextFileWriter(TextFile file, RewriteTarget target) throws IOException {
        this.file = file;
        version = new NewVersion(file, target);
        try {
            converter = new BreakConverter(version);
        } catch (IOException | RuntimeException e) {
            version.close();
            throw e;
        }
    }

    /** Returns the charset that is written, for a text that names its own, as XML does. */
    public Charset charset() {
        Encoding encoding = version.original.encoding();
        return encoding.isMixed() ? StandardCharsets.UTF_8 : encoding.charset();
    }

    /**
     * Returns a writer to this one, for a {@link java.io.BufferedWriter} or a library that closes what it is given.
     * Closing it only flushes. It must be closed before the commit, which proves that no wrapper still holds text.
     */
    public Writer forWrapping() {
        openViews++;
        return new WrappedWriter();
    }

    @Override
    public void write(char[] characters, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, characters.length);
        put(CharBuffer.wrap(characters), offset, length);
    }

    @Override
    public void write(String text, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, text.length());
        put(text, offset, length);
    }

    /** Encodes the buffered text, and passes it on to a {@link Destination#stream}. After a commit it does nothing. */
    @Override
    public void flush() throws IOException {
        if (!committed) {
            runOrRollBack(() -> {
                converter.flush();
                version.flush();
                return true;
            });
        }
    }

    /**
     * Publishes the new version, and closes the writer. {@link Destination} says what a failure leaves.
     *
     * @return whether anything changed, and any warnings; the counts are 0
     * @throws TextException also if an earlier call failed, or if the writer is closed
     * @throws IllegalStateException if a writer from {@link #forWrapping} is open; this one then stays open
     */
    public EditResult commit() throws IOException {
        if (refusal == null && openViews > 0) {
            throw new IllegalStateException("close the writer from forWrapping(), or its wrapper, before the commit");
        }
        EditResult result = runOrRollBack(() -> {
            converter.finish();
            return version.commit();
        });
        committed = true;
        end("the writer has committed, and takes no more text; flush a wrapper before the commit");
        return result;
    }

    /** Rolls back, unless the writer has committed. Closing it again does nothing. */
    @Override
    public void close() throws IOException {
        end("the writer was closed before its commit, and rolled back; give a wrapper that closes it forWrapping()");
    }

    private void put(CharSequence text, int offset, int length) throws IOException {
        if (length > 0 || !committed) {
            runOrRollBack(() -> {
                converter.write(text, offset, offset + length);
                return true;
            });
        }
    }

    private interface WriterAction<T> {
        T run() throws IOException;
    }

    private <T> T runOrRollBack(WriterAction<T> action) throws IOException {
        if (refusal != null) {
            throw refusal.again();
        }
        try {
            return action.run();
        } catch (IOException e) {
            TextException failure = file.failure(e);
            rollBackAfter(failure, failure);
            throw failure;
        } catch (RuntimeException | Error e) {
            rollBackAfter(e, file.failure(new IOException("an earlier write failed, so the writer rolled back", e)));
            throw e;
        }
    }

    private void rollBackAfter(Throwable thrown, TextException fromNowOn) {
        refusal = fromNowOn;
        try {
            version.close();
        } catch (IOException alsoFailed) {
            thrown.addSuppressed(alsoFailed);
        }
    }

    private void end(String reason) throws IOException {
        if (refusal == null) {
            refusal = file.failure(new IOException(reason));
            try {
                version.close();
            } catch (IOException e) {
                throw file.failure(e);
            }
        }
    }

    private final class WrappedWriter extends Writer {
        private boolean closed;

        @Override
        public void write(char[] characters, int offset, int length) throws IOException {
            requireOpen();
            TextFileWriter.this.write(characters, offset, length);
        }

        @Override
        public void write(String text, int offset, int length) throws IOException {
            requireOpen();
            TextFileWriter.this.write(text, offset, length);
        }

        @Override
        public void flush() throws IOException {
            TextFileWriter.this.flush();
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                openViews--;
                if (refusal == null) {
                    flush();
                }
            }
        }

        /** The text is lost, and a wrapper may hide that. So it fails the whole transaction. */
        private void requireOpen() throws IOException {
            if (closed) {
                runOrRollBack(() -> {
                    throw new IOException("text was written to a closed writer from forWrapping()");
                });
            }
        }
    }
}
