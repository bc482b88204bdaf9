package io.recsep.internal.io;

import java.io.IOException;

/** A gzip file that is truncated, corrupt or expands too far. Reading it again cannot help. */
public final class BadArchiveException extends IOException {
    private final boolean overLimit;

    BadArchiveException(String message, boolean overLimit) {
        super(message);
        this.overLimit = overLimit;
    }

    /** Tells whether the data only expands too far, with no damage found. */
    public boolean isOverLimit() {
        return overLimit;
    }
}
