package io.recsep.connect.common;

import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.sink.SinkRecord;

/** Converts between Connect's records and core's {@link LineRecord} and {@link RecordHeaders}. */
public final class ConnectRecords {
    private ConnectRecords() {}

    /** Reads the headers and the value, or throws {@link MalformedRecordException}. */
    public static LineRecord read(ConnectRecord<?> record) {
        Object value = record.value();
        return LineRecord.of(headers(record.headers()), value == null ? null : plain(value));
    }

    public static boolean isText(Object value) {
        return value instanceof CharSequence || value instanceof byte[] || value instanceof ByteBuffer;
    }

    /** Gives text as a String or a byte[], and anything else as it is. */
    public static Object plain(Object value) {
        if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return bytes;
        }
        // Apicurio's converter passes on Avro's own string class.
        return value instanceof CharSequence text ? text.toString() : value;
    }

    /** Reads recsep's headers, and on a sink the record's offset too. */
    public static RecordHeaders headersWithOffset(ConnectRecord<?> record) {
        RecordHeaders headers = headers(record.headers());
        if (record instanceof SinkRecord received) {
            headers.offset = received.kafkaOffset();
        }
        return headers;
    }

    public static RecordHeaders headers(Headers connectHeaders) {
        RecordHeaders headers = new RecordHeaders();
        for (Header header : connectHeaders) {
            headers.read(header.key(), header.value());
        }
        return headers;
    }

    public static void addHeaders(Headers connectHeaders, RecordHeaders headers) {
        headers.write((name, value) -> connectHeaders.add(name, value, schemaOf(value)));
    }

    /** Rewrites only the headers that differ. */
    public static void changeHeaders(Headers connectHeaders, RecordHeaders before, RecordHeaders after) {
        Map<String, Object> stale = new LinkedHashMap<>();
        before.write(stale::put);
        after.write((name, value) -> {
            if (!value.equals(stale.remove(name))) {
                connectHeaders.remove(name).add(name, value, schemaOf(value));
            }
        });
        stale.keySet().forEach(connectHeaders::remove);
    }

    /** The schema of a record's value or of a header. */
    public static Schema schemaOf(Object value) {
        return value instanceof String
                ? Schema.STRING_SCHEMA
                : value instanceof Long ? Schema.INT64_SCHEMA : Schema.BYTES_SCHEMA;
    }
}
