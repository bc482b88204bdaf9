package io.recsep.internal.slip;

import io.recsep.Separator;
import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.util.Printable;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Explains a literal separator that is far more likely a mistake. The command line refuses such a literal, and a
 * connector or a transform warns of it. Give these methods the text as it was typed: {@link Separator#toString} drops
 * the escape with which a user says that the literal is meant.
 */
public final class SeparatorSlips {
    /** No longer text is a separator, as the parser will say. */
    private static final int MAX_LENGTH = 256;

    /** Only groups 1 and 2 capture. cmd.exe keeps single quotes, and sh turns {@code $'\n'} into {@code $\n}. */
    private static final Pattern QUOTED =
            Pattern.compile("(?s)(?:\\$|[bBeErRuU])?['\"‘“`]([^'\"‘’“”`]+)['\"’”`]|\\$((?:\\\\[rn0])+)");

    private static final Pattern CHARSET_LIKE = Pattern.compile(
            "(?i)(utf|ucs|iso|latin|cp|ibm|windows|koi|euc)[-_ ]?[0-9].*|(ascii|ansi|ebcdic)\\W.*|utf|oem|(no-?)?bom"
                    + "|125[0-8]|65001");

    private static final Pattern PATH_LIKE = Pattern.compile(String.join(
            "|",
            "(\\.{1,2}|[A-Za-z]:)[/\\\\](?![rn](\\\\|$)).*", // ./out, C:\out
            "~/.*|/[\\w.-]*\\p{Ll}.*|\\\\\\\\\\w{2,}\\\\.+", // ~/out, /tmp, \\server\share
            "[\\p{L}\\p{N}_.][\\p{L}\\p{N}_. -]*/[\\p{L}\\p{N}_. /-]*", // out/, out/a
            "[\\p{L}\\p{N}_*][^<>|]*\\.(\\p{Alpha}\\p{Alnum}{0,9}|[0-9]\\p{Alpha})", // out.txt, *.csv
            "out|output|outdir|dest|dist|build|tmp|temp|converted|backup|stdout", // a folder that is yet to be made
            "\\.[a-z][a-z0-9]+")); // .bak

    private static final Pattern OPTION_LIKE = Pattern.compile("-[a-zA-Z0]|--?[a-z]{2,}(-[a-z]+)*(=.*)?");

    /** A name inside other text, as in {@code Unix (LF)}, {@code dos2unix} or {@code lf,crlf}. */
    private static final Pattern NAME_WITHIN =
            Pattern.compile("(?i)(?<![a-z\\\\])(crlf|lf|cr|unix|windows|dos)(?![a-z])");

    /** Words that ask for a behaviour, or name a character. */
    private static final Pattern DESCRIPTION = Pattern.compile(
            "(?i)edi|x12|edifact|keep|same|preserve|unchanged|mixed|detect|system|default|posix|true|false"
                    + "|space|comma|semicolon|pipe|tilde|\\$\\{.+}|\\$\\(.+\\)"
                    + "|orig|add|remove|text|binary|input|win32|win64|msdos|[↵⏎]");

    /** Line breaks as a regex matches them, such as {@code \r?\n} or {@code [\r\n]+}. */
    private static final Pattern REGEX_LIKE =
            Pattern.compile("\\(?\\[?(\\\\[rn][?+]?|\\|(?=\\\\))+]?\\)?(\\+|\\{[0-9,]+})?");

    /**
     * What to put before a value to suggest it, such as {@code "--to "} or {@code "output.charset="}. The charset's and
     * the path's are empty where there is no such option.
     */
    public record Advice(String separator, String charset, String path) {
        public static final Advice NONE = new Advice("", "", "");
    }

    private SeparatorSlips() {}

    /**
     * Returns what was probably meant and how to write the literal all the same, or null if the text is no slip. It
     * never throws, and text that is no slip may still fail to parse.
     */
    public static @Nullable String explain(String typed, Advice advice) {
        String reason = reason(typed, advice);
        return reason == null ? null : sentence(typed, reason);
    }

    /** Like {@link #explain}, for a rule: a word such as {@code auto} is no slip, but any item of a list may be. */
    public static @Nullable String explainRule(String typed, Advice advice) {
        List<String> items = List.of(typed.split(",", -1));
        try {
            SeparatorRule rule = SeparatorRule.parse(typed);
            if (rule.kind() != SeparatorRule.RuleType.LIST) {
                return null;
            } else if (rule.separators().size() == 1) {
                items = List.of(typed);
            }
        } catch (IllegalArgumentException malformed) {
            // A slip among the items says more than the parser's message does.
        }
        for (String item : items) {
            String explanation = explain(item, advice);
            if (explanation != null) {
                return explanation;
            }
        }
        return null;
    }

    /** Like {@link #explain}, for text that the caller has found to be the name of a file or folder. */
    public static @Nullable String explainExistingPath(String typed, Advice advice) {
        boolean hasWord = typed.matches("[^\\\\]*[\\p{L}\\p{N}][^\\\\]*");
        return hasWord && !isName(typed) ? sentence(typed, pathReason(typed, advice)) : null;
    }

    private static @Nullable String reason(String typed, Advice advice) {
        boolean saidToBeLiteral = typed.matches("(?s)\\\\[xu].*") && !typed.matches("(?i)\\\\x0[ad]( ?0[ad])+");
        if (typed.length() > MAX_LENGTH || saidToBeLiteral || isName(typed) || isSettingWord(typed)) {
            return null;
        }
        Matcher quoted = QUOTED.matcher(typed);
        if (quoted.matches()) {
            String inner = quoted.group(1) != null ? quoted.group(1) : quoted.group(2);
            return "still has the quoting that a shell should have removed"
                    + suggest(advice.separator(), shortest(inner));
        } else if (typed.matches("([|~;#@$%*=!']|\\\\[rnt0])+") && !typed.contains("n|\\")) {
            return null; // the usual literals are spared the checks below, which would slow a command's start
        } else if (REGEX_LIKE.matcher(typed).matches()) {
            return "looks like a regex, but a separator is a name, such as lf or crlf, or plain text";
        } else if (OPTION_LIKE.matcher(typed).matches()) {
            return "looks like an option, so the separator seems to be missing";
        } else if (isCharset(typed)) {
            return "looks like a charset, not a separator"
                    + suggestIfKnown(advice.charset(), typed.replaceFirst("^(?=[0-9]+$)", "cp"));
        }
        String meant = ForeignSpellings.meaning(typed);
        if (meant != null || typed.matches("x[2-7]\\p{XDigit}.*")) {
            String spelling = meant != null ? Separator.of(meant).toString() : "\\" + typed;
            return "is not how recsep writes that character, or has lost a backslash to the shell"
                    + suggest(advice.separator(), typed.equals("x12") ? "edi" : spelling);
        } else if (PATH_LIKE.matcher(typed).matches()) {
            return pathReason(typed, advice);
        } else if (DESCRIPTION.matcher(typed).matches()
                || NAME_WITHIN.matcher(typed).find()) {
            return "is not a separator's name, such as lf, crlf or cr";
        }
        return null;
    }

    private static String pathReason(String typed, Advice advice) {
        return "looks like a path, not a separator" + suggestIfKnown(advice.path(), typed);
    }

    private static boolean isName(String typed) {
        return !typed.contains("\\") && !characters(typed).equals(typed);
    }

    /** Words that some settings take in place of a separator. They must not cost a slow search for a charset. */
    private static boolean isSettingWord(String typed) {
        return typed.strip().matches("(?i)original|none");
    }

    private static boolean isCharset(String typed) {
        if (CHARSET_LIKE.matcher(typed).matches()) {
            return true;
        } else if (!typed.matches("\\p{Alnum}[\\w .:+-]+")
                || DESCRIPTION.matcher(typed).matches()) {
            return false; // a look through all of Java's charsets is slow
        }
        try {
            CharsetNames.parse(typed);
            return true;
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }

    /** The separator's name if it has one, as {@code \r\n} has. */
    private static String shortest(String typed) {
        String meant = ForeignSpellings.meaning(typed);
        return isName(typed)
                ? typed
                : Separator.of(meant != null ? meant : characters(typed)).toString();
    }

    private static String suggestIfKnown(String option, String value) {
        return option.isEmpty() ? "" : suggest(option, value);
    }

    private static String suggest(String option, String value) {
        boolean needsQuotes = option.startsWith("-") && !value.matches("[\\p{L}\\p{N}_./:+-]+");
        return "; did you mean " + option + (needsQuotes ? Printable.quoted(value) : Printable.of(value)) + "?";
    }

    private static String sentence(String typed, String reason) {
        return Printable.quoted(typed) + " " + reason + (reason.endsWith("?") ? "" : ".")
                + " If those very characters are meant, write " + literal(characters(typed));
    }

    /** What the parser makes of the text, or the text itself if the parser refuses it. */
    private static String characters(String typed) {
        try {
            return Separator.parse(typed).text();
        } catch (IllegalArgumentException refused) {
            return typed;
        }
    }

    /** Writes the first character in hex, which marks the literal as meant, and so too all that needs an escape. */
    private static String literal(String text) {
        StringBuilder literal = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (at > 0 && text.charAt(at - 1) >= ' ' && next > ' ' && next < 0x7f && "\\,'\"".indexOf(next) < 0) {
                literal.append(next);
            } else {
                literal.append(next <= 0xff ? "\\x%02x".formatted((int) next) : "\\u%04x".formatted((int) next));
            }
        }
        return literal.toString();
    }
}
