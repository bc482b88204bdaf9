package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.RecordHeaders;

/** Is told when a transform or a predicate may not do what the user expects, so that it can warn or fail. */
public interface EditListener {
    /** The edit is about to be deferred to the sink. Throws to forbid that. */
    void onDeferral(DeferralReason reason, RecordHeaders record) throws EditFailedException;

    /** A predicate's result for this record may differ from that for the whole line. Throws to forbid that. */
    void onGuess(RecordHeaders record) throws EditFailedException;

    /** The edit may miss its line, and no sink can make up for that. Warns, or throws to forbid it. */
    void onPossibleMiss(EditWarning warning, RecordHeaders record) throws EditFailedException;

    void onWarning(EditWarning warning, RecordHeaders record);
}
