package io.recsep;

import java.util.List;

/**
 * What an edit did, or in a dry run would do.
 *
 * @param changed whether the new version differs from the old by any byte
 * @param binary whether the file is binary, and so was left as it is or copied unchanged
 * @param endingsChanged the endings that were converted, and a final one that was added or removed
 */
public record EditResult(
        boolean changed,
        boolean binary,
        long endingsChanged,
        long linesInserted,
        long linesDeleted,
        long replacements,
        List<Warning> warnings) {
    /** Copies the list. */
    public EditResult {
        warnings = List.copyOf(warnings);
    }
}
