package io.recsep.internal.slip;

import static java.util.Map.entry;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the ways in which shells, editors and other languages write a line break, and what a shell leaves of ours. */
final class ForeignSpellings {
    private static final Map<String, String> WORDS = Map.ofEntries(
            entry("crlf", "\r\n"),
            entry("cr", "\r"),
            entry("carriagereturn", "\r"),
            entry("lf", "\n"),
            entry("nl", "\n"),
            entry("linefeed", "\n"),
            entry("linebreak", "\n"),
            entry("newline", "\n"),
            entry("enter", "\n"),
            entry("nel", "\u0085"),
            entry("nul", "\0"),
            entry("rs", "\036"),
            entry("formfeed", "\f"),
            entry("tab", "\t"));

    private static final String WORD =
            "(crlf|cr|carriage[-_ ]?return|lf|nl|line[-_ ]?feed|line[-_ ]?break|new[-_ ]?line|enter|nel|nul|rs"
                    + "|form[-_ ]?feed|tab)";

    /** Notations that nobody would use as text. They may follow other text, as in {@code ~^M}. */
    private static final List<Notation> MARKED = List.of(
            notation("\\^m\\$", found -> "\r\n"), // as cat -A shows it
            notation("(?:\\^|ctrl[-+]|c-)((?-i:[A-Z@])|[jm])", found -> character(found.charAt(0) & 0x1f)),
            notation("(?:`|(?:\\\\\\\\)+|[/¥₩])([rn])", ForeignSpellings::escaped),
            notation("(?:`|(?:\\\\\\\\)+)([t0])(?![0-9])", ForeignSpellings::escaped),
            notation("\\\\+0([0-3][0-7])", found -> character(Integer.parseInt(found, 8))),
            notation("_x(00\\p{XDigit}{2})_", ForeignSpellings::codeInHex),
            notation("(?:u\\+|(?:\\\\\\\\)+u|0x(?=202[89]))(\\p{XDigit}{4})", ForeignSpellings::codeInHex),
            notation("(?:0x|(?:\\\\\\\\)+x)((?:\\p{XDigit}{2})+)", ForeignSpellings::bytesInHex),
            notation("0x(\\p{XDigit})", ForeignSpellings::codeInHex),
            notation("[%=$]([01]\\p{XDigit})", ForeignSpellings::codeInHex),
            notation("&#x(\\p{XDigit}{1,4});?", ForeignSpellings::codeInHex),
            notation("(?:&#|\\[char]|cha?r[w$]?\\( *)([0-9]{1,4})(?:;| *\\))?", ForeignSpellings::codeInDecimal),
            notation("#(1[03])", ForeignSpellings::codeInDecimal),
            notation("(?:vb|#?[<\\[{(&])?" + WORD + "[>\\]});]?", ForeignSpellings::word),
            notation("([␀-␟])", found -> character(found.charAt(0) - '␀')),
            notation(
                    "%n|php_eol|(?:std::)?endl|os\\.(?:linesep|eol)|\\[?environment]?(?:\\.|::)newline"
                            + "|(?:system\\.)?line\\.?separator(?:\\(\\))?",
                    found -> System.lineSeparator()),
            // An unquoted escape loses its backslash.
            notation("(?-i:([rn]))", ForeignSpellings::escaped),
            notation("(?-i:x)((?:[01]\\p{XDigit})+|85)", ForeignSpellings::bytesInHex),
            notation("(?-i:u)((?:00|20)\\p{XDigit}{2})", ForeignSpellings::codeInHex));

    /** Bare numbers and letters, which count only as the whole separator. */
    private static final List<Notation> BARE = List.of(
            notation("0(1[25]|36)", found -> character(Integer.parseInt(found, 8))),
            notation("(0[acd]|1[c-f])(?:00|h)?", ForeignSpellings::codeInHex),
            notation("(1[03])", ForeignSpellings::codeInDecimal),
            notation("\\A((?-i:t)|0)\\z", ForeignSpellings::escaped),
            notation("(?!nnn)([rn])", ForeignSpellings::escaped)); // NNNN ends a telex

    /** recsep's own escapes, which are a slip only beside a foreign one, as in {@code \r/n} or {@code \x0d0a}. */
    private static final List<Notation> OWN = List.of(
            notation("\\\\([rn])", ForeignSpellings::escaped),
            notation("\\\\x(0[ad])(?= ?0[ad])", ForeignSpellings::codeInHex));

    private static final Pattern JOINER = Pattern.compile(" *(?:[+&](?!#)|,(?=[0-9])|\\|\\|)? *");

    private record Notation(Pattern pattern, Function<String, String> meaning) {}

    private ForeignSpellings() {}

    /** Returns the characters that were probably meant, or null if the text does not end in a foreign spelling. */
    static @Nullable String meaning(String typed) {
        String whole = read(typed, List.of(MARKED, BARE, OWN));
        for (int start = 1; whole == null && start < typed.length(); start++) {
            char before = typed.charAt(start - 1);
            if (before == '\\') {
                return null;
            }
            boolean afterSign = !Character.isLetterOrDigit(before) && ",(<[{".indexOf(before) < 0;
            String rest = afterSign ? read(typed.substring(start), List.of(MARKED)) : null;
            // A name after other text is more often a tag or a file's name, such as </tab> or main.rs.
            if (rest != null && rest.matches("[\r\n]+") && !typed.matches("(?i)</\\w+>|.*\\w[./]\\w+")) {
                return (start == 1 && before == '$' ? "" : typed.substring(0, start)) + rest; // $LF is a variable
            }
        }
        return whole;
    }

    /** Reads all of the text as a series of notations. Returns null unless one of them is foreign. */
    private static @Nullable String read(String text, List<List<Notation>> allowed) {
        StringBuilder meant = new StringBuilder();
        boolean foreign = false;
        int at = 0;
        while (at < text.length()) {
            Matcher joiner = JOINER.matcher(text).region(at, text.length());
            int start = at > 0 && joiner.lookingAt() ? joiner.end() : at;
            Matcher found = null;
            for (Notation notation : allowed.stream().flatMap(List::stream).toList()) {
                Matcher matcher = notation.pattern().matcher(text).useAnchoringBounds(false);
                if (matcher.region(start, text.length()).lookingAt()) {
                    found = matcher;
                    foreign |= !OWN.contains(notation);
                    String value = matcher.groupCount() == 0 ? "" : matcher.group(1);
                    meant.append(notation.meaning().apply(value.toLowerCase(Locale.ROOT)));
                    break;
                }
            }
            if (found == null) {
                return null;
            }
            at = found.end();
        }
        return foreign ? meant.toString() : null;
    }

    private static Notation notation(String regex, Function<String, String> meaning) {
        return new Notation(Pattern.compile(regex, Pattern.CASE_INSENSITIVE), meaning);
    }

    private static String word(String word) {
        return WORDS.getOrDefault(word.replaceAll("[-_ ]", ""), word);
    }

    private static String escaped(String letter) {
        return character("\r\n\t\0".charAt("rnt0".indexOf(letter)));
    }

    private static String codeInHex(String digits) {
        return character(Integer.parseInt(digits, 16));
    }

    private static String codeInDecimal(String digits) {
        return character(Integer.parseInt(digits));
    }

    private static String bytesInHex(String digits) {
        StringBuilder text = new StringBuilder();
        for (byte next : HexFormat.of().parseHex(digits)) {
            text.append((char) (next & 0xff));
        }
        return text.toString();
    }

    private static String character(int code) {
        return String.valueOf((char) code);
    }
}
