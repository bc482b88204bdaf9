package io.recsep.internal.lines;

import io.recsep.Separator;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link LineWriter} changes in a file: its endings, charset, BOM or final ending.
 *
 * @param separator replaces each ending; null keeps them
 * @param charset the charset to write; null keeps the bytes as they are
 */
public record Conversion(
        @Nullable Separator separator, @Nullable Charset charset, Presence bom, Presence finalEnding) {
    public static final Conversion NONE = new Conversion(null, null, Presence.ORIGINAL, Presence.ORIGINAL);

    /** Tells whether only the file's BOM and final ending may change. Removing a BOM also takes those of lines. */
    public boolean keepsLines() {
        return separator == null && charset == null && bom != Presence.REMOVE;
    }

    public enum Presence {
        ORIGINAL,
        ADD,
        REMOVE
    }
}
