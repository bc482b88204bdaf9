package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.RecordHeaders;

/** Hears what a transform or a predicate must not pass over in silence. */
public interface EditListener {
    /** The edit is about to be left to the sink. Throws to forbid that. */
    void waits(DeferralReason reason, RecordHeaders record) throws EditFailedException;

    /** A predicate's answer for this record may not be its line's. Throws to forbid that. */
    void guesses(RecordHeaders record) throws EditFailedException;

    /** The edit may miss its line, and no sink can make up for that. Warns, or throws to forbid it. */
    void mayMiss(EditWarning warning, RecordHeaders record) throws EditFailedException;

    void caution(EditWarning warning, RecordHeaders record);
}
