package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loud: the REST API pins each mistake to its key before anything starts. */
@ExtendWith(OnKafka.class)
class ValidationIT {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            input.path         | no/such/folder | input.path         | does not exist
            cleanup.policy     | MOVE           | finished.path      | MOVE
            cleanup.policy     | SHRED          | cleanup.policy     | DELETE
            input.file.globs   | [a             | input.file.globs   | [a
            input.file.pattern | (a             | input.file.pattern | (a
            file.charset       | klingon        | file.charset       | klingon
            recsep             | clrf           | recsep             | crlf
            scan.interval.ms   | soon           | scan.interval.ms   | soon
            value.format       | bytes          | value.format       | value.converter
            key.converter      | org.apache.kafka.connect.converters.ByteArrayConverter | key.converter | StringConverter
            """)
    void source(String key, String value, String blamed, String advice, Pipeline pipeline) throws IOException {
        assertOnlyMistake(pipeline.api().validate(pipeline.sourceSettings(Map.of(key, value))), blamed, advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            output.path          | no/such/folder | no/such
            output.recsep        | clrf           | crlf
            output.charset       | klingon        | klingon
            output.file.template | ${nmae}        | nmae
            on.gap               | shrug          | allow
            """)
    void sink(String key, String value, String advice, Pipeline pipeline) throws IOException {
        assertOnlyMistake(pipeline.api().validate(pipeline.sinkSettings(Map.of(key, value))), key, advice);
    }

    @Test
    void everyMistakeAtOnce(Pipeline pipeline) throws IOException {
        Map<String, String> wrong = Map.of("recsep", "clrf", "file.mode", "follow", "cleanup.policy", "DELETE");

        assertThat(pipeline.api().validate(pipeline.sourceSettings(wrong)))
                .containsOnlyKeys("recsep", "cleanup.policy");
        assertThatThrownBy(() -> pipeline.startSource(wrong)).hasMessageContainingAll("clrf", "file.mode=follow");
    }

    @Test
    void requiredSettings(Pipeline pipeline) throws IOException {
        assertThat(pipeline.api().validate(Map.of("connector.class", "RecsepSourceConnector")))
                .containsOnlyKeys("topic", "input.path");
    }

    /** ConfigDef would trim these to nothing. */
    @Test
    void realControlCharactersAreASeparator(Pipeline pipeline) throws IOException {
        pipeline.drop("a.txt", "one\u001etwo\nstill two\u001e");

        pipeline.startSource(Map.of("recsep", "\u001e"));
        pipeline.startSink(Map.of("output.recsep", "\r\n"));

        pipeline.awaitPublished(Map.of("a.txt", utf8("one\r\ntwo\nstill two\r\n")));
    }

    private static void assertOnlyMistake(Map<String, List<String>> mistakes, String key, String advice) {
        assertThat(mistakes).containsOnlyKeys(key);
        assertThat(mistakes.get(key)).singleElement().asString().contains(advice);
    }
}
