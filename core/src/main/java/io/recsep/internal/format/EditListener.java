package io.recsep.internal.format;

import io.recsep.internal.edit.EditFailedException;

/** Hears what a transform or a predicate must not pass over in silence. */
public interface EditListener {
    /** The edit is about to be left to the sink. Throws to forbid that. */
    void waits(Wait reason, Tags record) throws EditFailedException;

    /** A predicate's answer for this record may not be its line's. Throws to forbid that. */
    void guesses(Tags record) throws EditFailedException;

    /** The edit may miss its line, and no sink can make up for that. Warns, or throws to forbid it. */
    void mayMiss(Caution caution, Tags record) throws EditFailedException;

    void caution(Caution caution, Tags record);
}
