package io.recsep.internal.charset;

import static io.recsep.internal.charset.ShiftScheme.ESCAPE;
import static io.recsep.internal.charset.ShiftScheme.SHIFT_IN;
import static io.recsep.internal.charset.ShiftScheme.SHIFT_OUT;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * ISO-2022 or double-byte EBCDIC, for bytes that start in one shift state. The JDK always starts in the first state, so
 * it is given the shift sequence before the bytes.
 */
final class ShiftEncoding extends Encoding {
    static final char STATE_MARK = '@';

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
        if (scheme.after(bytes, offset, opening, state) != scheme.after(bytes, offset, opening, shift)) {
            byte[] sequence = scheme.sequence(state, shift);
            result.writeBytes(sequence);
            state = scheme.after(sequence, 0, sequence.length, state);
        }
        for (int at = offset; at < end; ) {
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
    public byte[] announcement(byte[] bytes, int offset, int length) {
        boolean announces = !scheme.hasAnnounced(shift) && scheme.hasAnnounced(shiftAfter(bytes, offset, length, 0));
        return announces ? scheme.sequence(0, 1) : new byte[0];
    }

    /** A line break is one byte even in a double-byte run, as iconv has it. The JDK would pair it with the next. */
    @Override
    public String decode(byte[] bytes, int offset, int length) {
        StringBuilder text = new StringBuilder(length);
        int end = offset + length;
        int state = shift;
        for (int from = offset; from < end; ) {
            int to = nextBreak(bytes, from, end);
            text.append(new String(fromInitialState(bytes, from, to, state), charset()));
            int next = Math.min(to + 1, end);
            text.append(new String(bytes, to, next - to, charset()));
            state = scheme.after(bytes, from, next, state);
            from = next;
        }
        return text.toString();
    }

    @Override
    public int byteLength(byte[] bytes, int from, int to, int characters) {
        int lineEnd = nextBreak(bytes, from, to);
        int left = characters;
        int start = from;
        Encoding line = this;
        while (lineEnd < to) {
            int count = line.decode(bytes, start, lineEnd + 1 - start).length();
            if (count > left) {
                break;
            }
            left -= count;
            line = line.after(bytes, start, lineEnd + 1 - start);
            start = lineEnd + 1;
            lineEnd = nextBreak(bytes, start, to);
        }
        byte[] shifted = fromInitialState(bytes, start, lineEnd, line.shift());
        int unread = shifted.length - super.byteLength(shifted, 0, shifted.length, left);
        return Math.max(start, lineEnd - unread) - from;
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        return checked(text, encodeNearest(text));
    }

    @Override
    public byte[] encodeNearest(String text) throws UnwritableTextException {
        byte[] bytes = super.encode(text);
        if (scheme.isRun(shiftAfter(bytes, 0, bytes.length, 0))) { // the JDK leaves a Korean or Chinese run open
            bytes = Arrays.copyOf(bytes, bytes.length + 1);
            bytes[bytes.length - 1] = SHIFT_IN;
        }
        boolean readsAlike = shift == 0
                || (!scheme.hasAnnounced(shift)
                        && decode(bytes, 0, bytes.length).equals(text));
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
        for (int last = at - 1; last >= from; last--) {
            if (bytes[last] == SHIFT_IN) {
                return at;
            } else if (bytes[last] == SHIFT_OUT) {
                return last;
            } else if (bytes[last] == ESCAPE && !isEbcdic()) {
                if (last + 3 > at) {
                    return last;
                }
                boolean designatesOnly = bytes[last + 2] == ')' && last + 4 <= at;
                boolean doubleByte = bytes[last + 1] == '$' && !designatesOnly;
                return doubleByte || bytes[last + 2] == 'I' ? last : at;
            }
        }
        return scheme.isRun(shift) ? from : at;
    }

    @Override
    public int partEnd(byte[] bytes, int from, int at) {
        int end = boundary(bytes, from, at);
        if (end > from) {
            return end;
        }
        int state = shift;
        while (end < at) {
            int sequence = scheme.sequenceLength(bytes, end, at);
            int length = sequence > 0 ? sequence : isBreak(bytes[end]) ? 1 : scheme.bytesPerCharacter(state);
            if (end + length > at || (sequence == 0 && bytes[end] == ESCAPE && !isEbcdic())) {
                break;
            }
            state = scheme.after(bytes, end, end + length, state);
            end += length;
        }
        return end;
    }

    /** The charset's name, and in any state but the first the bytes that lead to it, as in ISO-2022-JP@1b284a. */
    @Override
    public String toString() {
        return charset().name() + (shift == 0 ? "" : STATE_MARK + HexFormat.of().formatHex(scheme.sequence(0, shift)));
    }

    private byte[] fromInitialState(byte[] bytes, int from, int to, int state) {
        byte[] sequence = scheme.sequence(0, state);
        byte[] shifted = Arrays.copyOf(sequence, sequence.length + to - from);
        System.arraycopy(bytes, from, shifted, sequence.length, to - from);
        return shifted;
    }

    private int nextBreak(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && !isBreak(bytes[at])) {
            at++;
        }
        return at;
    }

    private boolean isBreak(byte next) {
        return next == '\r' || (isEbcdic() ? next == 0x15 || next == 0x25 : next == '\n');
    }
}
