package io.recsep.connect.source.internal;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.util.Printable;
import java.util.AbstractMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.connect.errors.ConnectException;

/** Reads and writes a source offset as Connect stores it: a flat map with its format version in {@code v}. */
public record StoredOffset(Map<String, ?> fields, String prefix) {
    private static final String VERSION_KEY = "v";
    private static final String REMOVE_KEY = "remove";

    public static void putCursor(Map<String, Object> fields, SplitCursor cursor) {
        fields.put("position", cursor.position());
        fields.put("line", cursor.line());
        fields.put("part", cursor.part());
        fields.put("scan", cursor.scanState());
    }

    /** Returns a map that is filled only when it is read, since every record has an offset but few are stored. */
    public static Map<String, Object> of(long version, Consumer<Map<String, Object>> more) {
        return new AbstractMap<>() {
            @Override
            public Set<Map.Entry<String, Object>> entrySet() {
                Map<String, Object> fields = new LinkedHashMap<>();
                fields.put(VERSION_KEY, version);
                more.accept(fields);
                return fields.entrySet();
            }
        };
    }

    /** Throws a ConnectException for an offset that is damaged or from a newer recsep. */
    public static <T> T read(Object partition, Map<String, ?> fields, long newest, Function<StoredOffset, T> reader) {
        try {
            StoredOffset offset = new StoredOffset(fields, "");
            long version = offset.version();
            if (version < 1 || version > newest) {
                throw new IllegalArgumentException("it is in format version " + version
                        + ", and this recsep knows none after version " + newest + "; upgrade the plugin");
            }
            return reader.apply(offset);
        } catch (IllegalArgumentException e) {
            throw new ConnectException(
                    "cannot use the offset of " + Printable.quoted(partition) + ": " + Printable.cause(e), e);
        }
    }

    /** Returns a view of the fields whose names have this prefix. Connect does not allow nested maps. */
    public StoredOffset within(String start) {
        return new StoredOffset(fields, prefix + start);
    }

    public long version() {
        return number(VERSION_KEY);
    }

    /** Reads what {@link #putCursor} wrote. The result has {@link SplitCursor#NO_CHECKSUM}. */
    public SplitCursor cursor() {
        SplitCursor cursor = new SplitCursor(number("position"), number("line"), number("part"), number("scan"));
        if (cursor.position() < 0 || cursor.line() < 1 || cursor.part() < 0 || cursor.scanState() < 0) {
            throw new IllegalArgumentException("its position or line is out of range");
        }
        return cursor;
    }

    public boolean has(String key) {
        return fields.containsKey(prefix + key);
    }

    public long number(String key) {
        return field(key, Number.class).longValue();
    }

    /** Digests and times in nanoseconds are stored in hex, since JSON tools round numbers that large. */
    public long hex(String key) {
        return HexFormat.fromHexDigitsToLong(text(key));
    }

    public String text(String key) {
        return field(key, String.class);
    }

    public boolean flag(String key) {
        return field(key, Boolean.class);
    }

    /** Tells whether any record up to this offset passed through a DropLines with {@code remove}. */
    public boolean hadRemoveTransform() {
        return has(REMOVE_KEY) && flag(REMOVE_KEY);
    }

    public static void putHadRemoveTransform(Map<String, Object> fields, boolean hadRemoveTransform) {
        if (hadRemoveTransform) {
            fields.put(REMOVE_KEY, true);
        }
    }

    public Encoding encoding() {
        return Encoding.parse(text("charset"));
    }

    public SeparatorRule rule() {
        SeparatorRule rule = SeparatorRule.parseStored(text("rule"))
                .withQuote(text("quote"))
                .withEscape(has("escape") ? text("escape") : "")
                .withRecordStart(has("start") ? text("start") : "");
        return rule.equals(SeparatorRule.AUTO) ? SeparatorRule.AUTO : rule;
    }

    public static void putCharsetAndRule(Map<String, Object> fields, Encoding encoding, SeparatorRule rule) {
        fields.put("charset", encoding.toString());
        fields.put("rule", rule.format());
        fields.put("quote", rule.quote());
        if (!rule.escape().isEmpty()) {
            fields.put("escape", rule.escape());
        }
        if (!rule.recordStart().isEmpty()) {
            fields.put("start", rule.recordStart());
        }
    }

    public Keep keep() {
        return has("keep") ? Keep.valueOf(text("keep")) : Keep.NOTHING;
    }

    public static void putKeep(Map<String, Object> fields, Keep keep) {
        if (keep != Keep.NOTHING) {
            fields.put("keep", keep.name());
        }
    }

    private <T> T field(String key, Class<T> type) {
        Object value = fields.get(prefix + key);
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException("its field " + prefix + key + " is missing or of the wrong type");
        }
        return type.cast(value);
    }
}
