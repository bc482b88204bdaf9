package io.recsep.internal.charset.detect;

import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of detection: a file's charset and BOM, and whether it is binary.
 *
 * @param charset the charset to read the file in, even a binary one that is read as text. It always has a fixed byte
 *     order and writes no BOM of its own.
 * @param bomLength the number of leading bytes that are a byte order mark
 */
public record Detection(Charset charset, int bomLength, boolean binary, Basis basis) {
    /** How the charset was chosen. */
    public enum Basis {
        DECLARED,
        BOM,
        /** Nothing but ASCII was seen. The charset is UTF-8, which later bytes of a growing file may disprove. */
        ASCII,
        /** The bytes are well formed in a charset that is seldom matched by chance, such as UTF-8. */
        STRUCTURE,
        GUESS,
        /** Another charset fits about as well, or none fits and this is the fallback. */
        WEAK_GUESS
    }

    /** Text without a BOM, in a charset that was guessed with or without a clear lead. */
    static Detection guess(Charset charset, boolean clear) {
        return new Detection(charset, 0, false, clear ? Basis.GUESS : Basis.WEAK_GUESS);
    }

    /** The encoding to read the file in. */
    public Encoding encoding() {
        return Encoding.of(charset);
    }

    /** What the user must be told about the file. A weak guess is not among these; see {@link #basis}. */
    public List<Warning> doubts() {
        return List.of();
    }

    /** Why any conversion or edit would damage the file, or null if none would. */
    public @Nullable String unconvertible() {
        return null;
    }

    /** Why a change of charset would damage the file, although its endings may be changed; or null. */
    public @Nullable String charsetUnchangeable() {
        return null;
    }

    public boolean guessed() {
        return basis == Basis.GUESS || basis == Basis.WEAK_GUESS;
    }
}
