package io.recsep.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.storage.SimpleHeaderConverter;

/** A record as a topic holds it, with Connect's default converters on both sides. */
public record Wire(String key, String json, Map<String, String> headers) {
    private static final JsonConverter JSON = new JsonConverter();
    private static final SimpleHeaderConverter HEADERS = new SimpleHeaderConverter();

    static {
        JSON.configure(Map.of("schemas.enable", "true"), false);
    }

    public static Wire of(SourceRecord record) {
        Map<String, String> headers = new LinkedHashMap<>();
        record.headers()
                .forEach(header -> headers.put(
                        header.key(),
                        new String(
                                HEADERS.fromConnectHeader("", header.key(), header.schema(), header.value()), UTF_8)));
        return new Wire((String) record.key(), json(record.valueSchema(), record.value()), headers);
    }

    /** A line from another producer. More headers are {@code name=value}, without the prefix. */
    public static Wire line(String key, String version, long line, String value, String... more) {
        Map<String, String> headers = new LinkedHashMap<>();
        Folders.settings(Map.of("eol", "lf", "line", String.valueOf(line), "file", "v1-" + version), more)
                .forEach((name, text) -> headers.put("recsep." + name, text));
        headers.values().removeIf(String::isEmpty);
        return new Wire(key, json(Schema.OPTIONAL_STRING_SCHEMA, value), headers);
    }

    /** A file of one line, which is its name. */
    public static Wire file(String key) {
        return line(key, key, 1, key, "last=true");
    }

    /** The same record without the header that says when it was read, which differs from one try to the next. */
    public Wire timeless() {
        Map<String, String> others = new LinkedHashMap<>(headers);
        others.remove("recsep.seen");
        return new Wire(key, json, others);
    }

    public Object value() {
        return JSON.toConnectData("", json.getBytes(UTF_8)).value();
    }

    public String header(String name) {
        return headers.get("recsep." + name);
    }

    /** The bytes that count against Kafka's message size, bar the framing. */
    public int size() {
        return (json(Schema.STRING_SCHEMA, key) + json + headers).getBytes(UTF_8).length;
    }

    public SinkRecord toSink(TopicPartition partition, long offset) {
        ConnectHeaders converted = new ConnectHeaders();
        headers.forEach((name, text) -> converted.add(name, HEADERS.toConnectHeader("", name, text.getBytes(UTF_8))));
        SchemaAndValue value = JSON.toConnectData("", json.getBytes(UTF_8));
        return new SinkRecord(
                partition.topic(),
                partition.partition(),
                Schema.OPTIONAL_STRING_SCHEMA,
                key,
                value.schema(),
                value.value(),
                offset,
                null,
                null,
                converted);
    }

    private static String json(Schema schema, Object value) {
        return new String(JSON.fromConnectData("", schema, value), UTF_8);
    }
}
