package io.recsep.internal.charset;

import java.io.IOException;
import java.nio.charset.Charset;

/** Text that cannot be written in the charset asked for without losing something. Trying again cannot help. */
public class UnwritableTextException extends IOException {
    private final boolean lacksCharacter;

    public UnwritableTextException(String message) {
        this(message, false);
    }

    protected UnwritableTextException(String message, boolean lacksCharacter) {
        super(message);
        this.lacksCharacter = lacksCharacter;
    }

    /** True if the only problem is a character that the charset lacks, so that another charset could hold the text. */
    public boolean lacksCharacter() {
        return lacksCharacter;
    }

    public static UnwritableTextException undecodable(Encoding from, Encoding to) {
        String source = (from.isMixed() ? "UTF-8 or " : "") + from.charset().name();
        String target = to.charset().name();
        return new UnwritableTextException("it has bytes that are not " + source
                + (source.equals(target) ? "" : ", so it cannot become " + target));
    }

    /** The same failure, with more said after its message. */
    public final UnwritableTextException with(String more) {
        return new UnwritableTextException(getMessage() + more, lacksCharacter);
    }

    static UnwritableTextException missingCharacter(Charset charset, int codePoint) {
        return new UnwritableTextException("%s has no character U+%04X".formatted(charset.name(), codePoint), true);
    }
}
