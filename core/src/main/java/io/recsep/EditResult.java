package io.recsep;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an edit did, or in a dry run would do. It is immutable. An edit that fails has no result. */
public final class EditResult {
    private final boolean changed;
    private final boolean binary;
    private final long endingsChanged;
    private final long linesInserted;
    private final long linesDeleted;
    private final long replacements;
    private final List<Warning> warnings;

    EditResult(
            boolean changed,
            boolean binary,
            long endingsChanged,
            long linesInserted,
            long linesDeleted,
            long replacements,
            List<Warning> warnings) {
        this.changed = changed;
        this.binary = binary;
        this.endingsChanged = endingsChanged;
        this.linesInserted = linesInserted;
        this.linesDeleted = linesDeleted;
        this.replacements = replacements;
        this.warnings = List.copyOf(warnings);
    }

    /** Tells whether the new version differs from the old by any byte. */
    public boolean changed() {
        return changed;
    }

    /** Tells whether the file is binary, and so was left as it is or copied unchanged. */
    public boolean binary() {
        return binary;
    }

    /** Counts the endings that an {@link Edit} converted, added at the end or removed from the end. */
    public long endingsChanged() {
        return endingsChanged;
    }

    /** Counts the lines that were inserted. */
    public long linesInserted() {
        return linesInserted;
    }

    /** Counts the lines that were deleted. */
    public long linesDeleted() {
        return linesDeleted;
    }

    /** Counts the matches that were replaced, or the lines that a {@link LineEditor} gave other text. */
    public long replacements() {
        return replacements;
    }

    /** Returns the problems that did not stop the edit, as an unmodifiable list. */
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EditResult that && values().equals(that.values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    /** Returns a description for people, whose wording may change. */
    @Override
    public String toString() {
        return "changed=%s, binary=%s, endingsChanged=%s, linesInserted=%s, linesDeleted=%s, replacements=%s, warnings=%s"
                .formatted(values().toArray());
    }

    private List<Object> values() {
        return List.of(changed, binary, endingsChanged, linesInserted, linesDeleted, replacements, warnings);
    }
}
