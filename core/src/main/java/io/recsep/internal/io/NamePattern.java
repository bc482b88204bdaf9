package io.recsep.internal.io;

import java.text.Normalizer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A regex for file names in either Unicode form: most systems write {@code ä} as one character, and a Mac writes it as
 * two. A name matches either as it is written, or after both it and the regex are normalized to the composed form.
 */
public record NamePattern(Pattern written, Pattern composed) {
    /** Throws {@link PatternSyntaxException} for a malformed regex. */
    public static NamePattern of(String regex) {
        return of(regex, Pattern::compile);
    }

    /** @param compiler throws {@link IllegalArgumentException} for a malformed text */
    static NamePattern of(String text, Function<String, Pattern> compiler) {
        Pattern written = compiler.apply(text);
        try {
            return new NamePattern(written, compiler.apply(compose(text)));
        } catch (IllegalArgumentException e) { // composing has reversed the ends of a range
            return new NamePattern(written, written);
        }
    }

    /** Returns Unicode's form NFC. An ASCII text costs one pass and no copy. */
    public static String compose(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) > 0x7f) {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }

    public boolean matches(String name) {
        if (written.matcher(name).matches()) {
            return true;
        }
        String composedName = compose(name);
        boolean alreadyTried = composedName.equals(name) && composed.pattern().equals(written.pattern());
        return !alreadyTried && composed.matcher(composedName).matches();
    }

    public NamePattern ignoringCase() {
        return new NamePattern(ignoringCase(written), ignoringCase(composed));
    }

    private static Pattern ignoringCase(Pattern regex) {
        return Pattern.compile(regex.pattern(), regex.flags() | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }
}
