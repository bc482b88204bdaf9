package io.recsep.internal.charset;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;

/** Parses charset names for the settings and the command line, including common variants such as utf8. */
public final class CharsetNames {
    private CharsetNames() {}

    /**
     * Returns a charset that can both decode and encode. A name that mentions a BOM gives the plain charset.
     *
     * @throws IllegalArgumentException if the name is unknown, or its charset could not write a file back
     */
    public static Charset parse(String name) {
        String typed = name.strip();
        String normalized = normalize(typed);
        String printable = typed.replaceAll("\\p{Cc}", "?");
        Charset charset = lookup(nickname(normalized, typed))
                .or(() -> lookup(normalized.replaceFirst("^win(dows)?(?=\\d)", "windows-")))
                .or(() -> ignoringPunctuation(normalized))
                .orElseThrow(() -> new IllegalArgumentException("unknown charset '" + printable
                        + "'; use a name such as UTF-8, UTF-16LE, windows-1252, ISO-8859-2, Shift_JIS or IBM037"));
        if (!charset.canEncode() || charset.newDecoder().isAutoDetecting()) {
            throw new IllegalArgumentException("charset '" + printable
                    + "' can be read but not written, so files could not be rebuilt; name the exact charset");
        }
        return charset;
    }

    /** The charset of that name, unless this Java runtime lacks it. */
    public static Optional<Charset> lookup(String name) {
        try {
            return Optional.of(Charset.forName(name));
        } catch (IllegalArgumentException unknownOrIllegal) {
            return Optional.empty();
        }
    }

    /** The JDK's name for a common variant, or else the name as it was typed. */
    private static String nickname(String normalized, String typed) {
        return switch (normalized) {
            case "utf8", "utf8bom", "utf8withbom", "utf8nobom", "utf8sig", "utf8mb4", "cp65001" -> "UTF-8";
            case "utf16", "ucs2" -> "UTF-16";
            case "utf16le", "utf16lebom", "ucs2le" -> "UTF-16LE";
            case "utf16be", "utf16bebom", "ucs2be" -> "UTF-16BE";
            case "utf32", "ucs4" -> "UTF-32";
            case "utf32le", "utf32lebom" -> "UTF-32LE";
            case "utf32be", "utf32bebom" -> "UTF-32BE";
            case "ansi" -> "windows-1252";
            case "latin6" -> "ISO-8859-10";
            case "latin7" -> "ISO-8859-13";
            case "mac", "macintosh", "macosroman" -> "x-MacRoman";
            case "maclatin2", "macce" -> "x-MacCentralEurope";
            case "ebcdic" -> "IBM037";
            case "shiftjis" -> "Shift_JIS";
            // The JDK gives these names to IBM's variants; everyone else means Microsoft's.
            case "cp932" -> "windows-31j";
            case "cp949" -> "x-windows-949";
            case "cp950" -> "x-windows-950";
            case "cp874" -> "x-windows-874";
            default -> typed;
        };
    }

    private static Optional<Charset> ignoringPunctuation(String normalized) {
        return Charset.availableCharsets().values().stream()
                .filter(charset ->
                        normalize(charset.name().replaceFirst("^x-", "")).equals(normalized)
                                || charset.aliases().stream()
                                        .anyMatch(alias -> normalize(alias).equals(normalized)))
                .findFirst();
    }

    private static String normalize(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }
}
