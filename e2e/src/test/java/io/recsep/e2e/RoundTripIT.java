package io.recsep.e2e;

import static io.recsep.e2e.Pipeline.BYTES;
import static io.recsep.e2e.Pipeline.JSON;
import static io.recsep.e2e.Pipeline.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Exact: the sink's file has the source file's bytes, whatever carries the records. */
@ExtendWith(OnKafka.class)
class RoundTripIT {
    @Test
    void stringConverter(Pipeline pipeline) throws IOException {
        assertTags(roundTrip(pipeline, Map.of(), Map.of("header.converter", STRING)), text -> text);
    }

    @Test
    void jsonWithoutSchemas(Pipeline pipeline) throws IOException {
        assertTags(roundTrip(pipeline, Map.of(), json(false)), text -> '"' + text + '"');
    }

    @Test
    void jsonWithSchemas(Pipeline pipeline) throws IOException {
        assertTags(
                roundTrip(pipeline, Map.of(), json(true)),
                text -> "{\"schema\":{\"type\":\"string\",\"optional\":false},\"payload\":\"" + text + "\"}");
    }

    @Test
    void undecodedBytes(Pipeline pipeline) throws IOException {
        List<TaggedLine> records =
                roundTrip(pipeline, Map.of("value.format", "bytes"), Map.of("value.converter", BYTES));

        assertThat(of("wide/be.txt", records))
                .last()
                .extracting(TaggedLine::value)
                .isEqualTo("\0a\0t\0 \0a\0l\0l");
    }

    @Test
    void blocks(Pipeline pipeline) throws IOException {
        List<TaggedLine> records = roundTrip(pipeline, Map.of("record.mode", "block"), Map.of());

        assertThat(of("many-lines.txt", records))
                .extracting(record -> record.tag("lines"))
                .containsExactly("3000");
    }

    private static List<TaggedLine> roundTrip(Pipeline pipeline, Map<String, ?> reading, Map<String, ?> converters)
            throws IOException {
        Map<String, byte[]> files = Samples.awkward();
        files.put("picture.bin", Samples.binary());
        pipeline.drop(files);
        pipeline.createTopic(3, Map.of());
        Map<String, Object> source = new HashMap<>(Map.of("on.binary", "copy", "tasks.max", 2));
        source.putAll(reading);
        source.putAll(converters);

        pipeline.startSource(source);
        pipeline.startSink(converters);

        pipeline.awaitPublished(files);
        return pipeline.records();
    }

    private static void assertTags(List<TaggedLine> records, UnaryOperator<String> encoded) {
        List<TaggedLine> mixed = of(encoded.apply("mixed.txt"), records);
        assertThat(mixed)
                .extracting(
                        TaggedLine::value, line -> line.tag("eol"), line -> line.tag("line"), line -> line.tag("last"))
                .containsExactly(
                        tuple(encoded.apply("a"), "crlf", "1", null),
                        tuple(encoded.apply(""), "lf", "2", null),
                        tuple(encoded.apply("b"), "cr", "3", null),
                        tuple(encoded.apply("c"), "crcrlf", "4", null),
                        tuple(encoded.apply("d"), "none", "5", "true"));
        assertThat(mixed.get(0).tag("file")).startsWith("v1-");
        assertThat(mixed)
                .extracting(line -> line.tag("file"))
                .containsOnly(mixed.get(0).tag("file"));
        assertThat(mixed.get(1).headers()).containsOnlyKeys("recsep.eol", "recsep.line", "recsep.file");
        assertThat(of(encoded.apply("legacy/western.txt"), records))
                .extracting(TaggedLine::value, line -> line.tag("charset"))
                .startsWith(tuple(encoded.apply("Grüße aus Köln…"), "windows-1252"));
        assertThat(of(encoded.apply("windows/bom.csv"), records))
                .extracting(TaggedLine::value)
                .startsWith(encoded.apply("id,name"));
    }

    private static List<TaggedLine> of(String key, List<TaggedLine> records) {
        return records.stream().filter(record -> record.key().equals(key)).toList();
    }

    private static Map<String, Object> json(boolean schemas) {
        return Map.of(
                "key.converter", JSON,
                "value.converter", JSON,
                "key.converter.schemas.enable", schemas,
                "value.converter.schemas.enable", schemas);
    }
}
