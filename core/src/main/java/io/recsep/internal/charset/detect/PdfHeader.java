package io.recsep.internal.charset.detect;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells a PDF from text that mentions or quotes one. Readers accept anything before the header, such as a web script's
 * warning, if the header starts in the first 1024 bytes.
 */
final class PdfHeader {
    private static final int LAST_START = 1024;
    private static final String END = "%%EOF";

    private PdfHeader() {}

    /**
     * Takes the head decoded as ISO-8859-1.
     *
     * @param paddingEnd the index after any leading BOMs and blanks
     * @param full whether the file may go on after the head
     */
    static boolean isIn(String head, int paddingEnd, boolean full) {
        if (head.startsWith("%PDF-1.") || head.startsWith("%PDF-2.")) {
            return true;
        }
        int last = Math.max(LAST_START, paddingEnd);
        for (int at = head.indexOf("%PDF-"); at >= 0 && at <= last; at = head.indexOf("%PDF-", at + 1)) {
            Matcher header = Patterns.HEADER.matcher(head).region(at, head.length());
            if (header.lookingAt() && (at == paddingEnd || hasBody(head, header.end(), full))) {
                return true;
            }
        }
        return false;
    }

    /** Source code may quote a whole small PDF, but then it has no binary comment, and it goes on after the PDF. */
    private static boolean hasBody(String head, int from, boolean full) {
        Matcher body = Patterns.FIRST_OBJECT.matcher(head).region(from, head.length());
        if (!body.lookingAt()) {
            return false;
        }
        int end = head.lastIndexOf(END);
        return body.group().chars().anyMatch(c -> c >= 0x80)
                || (end < from
                        ? full
                        : Patterns.AFTER_END
                                .matcher(head)
                                .region(end + END.length(), head.length())
                                .lookingAt());
    }

    /** Compiled only for a file that mentions PDF. */
    private static final class Patterns {
        static final Pattern HEADER = Pattern.compile("%PDF-[12]\\.\\d[ \\t]*+(?=[\\r\\n%]|\\d+ \\d+ obj|\\z)");
        static final Pattern FIRST_OBJECT = Pattern.compile("(?:\\s*+%[^\\r\\n]*+){0,8}\\s*+\\d++\\s++\\d++\\s++obj");
        /** Nothing, or the further objects of a linearized or updated PDF. */
        static final Pattern AFTER_END = Pattern.compile("[\\s\\x00]*+(?:\\z|%|xref|\\d++\\s++\\d++\\s++obj)");
    }
}
