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
 * with the way to mend the value.
 */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS =
            new ReadOptions(new ReadSettings(SeparatorRule.AUTO, CharsetChoice.AUTO, false, bytes -> {}, Disk.LOCAL));

    final ReadSettings settings;

    private ReadOptions(ReadSettings settings) {
        this.settings = settings;
    }

    /** Lines end at every CRLF, LF or CR, and the charset is detected. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /**
     * Says where lines end: {@code auto}, {@code dominant}, {@code unicode}, {@code runs}, {@code paragraph},
     * {@code fixed:N}, a {@linkplain Separator#parse separator}, or a list of them such as {@code lf,crlf}.
     */
    public ReadOptions rule(String rule) {
        return new ReadOptions(settings.withRule(
                SeparatorRule.parse(rule).withQuote(settings.rule().quote())));
    }

    /** Takes an ending between these quotes for data, as in CSV. */
    public ReadOptions quote(char quote) {
        return new ReadOptions(settings.withRule(settings.rule().withQuote(String.valueOf(quote))));
    }

    /** Names the charset, in place of detecting it. A byte order mark still overrules this. */
    public ReadOptions charset(Charset charset) {
        Encoding.of(charset);
        CharsetChoice old = settings.charsets();
        return with(new CharsetChoice(charset, old.candidates(), old.fallback()));
    }

    /** Lets detection choose among these legacy charsets only, the first winning a tie. Unicode is still recognized. */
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
     * Tells the listener how many further bytes of input have been worked through. For a tree it is called from several
     * threads. An unchecked exception from it cancels the work and leaves the file as it was.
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
