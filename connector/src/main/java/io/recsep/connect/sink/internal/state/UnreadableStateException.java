package io.recsep.connect.sink.internal.state;

import java.io.IOException;

/** Something in the work folder is damaged, or was written by a newer recsep. Trying again cannot help. */
public final class UnreadableStateException extends IOException {
    public UnreadableStateException(String message) {
        super(message);
    }
}
