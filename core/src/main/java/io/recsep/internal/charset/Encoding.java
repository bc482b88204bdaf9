package io.recsep.internal.charset;

import static java.nio.charset.CodingErrorAction.REPLACE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A charset, with what scanning and writing lines needs beyond {@link Charset}: where characters begin, and whether
 * decoding loses bytes. Instances are immutable and shared. Each range of bytes is decoded on its own, so nothing
 * carries over to the next call. A charset with shift states, such as ISO-2022-JP, has an instance for each state in
 * which a range may start.
 */
public abstract class Encoding {
    private static final Map<Charset, Encoding> CACHE = new ConcurrentHashMap<>();
    private static final Map<Encoding, Encoding> MIXED = new ConcurrentHashMap<>();

    private final Charset charset;
    private final boolean ebcdic;
    private final byte[] bom;

    Encoding(Charset charset) {
        this(charset, charset);
    }

    Encoding(Charset charset, Charset ofBom) {
        boolean unicode = ofBom.name().startsWith("UTF-") || ofBom.name().equals("GB18030");
        this.bom = unicode ? "\ufeff".getBytes(ofBom) : new byte[0];
        this.charset = charset;
        this.ebcdic = isEbcdic(charset);
    }

    /**
     * A charset that leaves the byte order to a BOM gets the order that its JDK encoder writes: UTF-16 gives UTF-16BE.
     *
     * @throws IllegalArgumentException if the charset can only decode
     */
    public static Encoding of(Charset charset) {
        return CACHE.computeIfAbsent(charset, Encoding::create);
    }

    /**
     * The encoding of a file whose lines are each UTF-8 or {@code legacy}, which is what {@link #charset} returns.
     *
     * @param legacy a charset that extends ASCII and has no shift states
     */
    public static Encoding mixed(Charset legacy) {
        return MIXED.computeIfAbsent(of(legacy), MixedEncoding::new);
    }

    /**
     * Reads what {@link #toString} wrote, which for an ordinary encoding is the charset's name.
     *
     * @throws IllegalArgumentException if it names no encoding that this Java runtime has
     */
    public static Encoding parse(String name) {
        int mark = name.indexOf(ShiftEncoding.STATE_MARK);
        if (mark >= 0) {
            byte[] sequence = HexFormat.of().parseHex(name, mark + 1, name.length());
            return of(Charset.forName(name.substring(0, mark))).after(sequence, 0, sequence.length);
        }
        return name.startsWith(MixedEncoding.PREFIX)
                ? mixed(Charset.forName(name.substring(MixedEncoding.PREFIX.length())))
                : of(Charset.forName(name));
    }

    public static Encoding utf8() {
        return Utf8Encoding.INSTANCE;
    }

    private static Encoding create(Charset charset) {
        if (!charset.canEncode()) {
            throw new IllegalArgumentException(charset.name() + " can be read but not written");
        }
        return switch (charset.name()) {
            case "UTF-8" -> utf8();
            case "UTF-16BE", "UTF-16" -> new WideEncoding(2, true);
            case "UTF-16LE", "x-UTF-16LE-BOM" -> new WideEncoding(2, false);
            case "UTF-32BE", "UTF-32", "X-UTF-32BE-BOM" -> new WideEncoding(4, true);
            case "UTF-32LE", "X-UTF-32LE-BOM" -> new WideEncoding(4, false);
            case "x-ISCII91" -> new IsciiEncoding(charset);
            default -> {
                if (charset.newEncoder().maxBytesPerChar() == 1) {
                    yield new SingleByteEncoding(charset);
                }
                ShiftScheme scheme = ShiftScheme.of(charset);
                yield scheme == null ? new MultiByteEncoding(charset) : ShiftEncoding.initial(charset, scheme);
            }
        };
    }

    public final Charset charset() {
        return charset;
    }

    public final boolean isUtf8() {
        return charset.equals(UTF_8);
    }

    public boolean isMixed() {
        return false;
    }

    /** Tells whether a reader has to call {@link #ofLine} and {@link #shiftAfter} for each line. */
    public boolean variesByLine() {
        return false;
    }

    /**
     * The encoding of one line, or of a part of one. It is still {@linkplain #isMixed mixed} for a record of several
     * lines that differ.
     *
     * @param shift the shift state before these bytes
     */
    public Encoding ofLine(byte[] bytes, int offset, int length, int shift) {
        return this;
    }

    /**
     * The shift state after these bytes, from 0 to 255. It is 0 at a file's start, and always in most charsets. Pass
     * a line together with its ending, which may reset the state.
     */
    public int shiftAfter(byte[] bytes, int offset, int length, int shift) {
        return 0;
    }

    public boolean hasShifts() {
        return false;
    }

    /** The shift state in which this encoding's bytes start. */
    public int shift() {
        return 0;
    }

    public Encoding inShift(int shift) {
        return this;
    }

    /** The encoding of what follows these bytes. */
    public final Encoding after(byte[] bytes, int offset, int length) {
        return hasShifts() ? inShift(shiftAfter(bytes, offset, length, shift())) : this;
    }

    /**
     * Returns a copy of these bytes that reads the same at the end of {@code output}, which is the same charset in any
     * shift state. It may start with a shift sequence, and it lacks a designator that the output already has.
     */
    public byte[] following(Encoding output, byte[] bytes, int offset, int length) {
        return Arrays.copyOfRange(bytes, offset, offset + length);
    }

    /** ISO-2022-KR's designator, if these bytes hold it and it has not come before. Otherwise no bytes. */
    public byte[] designator(byte[] bytes, int offset, int length) {
        return new byte[0];
    }

    /**
     * The designators of Korean or Chinese sets that these bytes need at the end of {@code output}, because an edit has
     * removed the text that held them. The JDK's decoder does without them, but other readers do not.
     */
    public byte[] missingDesignators(Encoding output, byte[] bytes, int offset, int length) {
        return new byte[0];
    }

    /** The shift sequence that a new ending needs in this state: one that ends a run, or keeps a ~ from being a ‾. */
    public byte[] shiftBefore(String ending) {
        return new byte[0];
    }

    /** The size of a code unit in bytes: 1, 2 or 4. An ending starts a whole number of units into its line. */
    public int unit() {
        return 1;
    }

    /** The index, within a code unit, of its least significant byte. */
    public int lowByte() {
        return 0;
    }

    public final boolean isEbcdic() {
        return ebcdic;
    }

    /** Tells whether the charset has its space and its digits where EBCDIC has them. */
    public static boolean isEbcdic(Charset charset) {
        return new String(new byte[] {0x40, (byte) 0xf0}, charset).equals(" 0");
    }

    /** Returns a new JDK decoder that gives U+FFFD for invalid bytes instead of failing. */
    public static CharsetDecoder lenientDecoder(Charset charset) {
        return charset.newDecoder().onMalformedInput(REPLACE).onUnmappableCharacter(REPLACE);
    }

    /** The byte order mark, or no bytes if this charset has none. */
    public final byte[] bom() {
        return bom.clone();
    }

    /** How many bytes at the start of the range are BOMs. Joining empty files can put several in a row. */
    public final int leadingBoms(byte[] bytes, int offset, int length) {
        int at = offset;
        while (bom.length > 0
                && at + bom.length <= offset + length
                && bytes[at] == bom[0]
                && Arrays.equals(bytes, at, at + bom.length, bom, 0, bom.length)) {
            at += bom.length;
        }
        return at - offset;
    }

    /**
     * Never fails: invalid bytes, and a character that the range's end truncates, give U+FFFD. The text never holds
     * half of a surrogate pair, and a leading BOM stays in it as U+FEFF.
     */
    public String decode(byte[] bytes, int offset, int length) {
        return new String(bytes, offset, length, charset);
    }

    /** Tells whether bytes that an edit has put together give this text, also in a stricter reader than this one. */
    public boolean readsAs(byte[] bytes, int offset, int length, String text) {
        return decode(bytes, offset, length).equals(text);
    }

    /**
     * Encodes the text so that it decodes to the same. It adds no BOM.
     *
     * @throws UnwritableTextException naming the first character that the charset lacks, or half of a surrogate pair
     */
    public byte[] encode(String text) throws UnwritableTextException {
        CharBuffer characters = CharBuffer.wrap(text);
        try {
            ByteBuffer encoded = charset.newEncoder().encode(characters);
            byte[] bytes = new byte[encoded.remaining()];
            encoded.get(bytes);
            return bytes;
        } catch (CharacterCodingException e) {
            throw UnwritableTextException.missingCharacter(charset, text.codePointAt(characters.position()));
        }
    }

    public final boolean canEncode(String text) {
        try {
            encode(text);
            return true;
        } catch (UnwritableTextException e) {
            return false;
        }
    }

    /** Like {@link #encode}, but may write a look-alike as the JDK does: a backslash for a yen sign in Shift_JIS. */
    public byte[] encodeNearest(String text) throws UnwritableTextException {
        return encode(text);
    }

    /** Returns the encoded bytes if they decode to the text, and otherwise names the first character that does not. */
    final byte[] checked(String text, byte[] encoded) throws UnwritableTextException {
        String decoded = decode(encoded, 0, encoded.length);
        if (decoded.equals(text)) {
            return encoded;
        }
        int at = Math.min(Arrays.mismatch(text.toCharArray(), decoded.toCharArray()), text.length() - 1);
        at -= Character.isLowSurrogate(text.charAt(at)) ? 1 : 0;
        throw UnwritableTextException.missingCharacter(charset, text.codePointAt(at));
    }

    /** How many of the bytes from {@code from} on give the first so many chars. Not for UTF-16 or UTF-32. */
    public int byteLength(byte[] bytes, int from, int to, int characters) {
        ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
        lenientDecoder(charset).decode(in, CharBuffer.allocate(characters), true);
        return in.position() - from;
    }

    /** Tells whether {@code decoded}, which {@link #decode} gave for these bytes, encodes to the very same bytes. */
    public boolean roundTrips(String decoded, byte[] bytes, int offset, int length) {
        if ((isUtf8() || unit() > 1) && decoded.indexOf('\ufffd') < 0) {
            return true; // valid UTF-8, UTF-16 or UTF-32 has only one way to write each character
        }
        try {
            byte[] encoded = encodeNearest(decoded);
            return Arrays.equals(encoded, 0, encoded.length, bytes, offset, offset + length);
        } catch (UnwritableTextException e) {
            return false;
        }
    }

    /** Tells whether every byte belongs to a valid character. False if the range ends inside one. */
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        String decoded = decode(bytes, offset, length);
        return decoded.indexOf('\ufffd') < 0 || roundTrips(decoded, bytes, offset, length);
    }

    /**
     * Returns the last index up to {@code at} that is not inside a character or a shifted run, which is {@code from} if
     * the first one does not fit. A character must start at {@code from}. No byte from {@code at} on is read.
     */
    public abstract int boundary(byte[] bytes, int from, int at);

    /**
     * Like {@link #boundary}, for a text that goes on. Rather than make no progress it cuts between two characters of a
     * shifted run, and it leaves out a last character that the next byte may change.
     */
    public int partEnd(byte[] bytes, int from, int at) {
        return boundary(bytes, from, at);
    }

    /** False if a byte search can give false hits, as in Shift_JIS, where a second byte may look like a tilde. */
    public boolean selfSynchronizing() {
        return true;
    }

    /** The name that {@link #parse} reads. It is stored, and is part of file ids. */
    @Override
    public String toString() {
        return charset.name();
    }
}
