package io.recsep.cli.console;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes maps, collections, finite numbers, booleans and null as JSON, and anything else as a string. Whatever is not
 * safe on a terminal is escaped.
 */
public final class Json {
    private static final String SHORT_ESCAPES = "\"\\\r\n\t";

    private Json() {}

    /** Writes the value and an LF, without making a copy of its strings. */
    public static void writeLine(Object value, Writer out) {
        try {
            write(value, out);
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(@Nullable Object value, Writer out) throws IOException {
        if (value instanceof String text) {
            writeString(text, out);
        } else if (value instanceof BigDecimal decimal) {
            out.write(decimal.toPlainString());
        } else if (value == null
                || value instanceof Boolean
                || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            out.write(String.valueOf(value));
        } else if (value instanceof Map<?, ?> map) {
            writeObject(map, out);
        } else if (value instanceof Collection<?> items) {
            writeArray(items, out);
        } else {
            writeString(value.toString(), out);
        }
    }

    private static void writeObject(Map<?, ?> map, Writer out) throws IOException {
        out.write('{');
        String comma = "";
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            out.write(comma);
            writeString(String.valueOf(entry.getKey()), out);
            out.write(':');
            write(entry.getValue(), out);
            comma = ",";
        }
        out.write('}');
    }

    private static void writeArray(Collection<?> items, Writer out) throws IOException {
        out.write('[');
        String comma = "";
        for (Object item : items) {
            out.write(comma);
            write(item, out);
            comma = ",";
        }
        out.write(']');
    }

    private static void writeString(String text, Writer out) throws IOException {
        out.write('"');
        int written = 0;
        for (int at = 0; at < text.length(); ) {
            int codePoint = text.codePointAt(at);
            int next = at + Character.charCount(codePoint);
            boolean ascii = codePoint >= ' ' && codePoint <= '~';
            if (ascii ? codePoint == '"' || codePoint == '\\' : Printable.unsafe(codePoint)) {
                out.write(text, written, at - written);
                out.write(escape((char) codePoint));
                written = next;
            }
            at = next;
        }
        out.write(text, written, text.length() - written);
        out.write('"');
    }

    private static String escape(char unsafe) {
        int index = SHORT_ESCAPES.indexOf(unsafe);
        return index >= 0
                ? "\\" + "\"\\rnt".charAt(index)
                : "\\u" + HexFormat.of().toHexDigits(unsafe);
    }
}
