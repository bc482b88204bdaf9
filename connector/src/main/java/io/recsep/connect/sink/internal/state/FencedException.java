package io.recsep.connect.sink.internal.state;

import java.io.IOException;

/** Another task has taken the partition's files. */
public final class FencedException extends IOException {
    FencedException() {
        super("another task has taken over this partition's work folder");
    }
}
