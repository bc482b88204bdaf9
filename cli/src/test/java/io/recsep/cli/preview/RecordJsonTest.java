package io.recsep.cli.preview;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.console.Json;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;

class RecordJsonTest {
    @Test
    void aStructHasItsFieldsInOrderAndEachTypeItsOwnForm() {
        Schema schema = SchemaBuilder.struct()
                .field("price", Decimal.schema(8))
                .field("day", Date.SCHEMA)
                .field("time", Time.SCHEMA)
                .field("at", Timestamp.SCHEMA)
                .field("id", Schema.INT64_SCHEMA)
                .field("none", Schema.OPTIONAL_STRING_SCHEMA)
                .field("bytes", Schema.BYTES_SCHEMA)
                .field("floats", SchemaBuilder.array(Schema.OPTIONAL_FLOAT64_SCHEMA))
                .field("days", SchemaBuilder.map(Schema.INT32_SCHEMA, SchemaBuilder.array(Date.SCHEMA)))
                .field("yes", Schema.BOOLEAN_SCHEMA)
                .build();
        Struct row = new Struct(schema)
                .put("yes", true)
                .put("price", new BigDecimal("0.00000010"))
                .put("day", Date.toLogical(Date.SCHEMA, -1))
                .put("time", Time.toLogical(Time.SCHEMA, 3_600_000))
                .put("at", Timestamp.toLogical(Timestamp.SCHEMA, 1500))
                .put("id", Long.MAX_VALUE)
                .put("bytes", ByteBuffer.wrap(new byte[] {0, -1}))
                .put("floats", Arrays.asList(1.5, Double.NaN, null))
                .put("days", Map.of(7, List.of(Date.toLogical(Date.SCHEMA, 0))));

        assertThat(json(new SourceRecord(null, null, "t", 2, null, null, schema, row)))
                .isEqualTo("""
                {"topic":"t","partition":2,"key":null,"value":{"price":0.00000010,"day":"1969-12-31",\
                "time":"01:00:00","at":"1970-01-01T00:00:01.500Z","id":9223372036854775807,"none":null,"bytes":"AP8=",\
                "floats":[1.5,"NaN",null],"days":{"7":["1970-01-01"]},"yes":true},"headers":{}}
                """);
    }

    @Test
    void whatCouldHarmATerminalIsEscapedAndOtherTextIsNot() {
        SourceRecord record = new SourceRecord(null, null, "t", null, "\"\\\r\n\t\0\033\177\205\u2028\ud800é😀");
        record.headers().addLong("n", 1).addLong("n", 2).add("null", null, null);

        assertThat(json(record)).isEqualTo("""
                {"topic":"t","key":null,"value":"\\"\\\\\\r\\n\\t\\u0000\\u001b\\u007f\\u0085\\u2028\\ud800é😀",\
                "headers":{"n":"2","null":null}}
                """);
    }

    private static String json(SourceRecord record) {
        StringWriter line = new StringWriter();
        Json.writeLine(RecordJson.of(record, true), line);
        return line.toString();
    }
}
