package io.recsep.smt;

import static io.recsep.smt.Pipeline.configured;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;

/** Only that: the named texts of a Struct or a Map change, and nothing else of the record. */
class FieldsTest {
    private static final Schema ROW = SchemaBuilder.struct()
            .name("shop.orders.Value")
            .optional()
            .field("id", Schema.INT32_SCHEMA)
            .field("note", Schema.OPTIONAL_STRING_SCHEMA)
            .field("address", Schema.STRING_SCHEMA)
            .field(
                    "greeting",
                    SchemaBuilder.string().optional().defaultValue("Dear\r\n").build())
            .field("price", Decimal.schema(2))
            .field("scan", Schema.OPTIONAL_BYTES_SCHEMA)
            .field("labels", SchemaBuilder.array(Schema.OPTIONAL_STRING_SCHEMA).build())
            .build();
    private static final Schema EVENT = SchemaBuilder.struct()
            .name("shop.orders.Envelope")
            .field("before", ROW)
            .field("after", ROW)
            .field("op", Schema.STRING_SCHEMA)
            .build();

    private final List<String> logged = Logged.fromNow();

    @Test
    void aNamedFieldOfADebeziumEventChangesAndTheRestAndTheInputStay() {
        SourceRecord given = record(event(row("\r\n")));

        SourceRecord result = toLf("fields", "before.note,after.note").apply(given);

        assertThat(result.value()).isEqualTo(event(row("\r\n").put("note", "a\nb\n")));
        assertThat(result.valueSchema()).isSameAs(EVENT);
        assertThat(((Struct) result.value()).getStruct("after").schema()).isSameAs(ROW);
        assertThat(List.of(result.key(), result.timestamp(), result.kafkaPartition()))
                .containsExactly("k\r\n", 5L, 3);
        assertThat(result.headers()).isEmpty();
        assertThat(given.value()).isEqualTo(event(row("\r\n")));
        assertThat(logged).isEmpty();
    }

    @Test
    void aStarTakesEveryStringButNoBytesAndNoDefault() {
        for (String fields : List.of("*", "after", "after.*", "after.note,*")) {
            Struct after = ((Struct) toLf("fields", fields)
                            .apply(record(event(row("\r\n"))))
                            .value())
                    .getStruct("after");

            assertThat(after).as(fields).isEqualTo(row("\n"));
            assertThat(after.getWithoutDefault("greeting")).isNull();
            assertThat(after.getBytes("scan")).containsExactly('\r', '\n');
        }
    }

    /** Such a Struct is copied as any would be on a Kafka that keeps its values otherwise. */
    @Test
    void aConnectorsOwnKindOfStructIsCopiedToo() {
        Struct given = new Struct(ROW) {}.put("id", 1).put("note", "a\r\n").put("address", "b\r\n");

        assertThat(toLf("fields", "note").apply(record(given)).value())
                .isEqualTo(new Struct(ROW).put("id", 1).put("note", "a\n").put("address", "b\r\n"));
    }

    /** Loud. */
    @Test
    void aStringWithALogicalTypeChangesOnlyWhenItIsNamed() {
        Schema schema = SchemaBuilder.struct()
                .field(
                        "at",
                        SchemaBuilder.string()
                                .name("io.debezium.time.ZonedTimestamp")
                                .build())
                .field("pin", Schema.STRING_SCHEMA)
                .build();
        SourceRecord given =
                record(new Struct(schema).put("at", "2026-01-02T03:04:05Z").put("pin", "1234"));

        assertThat(mask("*").apply(given).value()).hasToString("Struct{at=2026-01-02T03:04:05Z,pin=#}");
        assertThat(logged).singleElement().asString().contains("'at' has a logical type");
        assertThat(mask("*,at").apply(given).value()).hasToString("Struct{at=#-01-02T03:04:05Z,pin=#}");
    }

    /** Loud. */
    @Test
    void aFilesRecordThatIsMadeAStructureMustBeOneWholeLine() throws IOException {
        List<SourceRecord> line = Pipeline.split("1234\nb\n", Pipeline.LINES);
        SourceRecord waiting = configured(new Splice<SourceRecord>(), "find", "1", "insert", "5678")
                .apply(line.get(0));
        SourceRecord part =
                Pipeline.split("1".repeat(1_200_000), Pipeline.LINES).get(0);

        assertThat(mask("line").apply(hoisted(line.get(0))).value()).isEqualTo(Map.of("line", "#"));
        for (SourceRecord other :
                List.of(waiting, part, Pipeline.split("1\n2\n", Pipeline.BLOCKS).get(0))) {
            assertThatThrownBy(() -> mask("line").apply(hoisted(other))).hasMessageContaining("needs a whole line");
            assertThatThrownBy(() -> holds(new LineMatches<>(), hoisted(other), "find", "1", "fields", "line"))
                    .hasMessageContaining("needs a whole line");
        }
    }

    /** Loud. */
    @Test
    void aChangeOfAFilesPathIsWarnedOf() throws IOException {
        Pipeline.through(
                Pipeline.split("a\nb\n", Pipeline.LINES),
                configured(new ReplaceText.Key<SourceRecord>(), "find", "a", "with", "b"));

        assertThat(logged).singleElement().asString().contains("replace each other");
    }

    @Test
    void aTextThatTwoNamesLeadToIsEditedOnce() {
        Transformation<SourceRecord> doubling =
                configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "aa", "fields", "*,row,row.note");

        assertThat(doubling.apply(record(Map.of("row", Map.of("note", "a")))).value())
                .isEqualTo(Map.of("row", Map.of("note", "aa")));
    }

    @Test
    void bytesChangeWhenTheyAreNamed() {
        Struct result =
                (Struct) toLf("fields", "scan").apply(record(row("\r\n"))).value();

        assertThat(result.getBytes("scan")).containsExactly('\n');
    }

    @Test
    void aSchemalessMapIsEnteredThroughArraysAndNamesWithDots() {
        Map<String, Object> given = new HashMap<>(
                Map.of("items", List.of(Map.of("text", "a\r", "other", "b\r")), "after.note", "c\r\n", "n", 1));
        given.put("gone", null);
        Map<String, Object> expected = new HashMap<>(given);
        expected.putAll(Map.of("items", List.of(Map.of("text", "a\n", "other", "b\r")), "after.note", "c\n"));

        SourceRecord result =
                toLf("fields", "items.text, after.note, gone.text").apply(record(given));

        assertThat(result.value()).isEqualTo(expected);
        assertThat(result.valueSchema()).isNull();
        assertThat(logged).isEmpty();
    }

    @Test
    void aRecordThatNeedsNoChangeIsNotCopied() {
        for (Object value : Arrays.asList(event(row("\n")), Map.of("a", List.of("b\n")), "a\nb", null)) {
            SourceRecord given = record(value);

            assertThat(toLf("fields", "*").apply(given)).isSameAs(given);
            assertThat(configured(new ReplaceText<SourceRecord>(), "find", "z", "with", "", "fields", "*")
                            .apply(given))
                    .isSameAs(given);
        }
    }

    @Test
    void theKeyFormsLeaveTheValueAndAlsoEditATombstone() {
        Transformation<SourceRecord> ending = configured(new SetEnding.Key<SourceRecord>(), "recsep", "lf");
        Transformation<SourceRecord> mask =
                configured(new ReplaceText.Key<SourceRecord>(), "find", "\\d", "with", "#", "fields", "card");
        SourceRecord keyed = record("7").newRecord("t", 0, null, Map.of("card", "12", "id", "3"), null, "7", null);

        assertThat(ending.apply(record("v\r\n")))
                .extracting(SourceRecord::key, SourceRecord::value)
                .containsExactly("k\n", "v\r\n");
        assertThat(ending.apply(record(null)).key()).isEqualTo("k\n");
        assertThat(mask.apply(keyed))
                .extracting(SourceRecord::key, SourceRecord::value)
                .containsExactly(Map.of("card", "##", "id", "3"), "7");
        assertThat(configured(new SetEnding.Value<SourceRecord>(), "recsep", "lf")
                        .apply(record("v\r\n")))
                .extracting(SourceRecord::key, SourceRecord::value)
                .containsExactly("k\r\n", "v\n");
    }

    @Test
    void predicatesLookInTheFields() {
        SourceRecord record = record(event(row("\n").put("address", "x\r\ny")));

        assertThat(holds(new HasEnding<>(), record, "recsep", "crlf", "fields", "*"))
                .isTrue();
        assertThat(holds(new HasEnding<>(), record, "recsep", "crlf", "fields", "after.note"))
                .isFalse();
        assertThat(holds(new LineMatches<>(), record, "find", "^c$", "fields", "op"))
                .isTrue();
        assertThat(holds(new LineMatches<>(), record, "find", "^c$", "fields", "op", "invert", "true"))
                .isFalse();
    }

    /** Loud. */
    @Test
    void whatCannotBeDoneIsSaidOnce() {
        List<Transformation<SourceRecord>> transforms = List.of(toLf(), toLf("fields", "nite"), toLf("fields", "id"));
        SourceRecord record = record(row("\r\n"));

        for (Transformation<SourceRecord> transform : transforms) {
            assertThat(transform.apply(transform.apply(record))).isSameAs(record);
        }

        assertThat(logged)
                .satisfiesExactly(
                        first -> assertThat(first).contains("set fields"),
                        second -> assertThat(second).contains("'nite', which the record does not have"),
                        third -> assertThat(third).contains("'id', which leads to no text"));
    }

    /** Loud. */
    @Test
    void aMaskFailsRatherThanPassARecordOver() {
        assertThatThrownBy(() -> configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "")
                        .apply(record(row("\n"))))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("set fields");
        assertThatThrownBy(() -> configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "", "fields", "note")
                        .apply(record("{\"note\": \"a\"}")))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("use a converter that gives fields");
    }

    private static boolean holds(LinePredicate<SourceRecord> predicate, SourceRecord record, String... settings) {
        return configured(predicate, settings).test(record);
    }

    private static Transformation<SourceRecord> toLf(String... settings) {
        List<String> all = new ArrayList<>(List.of("recsep", "lf"));
        all.addAll(List.of(settings));
        return configured(new SetEnding<SourceRecord>(), all.toArray(String[]::new));
    }

    private static Transformation<SourceRecord> mask(String fields) {
        return configured(new ReplaceText<SourceRecord>(), "find", "\\d{4}", "with", "#", "fields", fields);
    }

    private static SourceRecord hoisted(SourceRecord record) {
        return record.newRecord("t", null, null, record.key(), null, Map.of("line", record.value()), null);
    }

    private static Struct row(String ending) {
        return new Struct(ROW)
                .put("id", 1)
                .put("note", "a" + ending + "b" + ending)
                .put("address", "c" + ending + "d")
                .put("price", new BigDecimal("33.38"))
                .put("scan", "\r\n".getBytes(UTF_8))
                .put("labels", Arrays.asList("e" + ending, null));
    }

    private static Struct event(Struct after) {
        return new Struct(EVENT).put("after", after).put("op", "c");
    }

    private static SourceRecord record(Object value) {
        Schema schema = value instanceof Struct struct ? struct.schema() : null;
        return new SourceRecord(Map.of(), Map.of(), "orders", 3, null, "k\r\n", schema, value, 5L);
    }
}
