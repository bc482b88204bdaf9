package io.recsep.internal.charset.detect;

import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of detection: a file's charset and BOM, whether it is binary, and what makes a conversion unsafe.
 *
 * @param charset the charset to read the file in, even a binary one that is read as text. It always has a fixed byte
 *     order and writes no BOM of its own. For a mixed file it is the legacy charset.
 * @param bomLength the number of leading bytes that are a byte order mark, which in a mixed file is UTF-8's
 * @param mixed whether some lines are UTF-8 and the others are in {@code charset}
 */
public record Detection(
        Charset charset, int bomLength, boolean binary, Basis basis, boolean mixed, List<Finding> findings) {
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

    public Detection {
        findings = List.copyOf(findings);
    }

    /** A file in one charset, with nothing to warn of. */
    public Detection(Charset charset, int bomLength, boolean binary, Basis basis) {
        this(charset, bomLength, binary, basis, false, List.of());
    }

    /** Text without a BOM, in a charset that was guessed with or without a clear lead. */
    static Detection guess(Charset charset, boolean clear) {
        return new Detection(charset, 0, false, clear ? Basis.GUESS : Basis.WEAK_GUESS);
    }

    /** The encoding to read the file in. */
    public Encoding encoding() {
        return mixed ? Encoding.mixed(charset) : Encoding.of(charset);
    }

    /** What the user must be told about the file. A weak guess is not among these; see {@link #basis}. */
    public List<Warning> doubts() {
        return findings.stream().map(Finding::warning).toList();
    }

    /** Why any conversion or edit would damage the file, or null if none would. */
    public @Nullable String unconvertible() {
        return reasonAgainst(Finding.Unsafe.ANY_CHANGE);
    }

    /** Why a change of charset would damage the file, or null. Its endings may still be safe to change. */
    public @Nullable String charsetUnchangeable() {
        String reason = unconvertible();
        return reason != null ? reason : reasonAgainst(Finding.Unsafe.CHARSET_CHANGE);
    }

    public boolean guessed() {
        return basis == Basis.GUESS || basis == Basis.WEAK_GUESS;
    }

    Detection with(List<Finding> more) {
        List<Finding> all = new ArrayList<>(findings);
        all.addAll(more);
        return new Detection(charset, bomLength, binary, basis, mixed, all);
    }

    private @Nullable String reasonAgainst(Finding.Unsafe change) {
        for (Finding finding : findings) {
            if (finding.unsafe() == change) {
                return finding.warning().message();
            }
        }
        return null;
    }
}
