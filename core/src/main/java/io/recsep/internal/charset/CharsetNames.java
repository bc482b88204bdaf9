package io.recsep.internal.charset;

import static java.util.Map.entry;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The one parser of charset names, for settings and the command line. It also takes common variants, such as utf8. */
public final class CharsetNames {
    /** Keyed by the name in lower case without punctuation. */
    private static final Map<String, String> NICKNAMES = Map.ofEntries(
            entry("utf8", "UTF-8"),
            entry("utf8bom", "UTF-8"),
            entry("utf8withbom", "UTF-8"),
            entry("utf8nobom", "UTF-8"),
            entry("utf8sig", "UTF-8"),
            entry("utf8mb4", "UTF-8"),
            entry("cp65001", "UTF-8"),
            entry("utf16", "UTF-16"),
            entry("ucs2", "UTF-16"),
            entry("utf16le", "UTF-16LE"),
            entry("utf16lebom", "UTF-16LE"),
            entry("ucs2le", "UTF-16LE"),
            entry("utf16be", "UTF-16BE"),
            entry("utf16bebom", "UTF-16BE"),
            entry("ucs2be", "UTF-16BE"),
            entry("utf32", "UTF-32"),
            entry("ucs4", "UTF-32"),
            entry("utf32le", "UTF-32LE"),
            entry("utf32lebom", "UTF-32LE"),
            entry("utf32be", "UTF-32BE"),
            entry("utf32bebom", "UTF-32BE"),
            entry("ansi", "windows-1252"),
            entry("latin6", "ISO-8859-10"),
            entry("latin7", "ISO-8859-13"),
            entry("mac", "x-MacRoman"),
            entry("macintosh", "x-MacRoman"),
            entry("macosroman", "x-MacRoman"),
            entry("maclatin2", "x-MacCentralEurope"),
            entry("macce", "x-MacCentralEurope"),
            entry("ebcdic", "IBM037"),
            entry("shiftjis", "Shift_JIS"),
            // The JDK gives these names to IBM's variants; everyone else means Microsoft's.
            entry("cp932", "windows-31j"),
            entry("cp949", "x-windows-949"),
            entry("cp950", "x-windows-950"),
            entry("cp874", "x-windows-874"));

    private CharsetNames() {}

    /**
     * Returns a charset that can both decode and encode. A name that mentions a BOM gives the plain charset.
     *
     * @throws IllegalArgumentException if the name is unknown, or its charset could not write a file back
     */
    public static Charset parse(String name) {
        String typed = name.strip();
        String normalized = normalize(typed);
        Charset charset = lookup(NICKNAMES.getOrDefault(normalized, typed))
                .or(() -> lookup(normalized.replaceFirst("^win(dows)?(?=\\d)", "windows-")))
                .or(() -> ignoringPunctuation(normalized))
                .orElseThrow(() -> new IllegalArgumentException("unknown charset '" + printable(typed)
                        + "'; use a name such as UTF-8, UTF-16LE, windows-1252, ISO-8859-2, Shift_JIS or IBM037"));
        if (!charset.canEncode() || charset.newDecoder().isAutoDetecting()) {
            throw new IllegalArgumentException("charset '" + printable(typed)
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

    private static String printable(String typed) {
        return typed.replaceAll("\\p{Cc}", "?");
    }
}
