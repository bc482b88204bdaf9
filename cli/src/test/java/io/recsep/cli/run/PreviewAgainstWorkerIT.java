package io.recsep.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.recsep.cli.Launch;
import io.recsep.cli.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What {@code recsep preview} prints is what a real worker with the same settings puts in the topic. */
@DisabledOnOs(OS.WINDOWS)
class PreviewAgainstWorkerIT {
    private static final Path EXAMPLES = Path.of("../examples/mixed").toAbsolutePath();
    private static final String STOCK = "org.apache.kafka.connect.transforms.";

    private static final Map<String, String> TRANSFORMS = Map.ofEntries(
            Map.entry("predicates", "cr"),
            Map.entry("predicates.cr.type", "io.recsep.smt.HasEnding"),
            Map.entry("predicates.cr.recsep", "cr"),
            Map.entry("transforms", "drop,mark,ending,hoist"),
            Map.entry("transforms.drop.type", "Filter"),
            Map.entry("transforms.drop.predicate", "cr"),
            Map.entry("transforms.mark.type", STOCK + "InsertHeader"),
            Map.entry("transforms.mark.header", "kept"),
            Map.entry("transforms.mark.value.literal", "yes"),
            Map.entry("transforms.mark.predicate", "cr"),
            Map.entry("transforms.mark.negate", "true"),
            Map.entry("transforms.ending.type", "io.recsep.smt.SetEnding"),
            Map.entry("transforms.ending.recsep", "lf"),
            Map.entry("transforms.hoist.type", STOCK + "HoistField$Value"),
            Map.entry("transforms.hoist.field", "line"));

    private final ObjectMapper json = new ObjectMapper();

    @TempDir
    Path root;

    @Test
    void everyKeyValueAndHeaderIsTheSame() throws Exception {
        try (EmbeddedBroker broker = new EmbeddedBroker()) {
            broker.awaitStart();
            compare(broker, TRANSFORMS);
            compare(broker, Map.of("file.mode", "follow", "follow.tail.timeout.ms", "500"));
        }
    }

    private void compare(EmbeddedBroker broker, Map<String, String> given) throws Exception {
        Map<String, String> source = new HashMap<>(given);
        source.putAll(Map.of("record.mode", "line", "file.minimum.age.ms", "0"));
        source.putAll(Map.of("value.converter", "JsonConverter", "value.converter.schemas.enable", "false"));
        RunSettings settings =
                new RunSettings(RunFolders.check(EXAMPLES, root.resolve("out")), null, true, source, Map.of());
        Path config = root.resolve("source.json");
        json.writeValue(config.toFile(), Map.of("config", settings.of(ConnectorRole.SOURCE)));

        Outcome preview = Launch.run(root, Map.of(), Launch.PACKAGED, "preview", "--config", config);
        List<JsonNode> shown = new ArrayList<>();
        for (String line : preview.assertDone().out().lines().toList()) {
            shown.add(withoutClock(json.readTree(line)));
        }

        assertThat(shown).hasSizeGreaterThan(10);
        assertThat(sent(broker, settings, shown.size())).containsExactlyElementsOf(shown);
    }

    /** All that the worker has sent once it has that many records and has stopped, in the order of the keys. */
    private List<JsonNode> sent(EmbeddedBroker broker, RunSettings settings, int count) throws IOException {
        Map<String, String> client = Map.of(Pipeline.BOOTSTRAP_SERVERS, broker.address());
        TopicPartition partition = new TopicPartition(settings.name(), 0);
        List<JsonNode> sent = new ArrayList<>();
        try (KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(new HashMap<>(client), new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(List.of(partition));
            consumer.seek(partition, 0);
            EmbeddedWorker worker = new EmbeddedWorker(settings, client);
            try {
                worker.start(ConnectorRole.SOURCE);
                await().atMost(Duration.ofMinutes(2))
                        .pollInSameThread()
                        .until(() -> consumer.endOffsets(List.of(partition)).get(partition) >= count);
            } finally {
                worker.stop();
            }
            long end = consumer.endOffsets(List.of(partition)).get(partition);
            while (consumer.position(partition) < end) {
                for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofSeconds(1))) {
                    sent.add(asJson(record));
                }
            }
        }
        sent.sort(Comparator.comparing(record -> record.get("key").asText()));
        return sent;
    }

    private JsonNode asJson(ConsumerRecord<String, String> record) throws IOException {
        ObjectNode node = json.createObjectNode().put("topic", record.topic()).put("key", record.key());
        node.set("value", json.readTree(record.value()));
        ObjectNode headers = node.putObject("headers");
        record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
        return withoutClock(node);
    }

    private static JsonNode withoutClock(JsonNode record) {
        ((ObjectNode) record.get("headers")).remove("recsep.seen");
        return record;
    }
}
