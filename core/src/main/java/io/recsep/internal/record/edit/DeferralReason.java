package io.recsep.internal.record.edit;

import io.recsep.internal.edit.EditFailedException;

/** Why an edit is deferred to the sink, and how a user can avoid that. */
public enum DeferralReason {
    EARLIER_EDIT("an earlier edit of the record waits", "follow that one's warning"),
    RANGE("a range needs memory", "choose the lines with find"),
    OPEN_RANGE("the range never ends, so the sink will reject the file", "check that until matches"),
    LIMIT("a limit needs memory", "set limit=0"),
    PART(
            "the record is only a part of its line",
            "raise the source's max.record.bytes, or for a log that is written slowly follow.tail.timeout.ms"),
    NUMBER(
            "the line's number is not known",
            "put this transform before those that add or drop lines, with no predicate"),
    ENDING("the line has no ending, and that of the line before is not known", "end the file's last line"),
    EMPTY_FILE("the file has no line to carry the new ones", "leave end.marker at its default"),
    CHARSET("a value of bytes cannot hold text that the file's charset lacks", "set value.format=string"),
    SIZE("the record would outgrow a message", "set record.mode=line, or insert less"),
    UNWRITABLE("the edited record would pass 16 MiB, or has bytes that are no text", "check the source's file.charset");

    public final String cause;
    public final String advice;

    DeferralReason(String cause, String advice) {
        this.cause = cause;
        this.advice = advice;
    }

    /** The failure for a record that lacks this header, without which the sink cannot make a deferred edit. */
    EditFailedException cannotDefer(String header) {
        String remedy = this == NUMBER ? RANGE.advice : advice;
        return new EditFailedException(
                "only recsep's sink could make this edit (%s), and the record lacks header %s; %s"
                        .formatted(cause, header, remedy));
    }
}
