package io.recsep.cli.preview;

import io.recsep.cli.console.Json;
import io.recsep.connect.common.ConnectRecords;
import java.io.StringWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Values;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** Turns a record into the maps, lists and plain values that {@link Json} writes. */
final class RecordJson {
    private RecordJson() {}

    /** @param hasTopic the settings name a topic; if not, only one that a transform has chosen is shown */
    static Map<String, @Nullable Object> of(SourceRecord record, boolean hasTopic) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        if (hasTopic || !PreviewSettings.STAND_IN_TOPIC.equals(record.topic())) {
            json.put("topic", record.topic());
        }
        if (record.kafkaPartition() != null) {
            json.put("partition", record.kafkaPartition());
        }
        json.put("key", plain(record.keySchema(), record.key()));
        json.put("value", plain(record.valueSchema(), record.value()));
        Map<String, @Nullable String> headers = new LinkedHashMap<>();
        for (Header header : record.headers()) {
            // This is the text that Connect's default header converter writes.
            headers.put(
                    header.key(),
                    header.value() instanceof String text
                            ? text
                            : Values.convertToString(header.schema(), header.value()));
        }
        json.put("headers", headers);
        return json;
    }

    private static @Nullable Object plain(@Nullable Schema schema, @Nullable Object value) {
        if (value == null || value instanceof String) {
            return value;
        } else if (value instanceof Struct struct) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (Field field : struct.schema().fields()) {
                fields.put(field.name(), plain(field.schema(), struct.get(field)));
            }
            return fields;
        } else if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            map.forEach((key, item) -> entries.put(
                    name(plain(schema == null ? null : schema.keySchema(), key)),
                    plain(schema == null ? null : schema.valueSchema(), item)));
            return entries;
        } else if (value instanceof List<?> list) {
            List<@Nullable Object> items = new ArrayList<>();
            list.forEach(item -> items.add(plain(schema == null ? null : schema.valueSchema(), item)));
            return items;
        } else if (value instanceof java.util.Date time) {
            return iso8601(schema == null ? null : schema.name(), time);
        }
        return ConnectRecords.plain(value) instanceof byte[] bytes
                ? Base64.getEncoder().encodeToString(bytes)
                : value;
    }

    /** JSON's names are strings, so any other key of a map becomes its JSON text. */
    private static String name(@Nullable Object key) {
        if (key == null || key instanceof String) {
            return String.valueOf(key);
        }
        StringWriter text = new StringWriter();
        Json.writeLine(key, text);
        return text.toString().stripTrailing();
    }

    @SuppressWarnings("JavaUtilDate") // Connect holds dates and times in it
    private static String iso8601(@Nullable String logicalType, java.util.Date value) {
        Instant instant = Instant.ofEpochMilli(value.getTime());
        if (Date.LOGICAL_NAME.equals(logicalType)) {
            return LocalDate.ofInstant(instant, ZoneOffset.UTC).toString();
        } else if (Time.LOGICAL_NAME.equals(logicalType)) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofInstant(instant, ZoneOffset.UTC));
        }
        return instant.toString();
    }
}
