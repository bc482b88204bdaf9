package io.recsep.internal.edit;

import io.recsep.internal.text.UnwritableTextException;

/** An edit that cannot be made to this text. Trying again cannot help. */
public final class EditFailedException extends UnwritableTextException {
    public EditFailedException(String message) {
        super(message);
    }
}
