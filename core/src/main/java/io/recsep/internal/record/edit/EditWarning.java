package io.recsep.internal.record.edit;

/** The warnings of transforms and predicates, for results that may not be what the user meant. */
public enum EditWarning {
    RESIZED("a new or changed line does not have the fixed length, which shifts the lines after it unless they are"
            + " given endings"),
    BYTES_LOST("the edit brings text that the file's charset lacks, so bytes of the record that were no text in that"
            + " charset are not kept. Check the source's file.charset"),
    START_UNSEEN("the first record that it sees of this file is not the file's first, as is usual after a restart. If a"
            + " transform or a predicate held that one back, recsep's sink writes the lines before line 1, and other"
            + " consumers get none. For them, remove lines by a DropLines after this transform, whose find keeps the"
            + " inserted ones"),
    NUMBERS_UNSURE("it goes by the file's own line numbers, since its task has not had all earlier lines, as is usual"
            + " after a restart. That is right unless it follows or has followed a transform that adds or drops"
            + " lines. Put the one with line numbers first, with no predicate, or choose the lines with find"),
    NUMBERS_UNKNOWN("it follows a transform that adds or drops lines under a predicate, so its line numbers are not"
            + " known, and the edit may not be made. Put the one with line numbers first"),
    START_PASSED_OVER("follow.start=end has passed over the start of this log, so its line numbers are not known, and"
            + " the edit is not made until the next rotation. Choose the lines with find"),
    NOT_TEXT("a value of bytes has a NUL, so it is not taken for lines of UTF-8: its endings stay as they are, and a"
            + " regex may miss its text. If it is text, have the converter decode it"),
    BINARY("the file is binary, so nothing in it is replaced. If it is text, set the source's on.binary=text"),
    MISREAD("not all of the file could be read rightly, so the edit may miss its text or damage it. The source's log"
            + " names the place"),
    LONE_CR("the file has a lone CR among other endings, which may be data but is converted as an ending."
            + " recsep=lf,crlf on the source keeps it"),
    LINES_DISAGREE("it must give one answer for several lines that disagree, and goes by any that has the match or the"
            + " ending. Use record.mode=line and put it before transforms that add lines; DropLines chooses single"
            + " lines anywhere"),
    PARTS_DISAGREE("the line came in parts, and its earlier parts got another answer than the whole line has. recsep's"
            + " sink makes up for that or says that it cannot; others see the parts treated differently. DropLines"
            + " chooses whole lines of any length"),
    GUESSED("it cannot see the whole line as it is, since the line came in parts or an edit of it waits, so recsep's"
            + " sink does not trust the answer. Use the transform's own find in place of the predicate");

    public final String text;

    EditWarning(String text) {
        this.text = text;
    }
}
