package io.recsep;

import io.recsep.internal.scan.EndingCounts;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a text is like.
 *
 * @param lines the number of lines, an unterminated last one included; 0 for a binary file
 * @param bytes the size, which for gzip is that of the text inside
 * @param endings how often each ending occurs, in the order first seen
 * @param finalEnding the last line's ending, or {@link Separator#NONE}
 * @param charset the charset, which is UTF-8 for plain ASCII and means nothing for a binary file
 * @param charsetGuessed whether the charset was chosen by statistics
 * @param bom whether the text starts with a byte order mark
 * @param gzip whether the file is gzip, so that all else here describes what is inside
 */
public record Survey(
        long lines,
        long bytes,
        Map<Separator, Long> endings,
        Separator finalEnding,
        Charset charset,
        boolean charsetGuessed,
        boolean bom,
        boolean binary,
        boolean gzip,
        List<Warning> warnings) {
    /** Copies the map and the list. */
    public Survey {
        endings = Collections.unmodifiableMap(new LinkedHashMap<>(endings));
        warnings = List.copyOf(warnings);
    }

    /** Returns the commonest ending; of equally common ones the first; and the platform's if the text has none. */
    public Separator separator() {
        EndingCounts counts = new EndingCounts();
        endings.forEach(counts::add);
        return counts.prevailing().orElse(Separator.platform());
    }

    /** Tells whether there is more than one kind of ending. */
    public boolean mixed() {
        return endings.size() > 1;
    }

    /** Tells whether every ending is this one, as it is in a text with none and in a binary file. */
    public boolean conformsTo(Separator separator) {
        return endings.keySet().stream().allMatch(separator::equals);
    }
}
