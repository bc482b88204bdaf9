package io.recsep.internal.content;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A file or a stream that can be previewed several times and then read once. Only {@link #close} closes it. */
public interface Input extends Closeable {
    /** Reads from the start, and leaves the bytes to be read again. */
    InputStream preview() throws IOException;

    /** Reads from the start. Only a {@link FileInput} can be read again after that. */
    InputStream read() throws IOException;
}
