package io.recsep.internal.charset.detect;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's charset.
 *
 * @param declared the charset that the file is in, or null to detect it
 * @param candidates the only legacy charsets that a guess may name, the first winning a tie; empty for any
 * @param fallback for a file that fits no charset
 */
public record CharsetChoice(@Nullable Charset declared, List<Charset> candidates, Charset fallback) {
    public static final CharsetChoice AUTO = new CharsetChoice(null, List.of(), Charset.forName("windows-1252"));

    public CharsetChoice {
        candidates = List.copyOf(candidates);
    }

    public static CharsetChoice of(Charset declared) {
        return new CharsetChoice(declared, List.of(), AUTO.fallback);
    }
}
