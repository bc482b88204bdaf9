package io.recsep.internal.io;

import java.io.IOException;

/** A gzip file that is truncated, corrupt or expands too far. Reading it again cannot help. */
public final class BadArchiveException extends IOException {
    BadArchiveException(String message) {
        super(message);
    }
}
