package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.recsep.e2e.harness.Patience;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Other programs on the topic: those that speak the record format, and those that get it wrong. */
@ExtendWith(OnKafka.class)
class PlainClientIT {
    @Test
    void producerHasFileWritten(Site site, Pipeline pipeline) throws Exception {
        pipeline.startSink(Map.of());

        try (PlainProducer producer = new PlainProducer(site, pipeline.topic)) {
            producer.line(0, "reports/today.txt", 1, "héllo", "crlf");
            producer.line(0, "reports/today.txt", 2, "tilde", "x7e");
            producer.line(0, "reports/today.txt", 3, "world", "none");
        }

        pipeline.awaitPublished(Map.of("reports/today.txt", utf8("héllo\r\ntilde~world")));
    }

    @Test
    void consumerRebuildsFile(Site site, Pipeline pipeline) throws IOException {
        pipeline.drop("a.txt", "één\r\ntwee\ndrie\rvier");
        pipeline.startSource(Map.of());
        pipeline.awaitRecords(4);

        Map<String, String> endings = Map.of("lf", "\n", "crlf", "\r\n", "cr", "\r", "none", "");
        StringBuilder file = new StringBuilder();
        for (ConsumerRecord<String, byte[]> record : site.topics().read(pipeline.topic)) {
            String ending = new String(record.headers().lastHeader("recsep.eol").value(), UTF_8);
            file.append(new String(record.value(), UTF_8)).append(endings.get(ending));
        }

        assertThat(file).hasToString("één\r\ntwee\ndrie\rvier");
    }

    @Test
    void badRecordsGoToDeadLetters(Site site, Pipeline pipeline) throws Exception {
        String deadLetters = pipeline.topic + "-dead";
        pipeline.startSink(Map.of(
                "errors.tolerance",
                "all",
                "errors.deadletterqueue.topic.name",
                deadLetters,
                "errors.deadletterqueue.topic.replication.factor",
                1,
                "errors.deadletterqueue.context.headers.enable",
                true));

        try (PlainProducer producer = new PlainProducer(site, pipeline.topic)) {
            producer.line(0, "good.txt", 1, "first", "lf");
            producer.untagged("untagged.txt", "no headers");
            producer.line(0, "../outside.txt", 1, "leaves the folder", "none");
            producer.line(0, ".recsep/inside.txt", 1, "enters the work folder", "none");
            producer.line(0, "good.txt", 2, "second", "none");
        }

        pipeline.awaitPublished(Map.of("good.txt", utf8("first\nsecond")));
        List<TaggedLine> dead =
                site.topics().read(deadLetters).stream().map(TaggedLine::of).toList();
        assertThat(dead)
                .extracting(TaggedLine::key, TaggedLine::value)
                .containsExactly(
                        tuple("untagged.txt", "no headers"),
                        tuple("../outside.txt", "leaves the folder"),
                        tuple(".recsep/inside.txt", "enters the work folder"));
        assertThat(dead.get(0).headers().get("__connect.errors.exception.message"))
                .contains("untagged.txt", "recsep.eol is missing", "offset 1");
        assertThat(pipeline.home.resolve("outside.txt")).doesNotExist();
        assertThat(pipeline.out.resolve(".recsep/inside.txt")).doesNotExist();
    }

    @Test
    void badRecordFailsTheTaskByDefault(Site site, Pipeline pipeline) throws Exception {
        pipeline.startSink(Map.of());

        try (PlainProducer producer = new PlainProducer(site, pipeline.topic)) {
            producer.untagged("untagged.txt", "no headers");
        }

        Patience.await("the task's failure")
                .untilAsserted(() -> assertThat(pipeline.api().failures(pipeline.sink))
                        .singleElement()
                        .asString()
                        .contains("untagged.txt", "recsep.eol is missing", "errors.tolerance"));
    }
}
