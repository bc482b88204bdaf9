package io.recsep;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an edit did, or in a dry run would do. It is immutable. An edit that fails has no result. */
public final class EditResult {
    /** A result is not itself a record, because a public record's constructor would be API. */
    record Totals(
            boolean changed,
            boolean binary,
            boolean skippedMixed,
            long endingsChanged,
            long linesInserted,
            long linesDeleted,
            long replacements,
            List<Warning> warnings) {
        Totals {
            warnings = List.copyOf(warnings);
        }
    }

    private final Totals values;

    EditResult(Totals values) {
        this.values = values;
    }

    /** Tells whether the new version differs from the old by any byte. */
    public boolean changed() {
        return values.changed();
    }

    /** Tells whether the file is binary, and so was left as it is or copied unchanged. */
    public boolean binary() {
        return values.binary();
    }

    /** Tells whether {@link Edit#unlessMixed} left the text as it is, or had it copied unchanged. */
    public boolean skippedMixed() {
        return values.skippedMixed();
    }

    /** Counts the endings that an {@link Edit} converted, added at the end or removed from the end. */
    public long endingsChanged() {
        return values.endingsChanged();
    }

    /** Counts the lines that were inserted. */
    public long linesInserted() {
        return values.linesInserted();
    }

    /** Counts the lines that were deleted. */
    public long linesDeleted() {
        return values.linesDeleted();
    }

    /** Counts the matches that were replaced, or the lines that a {@link LineEditor} gave other text. */
    public long replacements() {
        return values.replacements();
    }

    /** Returns the problems that did not stop the edit, as an unmodifiable list. */
    public List<Warning> warnings() {
        return values.warnings();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EditResult that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** Returns a description for people, whose wording may change. */
    @Override
    public String toString() {
        return "changed=" + changed() + ", binary=" + binary() + ", skippedMixed=" + skippedMixed()
                + ", endingsChanged=" + endingsChanged()
                + ", linesInserted=" + linesInserted() + ", linesDeleted=" + linesDeleted()
                + ", replacements=" + replacements() + ", warnings=" + warnings();
    }
}
