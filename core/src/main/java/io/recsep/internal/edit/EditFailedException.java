package io.recsep.internal.edit;

import io.recsep.internal.charset.UnwritableTextException;

/** An edit that cannot be made to this text. Trying again cannot help. */
public final class EditFailedException extends UnwritableTextException {
    private final boolean runaway;

    public EditFailedException(String message) {
        this(message, false);
    }

    /** For an edited line that cannot be written in the file's charset. */
    EditFailedException(long line, UnwritableTextException cause) {
        super("line " + line + ": " + cause.getMessage(), cause.lacksCharacter());
        this.runaway = false;
    }

    EditFailedException(String message, boolean runaway) {
        super(message);
        this.runaway = runaway;
    }

    /** Tells whether a regex was stopped because it backtracked too much or overflowed the stack. */
    public boolean isRunaway() {
        return runaway;
    }
}
