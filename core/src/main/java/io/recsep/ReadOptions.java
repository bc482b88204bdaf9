package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetChoice;
import io.recsep.internal.content.ReadSettings;
import io.recsep.internal.io.Disk;
import io.recsep.internal.lines.SeparatorRule;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * How a text is read. Options are immutable: each method returns new ones, or throws {@link IllegalArgumentException}
 * with a message that says what is wrong with the value.
 */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS =
            new ReadOptions(new ReadSettings(SeparatorRule.AUTO, CharsetChoice.AUTO, false, bytes -> {}, Disk.LOCAL));

    final ReadSettings settings;

    private ReadOptions(ReadSettings settings) {
        this.settings = settings;
    }

    /** Returns the options under which lines end at every CRLF, LF or CR, and the charset is detected. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /**
     * Says where lines end: {@code auto}, {@code dominant}, {@code unicode}, {@code runs}, {@code paragraph},
     * {@code edi}, {@code fixed:N}, a {@linkplain Separator#parse separator}, or a list of them such as
     * {@code lf,crlf}. The quote, the escape and the start pattern stay.
     */
    public ReadOptions rule(String rule) {
        return new ReadOptions(settings.withRule(SeparatorRule.parse(rule).withOptionsOf(settings.rule())));
    }

    /**
     * Treats an ending between these quotes as data, as in CSV. It refuses a space, tab, CR, LF, comma, semicolon, bar
     * or surrogate. With {@code fixed:N}, or a separator that holds the quote, whichever is set second is refused.
     */
    public ReadOptions quote(char quote) {
        return new ReadOptions(settings.withRule(settings.rule().withQuote(String.valueOf(quote))));
    }

    /**
     * Treats the character after this one as data, be it an ending, a quote or the escape itself. Lines keep their
     * escapes. It refuses what {@link #quote} refuses. An escape that is also the quote means doubled quotes.
     */
    public ReadOptions escape(char escape) {
        return new ReadOptions(settings.withRule(settings.rule().withEscape(String.valueOf(escape))));
    }

    /**
     * Reads records of several lines, each from a line in which the regex is found up to the next such line. A record
     * then counts as one line, with its inner endings in its text. The empty string takes the regex away. With {@code
     * fixed:N}, whichever is set second is refused.
     */
    public ReadOptions recordStart(String regex) {
        return new ReadOptions(settings.withRule(settings.rule().withRecordStart(regex)));
    }

    /** Names the charset, so it is not detected, though a BOM overrules it. Refuses one that Java can only decode. */
    public ReadOptions charset(Charset charset) {
        Encoding.of(charset);
        CharsetChoice old = settings.charsets();
        return with(new CharsetChoice(charset, old.candidates(), old.fallback()));
    }

    /**
     * Lets detection choose among these legacy charsets only, or among all for an empty list. The first wins a tie, and
     * Unicode is still recognized. Refuses a charset that Java can only decode.
     */
    public ReadOptions charsetCandidates(List<Charset> candidates) {
        candidates.forEach(Encoding::of);
        CharsetChoice old = settings.charsets();
        return with(new CharsetChoice(old.declared(), candidates, old.fallback()));
    }

    /** Reads and edits a file even if it looks binary. */
    public ReadOptions binaryAsText() {
        return new ReadOptions(
                new ReadSettings(settings.rule(), settings.charsets(), true, settings.progress(), settings.disk()));
    }

    /**
     * Gives the listener the size of each read of the main pass; an earlier pass, as to detect the charset, is not
     * counted. For a tree it is called from several threads. An unchecked exception from it cancels the work, leaves
     * the file as it was, and reaches the caller; an {@code UncheckedIOException} may do so as a {@link TextException}.
     */
    public ReadOptions progress(LongConsumer listener) {
        return new ReadOptions(new ReadSettings(
                settings.rule(), settings.charsets(), settings.binaryAsText(), listener, settings.disk()));
    }

    ReadOptions disk(Disk disk) {
        return new ReadOptions(new ReadSettings(
                settings.rule(), settings.charsets(), settings.binaryAsText(), settings.progress(), disk));
    }

    private ReadOptions with(CharsetChoice charsets) {
        return new ReadOptions(new ReadSettings(
                settings.rule(), charsets, settings.binaryAsText(), settings.progress(), settings.disk()));
    }
}
