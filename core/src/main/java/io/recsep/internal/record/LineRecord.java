package io.recsep.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A record's headers and value. The value is a String, or the undecoded bytes. */
public record LineRecord(RecordHeaders headers, Object value) {
    /** Wraps a value from a converter, and throws if it is neither a string nor bytes. */
    public static LineRecord of(RecordHeaders headers, @Nullable Object value) {
        if (value instanceof String || value instanceof byte[]) {
            return new LineRecord(headers, value);
        }
        throw new MalformedRecordException(
                value == null
                        ? "the value is null"
                        : "the value is a " + value.getClass().getSimpleName()
                                + " and not a string or bytes; use the value.converter that the source uses");
    }

    /** Makes a record of bytes in the headers' charset. Sets {@code recsep.raw} if a string would lose some of them. */
    public static LineRecord of(RecordHeaders headers, byte[] bytes, int offset, int length, boolean asString) {
        headers.raw = null;
        if (headers.encoding.isMixed()) {
            headers.plainCharset =
                    headers.encoding.ofLine(bytes, offset, length, 0).charset();
        }
        if (!asString) {
            return new LineRecord(headers, Arrays.copyOfRange(bytes, offset, offset + length));
        }
        String text = headers.encoding.decode(bytes, offset, length);
        if (!headers.encoding.roundTrips(text, bytes, offset, length)) {
            headers.raw = Arrays.copyOfRange(bytes, offset, offset + length);
        }
        return new LineRecord(headers, text);
    }

    /** The value in the headers' charset, from {@code recsep.raw} if that still matches. Do not modify the array. */
    public byte[] bytes() throws UnwritableTextException {
        byte[] raw = headers.raw;
        if (raw != null) {
            // Release 1.0.0 decoded as the JDK does, which differs in ISCII and for a line break in a shifted run.
            if (isValue(headers.encoding.decode(raw, 0, raw.length))
                    || (headers.plainCharset == null && isValue(new String(raw, headers.encoding.charset())))) {
                return raw;
            }
        }
        return value instanceof String text ? headers.encoding.encode(text) : (byte[]) value;
    }

    /** A converter may give the UTF-8 of a value that the source sent as a string. */
    private boolean isValue(String sent) {
        return value instanceof byte[] bytes ? Arrays.equals(bytes, sent.getBytes(UTF_8)) : sent.equals(value);
    }

    /** Like {@link #bytes}, but falls back to UTF-8 for a string that the headers' charset cannot encode. */
    public byte[] bytesOrUtf8() throws UnwritableTextException {
        try {
            return bytes();
        } catch (UnwritableTextException e) {
            return Encoding.utf8().encode((String) value);
        }
    }

    public boolean isEmpty() {
        return value instanceof String text ? text.isEmpty() : ((byte[]) value).length == 0;
    }

    /** Throws if this is a file's first record, and a converter has turned its text into bytes or the reverse. */
    public void checkConverter() {
        boolean isText = value instanceof String;
        boolean wrong = isText
                ? headers.valueFormat == RecordHeaders.StatedFormat.BYTES
                : headers.valueFormat == RecordHeaders.StatedFormat.STRING && !headers.encoding.isUtf8();
        if (wrong) {
            throw new MalformedRecordException(
                    "the source sent %s and the value.converter gave %s; use the one that the source uses"
                            .formatted(isText ? "bytes" : "text", isText ? "text" : "bytes"));
        }
    }
}
