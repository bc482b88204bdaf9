package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The characters that end a line, in whatever charset. Separators are immutable, and equal if their text is. */
public final class Separator {
    /** Line feed, as on Unix. */
    public static final Separator LF = new Separator("\n", "lf");
    /** Carriage return and line feed, as on Windows. */
    public static final Separator CRLF = new Separator("\r\n", "crlf");
    /** Carriage return, as on classic Mac OS. */
    public static final Separator CR = new Separator("\r", "cr");
    /** What is left of CRLF in a file that was converted to it twice. */
    public static final Separator CRCRLF = new Separator("\r\r\n", "crcrlf");
    /** Next line, U+0085, as on mainframes. */
    public static final Separator NEL = new Separator("\u0085", "nel");
    /** Line separator, U+2028. */
    public static final Separator LS = new Separator("\u2028", "ls");
    /** Paragraph separator, U+2029. */
    public static final Separator PS = new Separator("\u2029", "ps");
    /** The null character. */
    public static final Separator NUL = new Separator("\0", "nul");
    /** Record separator, U+001E. */
    public static final Separator RS = new Separator("\036", "rs");
    /** The ending of a line that has none. */
    public static final Separator NONE = new Separator("", "none");

    static final List<Separator> NAMED = List.of(LF, CRLF, CR, CRCRLF, NEL, LS, PS, NUL, RS, NONE);

    /** The family of systems that a separator comes from. */
    public enum Type {
        /** LF. */
        NIX,
        /** CRLF. */
        WIN,
        /** CR. */
        MAC,
        /** Any other separator. */
        UNKNOWN
    }

    private final String text;
    private final String tag;

    private Separator(String text, String tag) {
        this.text = text;
        this.tag = tag;
    }

    /**
     * Parses a separator as a user writes it: a name such as {@code crlf} or {@code unix} in any letter case, or a
     * literal with backslash escapes such as {@code ~\n}. It never returns {@link #NONE}.
     *
     * @throws IllegalArgumentException if it is empty, is over 256 characters, has a bad escape or half a surrogate
     *     pair, or looks like a mistyped name
     */
    public static Separator parse(String text) {
        return SeparatorParser.parse(text);
    }

    /** Returns the separator that is exactly these characters, or {@link #NONE} for none. It refuses nothing. */
    public static Separator of(String text) {
        for (Separator named : NAMED) {
            if (named.text.equals(text)) {
                return named;
            }
        }
        return new Separator(text, "x" + HexFormat.of().formatHex(text.getBytes(UTF_8)));
    }

    /**
     * Parses the value of a {@code recsep.eol} header.
     *
     * @throws IllegalArgumentException unless it is a name that {@link #tag} returns, or {@code x} and UTF-8 in hex
     */
    public static Separator ofTag(String tag) {
        for (Separator named : NAMED) {
            if (named.tag.equals(tag)) {
                return named;
            }
        }
        if (tag.startsWith("x")) {
            Separator literal = of(new String(HexFormat.of().parseHex(tag, 1, tag.length()), UTF_8));
            if (tag.substring(1).equalsIgnoreCase(HexFormat.of().formatHex(literal.text.getBytes(UTF_8)))) {
                return literal;
            }
        }
        throw new IllegalArgumentException("expected a separator's name, none, or x and the hex of its UTF-8");
    }

    /** Returns the separator of the system that this program runs on. */
    public static Separator platform() {
        return of(System.lineSeparator());
    }

    /** Returns the characters themselves. */
    public String text() {
        return text;
    }

    /** Returns the value of the {@code recsep.eol} header: a name, or {@code x} and the hex of the UTF-8. */
    public String tag() {
        return tag;
    }

    /** Returns each character as a backslash and its code in hex, such as {@code \0d\0a}. */
    public String hex() {
        return text.codePoints().mapToObj("\\%02x"::formatted).collect(Collectors.joining());
    }

    /** Returns the family of systems that uses this separator. */
    public Type type() {
        return switch (text) {
            case "\n" -> Type.NIX;
            case "\r\n" -> Type.WIN;
            case "\r" -> Type.MAC;
            default -> Type.UNKNOWN;
        };
    }

    /** Tells whether this is {@link #NONE}. */
    public boolean isNone() {
        return text.isEmpty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof Separator that && text.equals(that.text));
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** Returns the name, or else a literal with escapes that {@link #parse} reads back. */
    @Override
    public String toString() {
        return tag.startsWith("x") ? SeparatorParser.literal(text) : tag;
    }
}
