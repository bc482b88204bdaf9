package io.recsep.internal.record;

/** A record that is not in the record format. The message never holds the record's value. */
public final class MalformedRecordException extends RuntimeException {
    public MalformedRecordException(String message) {
        super(message);
    }
}
