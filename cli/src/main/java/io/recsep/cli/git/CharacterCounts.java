package io.recsep.cli.git;

import io.recsep.Separator;
import java.io.IOException;
import java.io.Reader;

/** The counts by which git tells text from binary. Git takes all of a file into account, and JGit only its start. */
final class CharacterCounts {
    private static final char DELETE = 0x7f;
    private static final char DOS_END_OF_FILE = 0x1a;
    private static final int PRINTABLE_PER_CONTROL = 128;

    private long printable;
    private long controls;
    private boolean nul;
    private boolean loneCr;
    private boolean loneLf;
    private boolean crlf;
    private boolean crCrLf;

    void read(Reader in, boolean stopAtNul) throws IOException {
        char[] buffer = new char[16 * 1024];
        char last = ' ';
        char beforeLast = ' ';
        for (int count = in.read(buffer); count >= 0 && !(nul && stopAtNul); count = in.read(buffer)) {
            for (int at = 0; at < count; at++) {
                char next = buffer[at];
                loneCr |= last == '\r' && next != '\n';
                if (next == '\n') {
                    loneLf |= last != '\r';
                    crlf |= last == '\r';
                    crCrLf |= last == '\r' && beforeLast == '\r';
                } else if (next >= ' ' ? next != DELETE : "\b\t\033\f".indexOf(next) >= 0) {
                    printable++;
                } else if (next != '\r') {
                    nul |= next == 0;
                    controls++;
                }
                beforeLast = last;
                last = next;
            }
        }
        loneCr |= last == '\r';
        controls -= last == DOS_END_OF_FILE ? 1 : 0;
    }

    boolean looksBinary() {
        return nul || loneCr || printable / PRINTABLE_PER_CONTROL < controls;
    }

    boolean hasOtherThan(Separator ending) {
        return ending.equals(Separator.CRLF) ? loneLf || crCrLf : crlf;
    }
}
