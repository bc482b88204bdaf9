package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.ConnectApi;
import io.recsep.e2e.harness.Patience;
import io.recsep.e2e.harness.Worker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.core.ConditionFactory;

/** One test's folders, topic, source and sink. They run on the usual worker unless {@link #on} names another. */
final class Pipeline {
    static final String STRING = "org.apache.kafka.connect.storage.StringConverter";
    static final String JSON = "org.apache.kafka.connect.json.JsonConverter";
    static final String BYTES = "org.apache.kafka.connect.converters.ByteArrayConverter";

    final Path home;
    final Path in;
    final Path out;
    final String topic;
    final String source;
    final String sink;

    private final Site site;
    private final Set<String> connectors = new LinkedHashSet<>();
    private Worker worker;
    private boolean hasTopic;

    Pipeline(Site site, String name) {
        this.site = site;
        home = site.home.resolve("tests").resolve(name);
        in = home.resolve("in");
        out = home.resolve("out");
        topic = name;
        source = name + "-source";
        sink = name + "-sink";
        try {
            Files.createDirectories(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void on(Worker chosen) {
        worker = chosen;
    }

    Worker worker() throws IOException {
        if (worker == null) {
            worker = site.usualWorker();
        }
        return worker;
    }

    ConnectApi api() throws IOException {
        return worker().api();
    }

    /** Without this call the topic has one partition. */
    void createTopic(int partitions, Map<String, String> settings) {
        if (!hasTopic) {
            site.topics().create(topic, partitions, settings);
            hasTopic = true;
        }
    }

    Map<String, Object> sourceSettings(Map<String, ?> more) {
        Map<String, Object> settings = common("io.recsep.connect.source.RecsepSourceConnector");
        settings.putAll(Map.of("topic", topic, "input.path", in, "scan.interval.ms", 100, "file.minimum.age.ms", 0));
        settings.putAll(more);
        return settings;
    }

    Map<String, Object> sinkSettings(Map<String, ?> more) {
        Map<String, Object> settings = common("io.recsep.connect.sink.RecsepSinkConnector");
        settings.putAll(Map.of("topics", topic, "output.path", out));
        settings.putAll(more);
        return settings;
    }

    void startSource(Map<String, ?> more) throws IOException {
        createTopic(1, Map.of());
        deploy(source, sourceSettings(more));
    }

    void startSink(Map<String, ?> more) throws IOException {
        createTopic(1, Map.of());
        deploy(sink, sinkSettings(more));
    }

    void deploy(String connector, Map<String, ?> settings) throws IOException {
        api().deploy(connector, settings);
        adopt(connector);
    }

    /** Has a connector watched for failures, and removed at the end. */
    void adopt(String connector) {
        connectors.add(connector);
    }

    void drop(String name, String text) throws IOException {
        Folders.drop(in.resolve(name), text.getBytes(UTF_8));
    }

    void drop(Map<String, byte[]> files) throws IOException {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Folders.drop(in.resolve(file.getKey()), file.getValue());
        }
    }

    /** A wait that ends at once, with the stack trace, if a connector or task fails. */
    ConditionFactory await(String what) {
        return Patience.await(what).failFast(() -> {
            for (String connector : connectors) {
                assertThat(api().failures(connector)).as(connector).isEmpty();
            }
        });
    }

    /** Waits for these files and no others. Each must be right at first sight. */
    void awaitPublished(Map<String, byte[]> files) throws IOException {
        await("the files " + files.keySet())
                .until(() -> Folders.names(out), names -> names.containsAll(files.keySet()));
        assertThat(Folders.names(out)).containsExactlyInAnyOrderElementsOf(files.keySet());
        files.forEach((name, content) -> assertThat(out.resolve(name)).hasBinaryContent(content));
    }

    List<TaggedLine> records() {
        return site.topics().read(topic).stream().map(TaggedLine::of).toList();
    }

    List<TaggedLine> awaitRecords(int count) {
        return await(count + " records").until(this::records, records -> records.size() >= count);
    }

    /** Waits until the sink has committed all that the topic holds now, so that it has nothing left to publish. */
    void awaitSinkCaughtUp() {
        Map<TopicPartition, Long> ends = site.topics().endsOfRecords(topic);
        await("the sink's offsets to reach " + ends).until(() -> {
            Map<TopicPartition, OffsetAndMetadata> committed = site.topics()
                    .admin()
                    .listConsumerGroupOffsets(sinkGroup())
                    .partitionsToOffsetAndMetadata()
                    .get();
            return ends.entrySet().stream()
                    .allMatch(end -> committed.get(end.getKey()) != null
                            && committed.get(end.getKey()).offset() >= end.getValue());
        });
    }

    String sinkGroup() {
        return "connect-" + sink;
    }

    /** The names of the files that the source has offsets for. */
    List<String> rememberedFiles() throws IOException {
        return api().offsets(source).findValuesAsText("file");
    }

    void removeConnectors() throws IOException {
        for (String connector : connectors) {
            if (worker.process().isAlive()) {
                api().stop(connector);
                api().remove(connector);
            }
        }
    }

    private static Map<String, Object> common(String connectorClass) {
        return new HashMap<>(
                Map.of("connector.class", connectorClass, "key.converter", STRING, "value.converter", STRING));
    }
}
