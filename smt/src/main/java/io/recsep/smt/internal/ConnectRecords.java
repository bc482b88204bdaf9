package io.recsep.smt.internal;

import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.format.Tags;
import java.nio.ByteBuffer;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.header.Headers;

/** Between Connect's records and the record format. */
public final class ConnectRecords {
    private ConnectRecords() {}

    /** Reads the tags and the value, or throws {@link MalformedRecordException}. */
    public static LineRecord read(ConnectRecord<?> record) {
        Object value = record.value();
        if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            value = bytes;
        } else if (value instanceof CharSequence text) {
            value = text.toString(); // Apicurio's converter passes on Avro's own string class
        }
        return LineRecord.of(tags(record.headers()), value);
    }

    public static Tags tags(Headers headers) {
        Tags tags = new Tags();
        for (Header header : headers) {
            tags.read(header.key(), header.value());
        }
        return tags;
    }

    public static void addTags(Headers headers, Tags tags) {
        tags.write((name, value) -> headers.add(name, value, schemaOf(value)));
    }

    /** The schema of a record's value or of a tag. */
    public static Schema schemaOf(Object value) {
        return value instanceof String
                ? Schema.STRING_SCHEMA
                : value instanceof Long ? Schema.INT64_SCHEMA : Schema.BYTES_SCHEMA;
    }
}
