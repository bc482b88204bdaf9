package io.recsep.internal.content;

import io.recsep.internal.io.GzipInput;
import java.io.InputStream;

/** How a file's content is stored. It is detected from the first bytes, never from the name. */
public enum Compression {
    NONE,
    GZIP;

    /** How many bytes {@link #detect} needs. */
    public static final int HEAD_BYTES = 2;

    public static Compression detect(byte[] head) {
        return GzipInput.isGzip(head) ? GZIP : NONE;
    }

    /** Returns the content of the stored bytes. Reading fails once it has expanded by more than {@code maxRatio}. */
    public InputStream expand(InputStream stored, int maxRatio) {
        return this == GZIP ? new GzipInput(stored, maxRatio) : stored;
    }
}
