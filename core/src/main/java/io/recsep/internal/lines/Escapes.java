package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;

/**
 * Tells whether a character is escaped, which it is after an odd number of escape characters. It looks back from a
 * separator or a quote that was found, so text with neither costs nothing.
 */
final class Escapes {
    private final ListFinder escape;
    private final ListFinder crlf;
    private final ListFinder passedOver;
    private final int width;
    private final int unit;

    /** The stream position before which nothing is looked at. */
    private long floor;

    private boolean escapedAtFloor;

    /**
     * @param escape the escape character; empty for none
     * @param crlfIsOne whether an escape before CRLF covers the LF too
     * @param passedOver characters of one code unit that do not count, such as the line breaks in wrapped EDI
     */
    Escapes(String escape, boolean crlfIsOne, List<Separator> passedOver, Encoding encoding) {
        this.escape = new ListFinder(escape.isEmpty() ? List.of() : List.of(Separator.of(escape)), encoding);
        this.crlf = new ListFinder(crlfIsOne ? List.of(Separator.CRLF) : List.of(), encoding);
        this.passedOver = new ListFinder(passedOver, encoding);
        this.width = this.escape.longest();
        this.unit = encoding.unit();
    }

    /** Starts at a stream position, with the scanner's state there. */
    void begin(long position, long state) {
        floor = position;
        escapedAtFloor = (state & StateBits.ESCAPED) != 0;
    }

    long stateAt(ScanWindow window, int index) {
        return covers(window, index) ? StateBits.ESCAPED : 0;
    }

    /** Tells whether the character that starts at this index is data. */
    boolean covers(ScanWindow window, int at) {
        int first = (int) (floor - window.base);
        if (width == 0 || at < first) {
            return false;
        }
        boolean insideCrlf = at - unit >= first && crlf.matchAt(window, at - unit) > 0;
        return followsOddRun(window, first, insideCrlf ? at - unit : at);
    }

    private boolean followsOddRun(ScanWindow window, int first, int at) {
        boolean odd = false;
        int start = at;
        int earliest = -1;
        while (start > first) {
            if (start - width >= first && escape.matchAt(window, start - width) > 0) {
                // A byte of a longer character may look like an escape, as 0x5C does in Shift_JIS. Such a byte can only
                // be at the run's start, unless all of the run is out of step, so two checks are enough.
                if (earliest < 0 && !window.startsCharacter(start - width)) {
                    return false;
                }
                start -= width;
                earliest = start;
                odd = !odd;
            } else if (passedOver.matchAt(window, start - unit) > 0) {
                start -= unit;
            } else {
                break;
            }
        }
        if (earliest >= 0 && !window.startsCharacter(earliest)) {
            return !odd;
        }
        return odd ^ (start == first && escapedAtFloor);
    }
}
