package io.recsep.internal.edit;

import io.recsep.internal.charset.UnwritableTextException;

/** An edit that cannot be made to this text. Trying again cannot help. */
public final class EditFailedException extends UnwritableTextException {
    private final boolean runaway;

    public EditFailedException(String message) {
        this(message, false);
    }

    /** The edited line cannot be written. */
    EditFailedException(long line, UnwritableTextException cause) {
        super("line " + line + ": " + cause.getMessage(), cause.lacksCharacter());
        this.runaway = false;
    }

    EditFailedException(String message, boolean runaway) {
        super(message);
        this.runaway = runaway;
    }

    /** Tells whether a regex was stopped for the time or the stack that it took. */
    public boolean isRunaway() {
        return runaway;
    }
}
