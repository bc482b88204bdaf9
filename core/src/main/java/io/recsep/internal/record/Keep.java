package io.recsep.internal.record;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.lines.Conversion;
import java.nio.charset.Charset;

/** What a sink must leave as it is in a file that is not all text, as in {@code recsep.keep}. The names are stored. */
public enum Keep {
    NOTHING,
    /** The file has binary fields, such as packed decimals. Its endings may change. */
    CHARSET,
    /** The file's lines do not fit {@code fixed:N}, so its records must get no endings. Its charset may change. */
    ENDINGS,
    /** Some of the file is misread, as when UTF-16 is joined to 8-bit text, so any change would damage it. */
    BYTES;

    private static final String WAY_OUT = ". The source's log names the place; on.binary=text there lifts this guard";

    public static Keep of(boolean endings, boolean charset) {
        return endings && charset ? BYTES : endings ? ENDINGS : charset ? CHARSET : NOTHING;
    }

    /** Throws if the conversion, or a transform that the record has been through, changes what must be kept. */
    public void check(RecordHeaders headers, Conversion conversion) throws EditFailedException {
        Charset target = conversion.charset();
        if (this == CHARSET && target != null && !target.equals(headers.encoding.charset())) {
            throw new EditFailedException("the file has binary fields, which output.charset would damage" + WAY_OUT);
        } else if (this == ENDINGS && conversion.separator() != null) {
            throw new EditFailedException("the file's lines do not fit fixed:N, so endings would damage it" + WAY_OUT);
        } else if (this == BYTES
                && (!conversion.equals(Conversion.NONE) || headers.edited || headers.hasDeferredEdit())) {
            throw new EditFailedException(
                    "not all of the file could be read rightly, so a conversion or an edit would damage it" + WAY_OUT);
        }
    }
}
