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

    private static final byte SHIFT_OUT = 0x0e;
    private static final byte SHIFT_IN = 0x0f;
    private static final int SHIFTED_OUT = 8;
    private static final int SET = SHIFTED_OUT - 1;
    private static final int CNS_SET = 2;
    private static final int ROMAN_SET = 1;
    private static final int FIRST_KANJI_SET = 3;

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

    /** Tells whether {@code ESC [} is at this index. It starts a terminal's code, such as a colour, and is text. */
    boolean isTerminalCode(byte[] bytes, int at, int to) {
        return this != EBCDIC && bytes[at] == ESCAPE && at + 1 < to && bytes[at + 1] == '[';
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

    /** The bytes that put a new JDK decoder into this state. It would take Chinese without a designator for GB2312. */
    byte[] opening(int state, Charset charset) {
        return sequence(0, state == SHIFTED_OUT && charset.name().endsWith("CNS") ? SHIFTED_OUT | CNS_SET : state);
    }

    /** Tells whether the file has announced its double-byte set, so that doing so again would be wrong. */
    boolean hasAnnounced(int state) {
        return this == KOREAN && (state & SET) != 0;
    }

    /** Tells whether bytes in this state look like ASCII, or like single-byte EBCDIC, and are something else. */
    boolean isRun(int state) {
        return state >= SHIFTED_OUT || (this == JAPANESE && state > ROMAN_SET);
    }

    /** Tells whether this text, encoded in the first state, could read as something else in this one. */
    boolean garbles(int state, String text) {
        return isRun(state) || (this == JAPANESE && state == ROMAN_SET && (text.contains("\\") || text.contains("~")));
    }

    /** Tells whether this byte is a character or a shift even in a run. ISO-2022 counts the space among them. */
    boolean isControl(byte next) {
        return next >= 0 && (this == EBCDIC ? next < 0x40 : next <= ' ' || next == 0x7f);
    }

    /** The length of the character or the shift sequence at this index. If {@code to} cuts it, it reaches past that. */
    int lengthAt(byte[] bytes, int at, int to, int state) {
        if (bytes[at] != ESCAPE) {
            boolean pairs = this == JAPANESE ? state >= FIRST_KANJI_SET && state < SHIFTED_OUT : state >= SHIFTED_OUT;
            return pairs && !isControl(bytes[at]) && (at + 1 == to || !isControl(bytes[at + 1])) ? 2 : 1;
        } else if (isTerminalCode(bytes, at, to)) {
            return 2;
        }
        for (byte[] escape : escapes) {
            int compared = Math.min(escape.length, to - at);
            if (compared > 0 && Arrays.equals(bytes, at, at + compared, escape, 0, compared)) {
                return escape.length;
            }
        }
        // ESC $ announces a further plane of CNS 11643, and ESC N or ESC O takes the next two bytes from it.
        return this == CHINESE && "$NO".indexOf(bytes[at + 1]) >= 0 ? 4 : 1;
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
