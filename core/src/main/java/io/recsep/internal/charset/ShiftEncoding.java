package io.recsep.internal.charset;

import static io.recsep.internal.charset.ShiftScheme.ESCAPE;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * ISO-2022 or double-byte EBCDIC, for bytes that start in one shift state.
 *
 * <p>The state is followed here, and the JDK decodes one <em>stretch</em> at a time: the characters between two shift
 * sequences, or one control byte in a run. Left to itself it would pair a line break or a space in a run with the next
 * byte, reject a repeated shift or a colour code, and forget the Chinese set at any escape. iconv does none of these.
 */
final class ShiftEncoding extends Encoding {
    static final char STATE_MARK = '@';

    private static final char NEL = 0x85;
    private static final byte[] EBCDIC_NEL = {0x15};

    private final ShiftScheme scheme;
    private final int shift;

    /** The charset's one instance for each state. */
    private final ShiftEncoding[] states;

    private ShiftEncoding(Charset charset, ShiftScheme scheme, int shift, ShiftEncoding[] states) {
        super(charset);
        this.scheme = scheme;
        this.shift = shift;
        this.states = states;
    }

    static Encoding initial(Charset charset, ShiftScheme scheme) {
        ShiftEncoding[] states = new ShiftEncoding[ShiftScheme.STATES];
        Arrays.setAll(states, shift -> new ShiftEncoding(charset, scheme, shift, states));
        return states[0];
    }

    @Override
    public boolean variesByLine() {
        return true;
    }

    @Override
    public boolean hasShifts() {
        return true;
    }

    @Override
    public int shift() {
        return shift;
    }

    @Override
    public Encoding inShift(int other) {
        return states[other];
    }

    @Override
    public Encoding ofLine(byte[] bytes, int offset, int length, int before) {
        return states[before];
    }

    @Override
    public int shiftAfter(byte[] bytes, int offset, int length, int before) {
        return scheme.after(bytes, offset, offset + length, before);
    }

    @Override
    public byte[] following(Encoding output, byte[] bytes, int offset, int length) {
        int state = output.shift();
        int end = offset + length;
        if (state == shift) {
            return Arrays.copyOfRange(bytes, offset, end);
        }
        ByteArrayOutputStream result = new ByteArrayOutputStream(length + 8);
        int opening = offset + scheme.sequenceLength(bytes, offset, end);
        int wanted = scheme.after(bytes, offset, opening, shift);
        boolean setsItself = opening > offset
                && bytes[offset] == ESCAPE
                && scheme.serves(scheme.after(bytes, offset, opening, state), wanted);
        if (!setsItself) {
            byte[] sequence = scheme.sequence(state, wanted);
            result.writeBytes(sequence);
            state = scheme.after(sequence, 0, sequence.length, state);
        }
        for (int at = setsItself ? offset : opening; at < end; ) {
            int repeated =
                    scheme.hasAnnounced(state) && bytes[at] == ESCAPE ? scheme.sequenceLength(bytes, at, end) : 0;
            if (repeated == 0) {
                result.write(bytes[at]);
            }
            at += Math.max(1, repeated);
        }
        return result.toByteArray();
    }

    @Override
    public byte[] designator(byte[] bytes, int offset, int length) {
        boolean announces = !scheme.hasAnnounced(shift) && scheme.hasAnnounced(shiftAfter(bytes, offset, length, 0));
        return announces ? scheme.sequence(0, 1) : new byte[0];
    }

    @Override
    public byte[] missingDesignators(Encoding output, byte[] bytes, int offset, int length) {
        return scheme.missingDesignators(bytes, offset, offset + length, shift, output.shift());
    }

    @Override
    public byte[] shiftBefore(String ending) {
        return scheme.sequence(scheme.garbles(shift, ending) ? shift : 0, 0);
    }

    @Override
    public String decode(byte[] bytes, int offset, int length) {
        StringBuilder text = new StringBuilder(length);
        int state = shift;
        for (int from = offset, to; from < offset + length; from = to) {
            to = stretchEnd(bytes, from, offset + length, state);
            text.append(decodeStretch(bytes, from, to, state));
            state = scheme.after(bytes, from, to, state);
        }
        return text.toString();
    }

    @Override
    public boolean readsAs(byte[] bytes, int offset, int length, String text) {
        return super.readsAs(bytes, offset, length, text)
                && new String(opened(bytes, offset, offset + length, shift), charset()).equals(text);
    }

    @Override
    public int byteLength(byte[] bytes, int from, int to, int characters) {
        int left = characters;
        int state = shift;
        for (int start = from, end; start < to; start = end) {
            end = stretchEnd(bytes, start, to, state);
            int count = decodeStretch(bytes, start, end, state).length();
            if (count > left) {
                byte[] stretch = opened(bytes, start, end, state);
                int unread = stretch.length - super.byteLength(stretch, 0, stretch.length, left);
                return (left == 0 ? start : Math.max(start, end - unread)) - from;
            }
            left -= count;
            state = scheme.after(bytes, start, end, state);
        }
        return to - from;
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        // Most of these EBCDIC charsets write NEL as its proper byte, but read that byte as LF. That is no look-alike.
        boolean readsNelAsLf = isEbcdic()
                && text.indexOf(NEL) >= 0
                && states[0].decode(EBCDIC_NEL, 0, 1).equals("\n");
        return checked(readsNelAsLf ? text.replace(NEL, '\n') : text, encodeNearest(text));
    }

    @Override
    public byte[] encodeNearest(String text) throws UnwritableTextException {
        byte[] bytes = super.encode(text);
        // The JDK leaves a Korean or Chinese run open.
        bytes = join(bytes, states[0].after(bytes, 0, bytes.length).shiftBefore(""));
        boolean readsAlike = shift == 0
                || (!scheme.hasAnnounced(shift) && !scheme.isRun(shift) && readsAs(bytes, 0, bytes.length, text));
        return readsAlike ? bytes : states[0].following(this, bytes, 0, bytes.length);
    }

    /** The sink of release 1.0.0 encodes as the JDK does, from the first state, so that must give these bytes too. */
    @Override
    public boolean roundTrips(String decoded, byte[] bytes, int offset, int length) {
        byte[] byJdk = decoded.getBytes(charset());
        return Arrays.equals(byJdk, 0, byJdk.length, bytes, offset, offset + length)
                && super.roundTrips(decoded, bytes, offset, length);
    }

    @Override
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        return decode(bytes, offset, length).indexOf('\ufffd') < 0;
    }

    @Override
    public boolean selfSynchronizing() {
        return false;
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        return lastEnd(bytes, from, at, false);
    }

    @Override
    public int partEnd(byte[] bytes, int from, int at) {
        int end = boundary(bytes, from, at);
        return end > from ? end : lastEnd(bytes, from, at, true);
    }

    /** The charset's name, and in any state but the first the bytes that lead to it, as in ISO-2022-JP@1b284a. */
    @Override
    public String toString() {
        return charset().name() + (shift == 0 ? "" : STATE_MARK + HexFormat.of().formatHex(scheme.sequence(0, shift)));
    }

    /** The last index up to {@code to} at which a character or a shift sequence ends, or else {@code from}. */
    private int lastEnd(byte[] bytes, int from, int to, boolean evenInRun) {
        int last = from;
        int state = shift;
        for (int at = from, next; at < to && (next = at + scheme.lengthAt(bytes, at, to, state)) <= to; at = next) {
            state = scheme.after(bytes, at, next, state);
            last = evenInRun || !scheme.isRun(state) ? next : last;
        }
        return last;
    }

    private int stretchEnd(byte[] bytes, int from, int to, int state) {
        boolean inRun = scheme.isRun(state);
        int at = from;
        while (at < to
                && !scheme.isTerminalCode(bytes, at, to)
                && !(inRun ? scheme.isControl(bytes[at]) : scheme.sequenceLength(bytes, at, to) > 0)) {
            at++;
        }
        return at > from ? at : Math.min(to, from + scheme.lengthAt(bytes, from, to, state));
    }

    private String decodeStretch(byte[] bytes, int from, int to, int state) {
        if (scheme.sequenceLength(bytes, from, to) > 0) {
            return "";
        } else if (scheme.isTerminalCode(bytes, from, to)) {
            return "\033[";
        } else if (scheme.isRun(state)) {
            return new String(opened(bytes, from, to, scheme.isControl(bytes[from]) ? 0 : state), charset());
        }
        String text = new String(opened(bytes, from, to, state), charset());
        // The Korean and Chinese decoders take a byte with the eighth bit for Latin-1, though it is invalid.
        boolean letsEightBitsPass = scheme == ShiftScheme.KOREAN || scheme == ShiftScheme.CHINESE;
        return letsEightBitsPass && !Utf8Encoding.isAscii(bytes, from, to)
                ? text.replaceAll("[\\x80-\\xff]", "\ufffd")
                : text;
    }

    /** These bytes, after those that put the JDK's decoder into this state. */
    private byte[] opened(byte[] bytes, int from, int to, int state) {
        return join(scheme.opening(state, charset()), Arrays.copyOfRange(bytes, from, to));
    }

    private static byte[] join(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
