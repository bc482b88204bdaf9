package io.recsep.internal.text;

import java.io.IOException;
import java.nio.charset.Charset;

/** Text that cannot be written in the charset asked for without losing something. Trying again cannot help. */
public class UnwritableTextException extends IOException {
    public UnwritableTextException(String message) {
        super(message);
    }

    static UnwritableTextException lacking(Charset charset, int codePoint) {
        return new UnwritableTextException("%s has no character U+%04X".formatted(charset.name(), codePoint));
    }
}
