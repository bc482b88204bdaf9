package io.recsep;

import io.recsep.internal.lines.EndingCounts;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@link Text#survey} found out about a text: its size, charset and endings. It is immutable. */
public final class Survey {
    /** A survey is not itself a record, because a public record's constructor would be API. */
    record Values(
            long lines,
            long bytes,
            Map<Separator, Long> endings,
            Separator finalEnding,
            Charset charset,
            boolean charsetGuessed,
            boolean mixedCharsets,
            boolean bom,
            boolean binary,
            boolean gzip,
            List<Warning> warnings) {
        Values {
            endings = Collections.unmodifiableMap(new LinkedHashMap<>(endings));
            warnings = List.copyOf(warnings);
        }
    }

    private final Values values;

    Survey(Values values) {
        this.values = values;
    }

    /** Returns the number of lines, an unterminated last one included; 0 for a binary file. */
    public long lines() {
        return values.lines();
    }

    /** Returns the size in bytes, which for gzip is that of the text inside. */
    public long bytes() {
        return values.bytes();
    }

    /** Returns how often each ending occurs, in the order first seen, as an unmodifiable map. */
    public Map<Separator, Long> endings() {
        return values.endings();
    }

    /** Returns the last line's ending, or {@link Separator#NONE}. */
    public Separator finalEnding() {
        return values.finalEnding();
    }

    /** Returns the charset, which is UTF-8 for plain ASCII and means nothing for a binary file. */
    public Charset charset() {
        return values.charset();
    }

    /** Tells whether the charset was chosen by statistics. */
    public boolean charsetGuessed() {
        return values.charsetGuessed();
    }

    /** Tells whether some lines are UTF-8, and the others are in {@link #charset}. */
    public boolean mixedCharsets() {
        return values.mixedCharsets();
    }

    /** Tells whether the text starts with a byte order mark. */
    public boolean bom() {
        return values.bom();
    }

    /** Tells whether the file is binary, and so has no lines. */
    public boolean binary() {
        return values.binary();
    }

    /** Tells whether the file is gzip, so that all else here describes what is inside. */
    public boolean gzip() {
        return values.gzip();
    }

    /** Returns the problems that did not stop the survey, as an unmodifiable list. */
    public List<Warning> warnings() {
        return values.warnings();
    }

    /** Returns the commonest ending (in a tie, the first seen), or the platform's if the text has none. */
    public Separator separator() {
        EndingCounts counts = new EndingCounts();
        endings().forEach(counts::add);
        return counts.mostCommon().orElse(Separator.platform());
    }

    /** Tells whether there is more than one kind of ending. */
    public boolean mixed() {
        return endings().size() > 1;
    }

    /** Tells whether every ending is this one. That is true of a text without endings, and of a binary file. */
    public boolean conformsTo(Separator separator) {
        return endings().keySet().stream().allMatch(separator::equals);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Survey that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** Returns a description for people, whose wording may change. */
    @Override
    public String toString() {
        return "lines=" + lines() + ", bytes=" + bytes() + ", endings=" + endings() + ", finalEnding=" + finalEnding()
                + ", charset=" + charset() + ", charsetGuessed=" + values.charsetGuessed() + ", mixedCharsets="
                + mixedCharsets() + ", bom=" + values.bom()
                + ", binary=" + values.binary() + ", gzip=" + values.gzip() + ", warnings=" + warnings();
    }
}
