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
 * the family's list, plus {@link #SHIFTED_OUT} between the bytes SO and SI. The further planes of Chinese are announced
 * beside that set, and have a bit each. States are stored, so keep the order.
 */
enum ShiftScheme {
    /** ASCII, the Roman set that has a yen sign, katakana, and three double-byte sets. */
    JAPANESE("(B", "(J", "(I", "$B", "$@", "$(D"),
    /** A file announces its double-byte set once, and nothing takes that back. */
    KOREAN("", "$)C"),
    /** Each line announces its own double-byte set, and planes 2 and 3 of CNS 11643 if it uses them. */
    CHINESE("", "$)A", "$)G", "$)E", "$*H", "$+I"),
    EBCDIC("");

    static final int STATES = 64;
    static final byte ESCAPE = 0x1b;

    private static final byte SHIFT_OUT = 0x0e;
    private static final byte SHIFT_IN = 0x0f;
    private static final int SHIFTED_OUT = 8;
    private static final int SET = SHIFTED_OUT - 1;
    private static final int PLANE_2 = 16;
    private static final int PLANE_3 = 32;
    private static final int PLANES = PLANE_2 | PLANE_3;
    private static final int PLANE_2_ESCAPE = 4;
    private static final int PLANE_3_ESCAPE = 5;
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
                state &= ~SHIFTED_OUT;
            } else if (bytes[at] == '\n' && this == CHINESE) {
                state = 0;
            } else if (bytes[at] == ESCAPE) {
                state = afterEscape(setAt(bytes, at, to), state);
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

    /** The bytes that lead from one state to one that {@link #serves} for the other. */
    byte[] sequence(int from, int to) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        if (serves(from, to)) {
            return bytes.toByteArray();
        }
        if (isShiftedOut(from)) {
            bytes.write(SHIFT_IN);
        }
        if ((to & ~from & PLANE_2) != 0) {
            bytes.writeBytes(escapes.get(PLANE_2_ESCAPE));
        }
        if ((to & ~from & PLANE_3) != 0) {
            bytes.writeBytes(escapes.get(PLANE_3_ESCAPE));
        }
        if ((from & SET) != (to & SET)) {
            bytes.writeBytes(escapes.get(to & SET));
        }
        if (isShiftedOut(to)) {
            bytes.write(SHIFT_OUT);
        }
        return bytes.toByteArray();
    }

    /** Tells whether a state is the wanted one, but for further Chinese designators, which nothing can take back. */
    boolean serves(int state, int wanted) {
        int spare = (PLANES & ~wanted) | (this == CHINESE && (wanted & SET) == 0 ? SET : 0);
        return (state & ~spare) == wanted;
    }

    /** The designators that these bytes use from the state they were read in, and that the output's state lacks. */
    byte[] missingDesignators(byte[] bytes, int from, int to, int readIn, int output) {
        int lacking = (readIn & ~output & PLANES) | ((readIn & SET) == (output & SET) ? 0 : readIn & SET);
        int used = 0;
        int own = 0;
        for (int at = from, next; this != JAPANESE && lacking != 0 && at < to; at = next) {
            next = at + Math.max(1, sequenceLength(bytes, at, to));
            int set = setInvokedAt(bytes, at, to);
            used |= (own & set) == 0 ? set : 0;
            own = after(bytes, at, next, own);
        }
        return sequence(0, lacking & used);
    }

    /** The bytes that put a new JDK decoder into this state. It would take Chinese without a designator for GB2312. */
    byte[] opening(int state, Charset charset) {
        boolean unnamedCns = (state & ~PLANES) == SHIFTED_OUT && charset.name().endsWith("CNS");
        return sequence(0, unnamedCns ? SHIFTED_OUT | CNS_SET : state);
    }

    /** Tells whether the file has announced its double-byte set, so that doing so again would be wrong. */
    boolean hasAnnounced(int state) {
        return this == KOREAN && (state & SET) != 0;
    }

    /** Tells whether bytes in this state look like ASCII, or like single-byte EBCDIC, and are something else. */
    boolean isRun(int state) {
        return isShiftedOut(state) || (this == JAPANESE && state > ROMAN_SET);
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
            boolean pairs = this == JAPANESE ? state >= FIRST_KANJI_SET && !isShiftedOut(state) : isShiftedOut(state);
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

    private static boolean isShiftedOut(int state) {
        return (state & SHIFTED_OUT) != 0;
    }

    /** The bits of a state that say which set the SO, ESC N or ESC O at this index switches to. Otherwise 0. */
    private static int setInvokedAt(byte[] bytes, int at, int to) {
        if (bytes[at] == ESCAPE && at + 1 < to) {
            return bytes[at + 1] == 'N' ? PLANE_2 : bytes[at + 1] == 'O' ? PLANE_3 : 0;
        }
        return bytes[at] == SHIFT_OUT ? SET : 0;
    }

    /** @param escape an index in the family's list, or -1 */
    private int afterEscape(int escape, int state) {
        if (escape < 0 || this == JAPANESE) {
            return escape < 0 ? state : escape;
        }
        return switch (escape) {
            case PLANE_2_ESCAPE -> state | PLANE_2;
            case PLANE_3_ESCAPE -> state | PLANE_3;
            default -> (state & ~SET) | escape;
        };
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
