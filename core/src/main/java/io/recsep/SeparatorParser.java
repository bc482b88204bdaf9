package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Parses and prints the syntax in which users write a separator: a name, or a literal with backslash escapes. */
final class SeparatorParser {
    private static final int MAX_LENGTH = 256;
    private static final String NAMES = "lf, crlf, cr, nel, ls, ps, nul, rs, platform, unix, windows, mac";

    /** Words that a user would mean as a name. Text that is close to one is refused as a typo, not taken literally. */
    private static final List<String> WORDS = List.of(("lf crlf cr crcrlf nel ls ps nul rs platform unix nix windows"
                    + " win dos mac auto dominant unicode runs paragraph fixed original none newline linux macos"
                    + " osx native")
            .split(" "));

    private SeparatorParser() {}

    static Separator parse(String syntax) {
        Separator named = named(syntax.replaceAll("\\A +| +\\z", "").toLowerCase(Locale.ROOT));
        if (named != null) {
            return named;
        }
        if (syntax.isEmpty()) {
            throw new IllegalArgumentException(
                    "the separator is empty; give a name (" + NAMES + ") or a literal such as \\r\\n");
        }
        if (syntax.length() > MAX_LENGTH * 6) {
            throw tooLong();
        }
        if (looksLikeAName(syntax)) {
            throw new IllegalArgumentException(
                    "%s is not a separator's name (%s); if those very characters are meant, write %s"
                            .formatted(Printable.quoted(syntax), NAMES, literal(unescape(syntax))));
        }
        String text = unescape(syntax);
        if (text.length() > MAX_LENGTH) {
            throw tooLong();
        }
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("the separator holds half of a surrogate pair");
        }
        return Separator.of(text);
    }

    /** Escapes the text so that it is parsed as a literal, and not as a name, a list or a rule. */
    static String literal(String text) {
        String plain = escape(text, false);
        return looksLikeAName(plain) ? escape(text, true) : plain;
    }

    private static @Nullable Separator named(String name) {
        return switch (name) {
            case "unix", "nix" -> Separator.LF;
            case "windows", "win", "dos" -> Separator.CRLF;
            case "mac" -> Separator.CR;
            case "platform" -> Separator.platform();
            default ->
                Separator.NAMED.stream()
                        .filter(separator ->
                                !separator.isNone() && separator.tag().equals(name))
                        .findFirst()
                        .orElse(null);
        };
    }

    private static boolean looksLikeAName(String syntax) {
        String lower = syntax.toLowerCase(Locale.ROOT);
        if (lower.matches("(/[rn])+|(\\\\0[ad])+|(0x0[ad])+| *fixed[:= ]?[0-9]*.*")) {
            return true;
        }
        String word = lower.strip().replaceAll("(?<=[a-z])[-+_/ ](?=[a-z])", "");
        return word.matches("[a-z]{2,12}") && WORDS.stream().anyMatch(name -> isTypoOf(word, name));
    }

    /** The same letters in any order, or one letter wrong, missing or extra. */
    private static boolean isTypoOf(String word, String name) {
        if (Arrays.equals(word.chars().sorted().toArray(), name.chars().sorted().toArray())) {
            return true;
        }
        int shorter = Math.min(word.length(), name.length());
        int head = Arrays.mismatch(word.toCharArray(), name.toCharArray());
        int tail = 0;
        while (head + tail < shorter
                && word.charAt(word.length() - 1 - tail) == name.charAt(name.length() - 1 - tail)) {
            tail++;
        }
        return Math.max(word.length(), name.length()) - head - tail <= 1;
    }

    private static String unescape(String syntax) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < syntax.length()) {
            char next = syntax.charAt(at++);
            if (next != '\\') {
                text.append(next);
                continue;
            }
            char kind = at < syntax.length() ? syntax.charAt(at++) : '?';
            int digits = kind == 'x' ? 2 : kind == 'u' ? 4 : 0;
            int simple = "rnt0\\".indexOf(kind);
            if (simple >= 0) {
                text.append("\r\n\t\0\\".charAt(simple));
            } else if (digits > 0
                    && at + digits <= syntax.length()
                    && syntax.substring(at, at + digits).chars().allMatch(HexFormat::isHexDigit)) {
                text.append((char) HexFormat.fromHexDigits(syntax, at, at + digits));
                at += digits;
            } else {
                throw new IllegalArgumentException(Printable.quoted(syntax)
                        + " has an unknown escape; the escapes are \\r \\n \\t \\0 \\\\ \\xHH and \\uHHHH");
            }
        }
        return text.toString();
    }

    private static String escape(String text, boolean firstInHex) {
        StringBuilder syntax = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            int simple = "\r\n\t\\".indexOf(next);
            if (simple >= 0) {
                syntax.append('\\').append("rnt\\".charAt(simple));
            } else if (next > ' ' && next < 0x7f && next != ',' && !(firstInHex && at == 0)) {
                syntax.append(next);
            } else {
                syntax.append(next <= 0xff ? "\\x%02x".formatted((int) next) : "\\u%04x".formatted((int) next));
            }
        }
        return syntax.toString();
    }

    private static IllegalArgumentException tooLong() {
        return new IllegalArgumentException("a separator has at most " + MAX_LENGTH + " characters");
    }
}
