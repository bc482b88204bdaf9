package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a family of charsets switches between character sets. A shift state is the index of the last escape sequence in
 * the family's list, plus {@link #SHIFTED_OUT} between the bytes SO and SI. States are stored, so keep the order.
 */
enum ShiftScheme {
    /** ASCII, the Roman set that has a yen sign, katakana, and three double-byte sets. */
    JAPANESE("(B", "(J", "(I", "$B", "$@", "$(D"),
    /** A file announces its double-byte set once, and nothing takes that back. */
    KOREAN("", "$)C"),
    /** Each line announces its own double-byte set. */
    CHINESE("", "$)A", "$)G", "$)E"),
    EBCDIC("");

    static final int STATES = 16;
    static final byte ESCAPE = 0x1b;
    static final byte SHIFT_OUT = 0x0e;
    static final byte SHIFT_IN = 0x0f;

    private static final int SHIFTED_OUT = 8;
    private static final int SET = SHIFTED_OUT - 1;

    @SuppressWarnings("ImmutableEnumChecker") // the arrays are never changed
    private final List<byte[]> escapes;

    ShiftScheme(String... escapes) {
        this.escapes = Stream.of(escapes)
                .map(tail -> (tail.isEmpty() ? "" : "\033" + tail).getBytes(US_ASCII))
                .toList();
    }

    /** The scheme of a multi-byte charset, or null if it has no shift states. */
    static @Nullable ShiftScheme of(Charset charset) {
        String name = charset.name();
        if (Encoding.isEbcdic(charset)) {
            return EBCDIC;
        } else if (!name.matches("(?i).*(2022|5022[01]).*")) {
            return null;
        }
        return name.contains("KR") ? KOREAN : name.contains("CN") ? CHINESE : JAPANESE;
    }

    int after(byte[] bytes, int from, int to, int before) {
        int state = before;
        for (int at = from; at < to; at++) {
            if (bytes[at] == SHIFT_OUT) {
                state |= SHIFTED_OUT;
            } else if (bytes[at] == SHIFT_IN || (bytes[at] == '\n' && this == KOREAN)) {
                state &= SET;
            } else if (bytes[at] == '\n' && this == CHINESE) {
                state = 0;
            } else if (bytes[at] == ESCAPE) {
                int set = setAt(bytes, at, to);
                state = set < 0 ? state : this == JAPANESE ? set : set | (state & SHIFTED_OUT);
            }
        }
        return state;
    }

    /** The length of the shift sequence at this index, or 0 if there is none. */
    int sequenceLength(byte[] bytes, int at, int to) {
        if (at < to && (bytes[at] == SHIFT_OUT || bytes[at] == SHIFT_IN)) {
            return 1;
        }
        int set = at < to && bytes[at] == ESCAPE ? setAt(bytes, at, to) : -1;
        return set < 0 ? 0 : escapes.get(set).length;
    }

    /** The bytes that lead from one state to another. */
    byte[] sequence(int from, int to) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        boolean changesSet = (from & SET) != (to & SET);
        if (from != to && from >= SHIFTED_OUT) {
            bytes.write(SHIFT_IN);
        }
        if (changesSet) {
            bytes.writeBytes(escapes.get(to & SET));
        }
        if (from != to && to >= SHIFTED_OUT) {
            bytes.write(SHIFT_OUT);
        }
        return bytes.toByteArray();
    }

    /** Tells whether the file has announced its double-byte set, so that doing so again would be wrong. */
    boolean hasAnnounced(int state) {
        return this == KOREAN && (state & SET) != 0;
    }

    /** Tells whether bytes in this state look like ASCII, or like single-byte EBCDIC, and are something else. */
    boolean isRun(int state) {
        return state >= SHIFTED_OUT || (this == JAPANESE && state >= 2);
    }

    int bytesPerCharacter(int state) {
        return (this == JAPANESE ? state >= 3 && state < SHIFTED_OUT : state >= SHIFTED_OUT) ? 2 : 1;
    }

    private int setAt(byte[] bytes, int at, int to) {
        for (int set = 0; set < escapes.size(); set++) {
            byte[] escape = escapes.get(set);
            int end = at + escape.length;
            if (end > at && end <= to && Arrays.equals(bytes, at, end, escape, 0, escape.length)) {
                return set;
            }
        }
        return -1;
    }
}
