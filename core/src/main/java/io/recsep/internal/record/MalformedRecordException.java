package io.recsep.internal.record;

/** Thrown for a record that breaks the record format. The message never includes its value. */
public final class MalformedRecordException extends RuntimeException {
    public MalformedRecordException(String message) {
        super(message);
    }
}
