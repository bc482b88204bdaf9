package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Posts the files of docs/examples as they are, but for /data and {@link StandIns}. A test's display name is the example that it deploys. */
@ExtendWith(OnKafka.class)
class ExamplesIT {
    private static final Path EXAMPLES = Path.of(System.getProperty("e2e.examples"));

    @Test
    void everyExampleHasATest() throws IOException {
        List<String> tested = Arrays.stream(ExamplesIT.class.getDeclaredMethods())
                .filter(method ->
                        method.isAnnotationPresent(Test.class) && method.isAnnotationPresent(DisplayName.class))
                .map(method -> method.getAnnotation(DisplayName.class).value())
                .toList();

        assertThat(Folders.names(EXAMPLES).stream()
                        .filter(name -> name.endsWith(".json"))
                        .map(name -> name.replaceFirst("-(source|sink)\\.json$", "")))
                .hasSameElementsAs(tested);
    }

    @Test
    @DisplayName("mirror")
    void mirror(Pipeline pipeline, TestInfo test) throws IOException {
        Map<String, byte[]> files = Samples.awkward();
        files.put("picture.bin", Samples.binary());
        pipeline.drop(files);

        deploy(test, pipeline);

        pipeline.awaitPublished(files);
    }

    @Test
    @DisplayName("utf8-lf")
    void utf8AndLf(Pipeline pipeline, TestInfo test) throws IOException {
        pipeline.drop(Map.of(
                "notepad.txt", "\ufeffżółć\r\n".getBytes(UTF_16LE),
                "excel.csv", "Grüße;5 €\r\nschön;6 €\r\n".getBytes(Charset.forName("windows-1252")),
                "bom.csv", utf8("\ufeffa\r\nb"),
                "mac.txt", utf8("a\rb\r")));

        deploy(test, pipeline);

        pipeline.awaitPublished(Map.of(
                "notepad.txt", utf8("żółć\n"),
                "excel.csv", utf8("Grüße;5 €\nschön;6 €\n"),
                "bom.csv", utf8("a\nb"),
                "mac.txt", utf8("a\nb\n")));
    }

    @Test
    @DisplayName("drop-folder")
    @ResourceLock(Site.EXACTLY_ONCE)
    void dropFolder(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        pipeline.on(site.exactlyOnceWorker());
        Map<String, byte[]> files = Map.of("supplier/orders.csv", utf8("id\r\n1\r\n"));
        pipeline.drop(files);

        deploy(test, pipeline);

        pipeline.awaitPublished(files);
        Path archived = pipeline.home.resolve("archive/supplier/orders.csv");
        pipeline.await("the archive").until(() -> Files.exists(archived));
        assertThat(archived).hasBinaryContent(utf8("id\r\n1\r\n"));
        assertThat(Folders.names(pipeline.in)).isEmpty();
        assertThat(site.topics().read("drop-folder")).hasSize(2);
    }

    @Test
    @DisplayName("logs")
    void logs(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        Path log = pipeline.in.resolve("app.log");
        pipeline.drop("app.log", "10%\r50%\rdone\nhalf a");
        pipeline.drop("notes.txt", "not a log\n");
        deploy(test, pipeline);
        awaitContent(pipeline, "app.log", utf8("10%\r50%\rdone\n"));

        Files.writeString(log, " line\n", APPEND);
        Files.move(log, log.resolveSibling("app.log.1"));
        Files.writeString(log, "rotated\n");

        awaitContent(pipeline, "app.log", utf8("10%\r50%\rdone\nhalf a line\nrotated\n"));
        assertThat(site.topics().read("logs")).hasSize(3);
    }

    @Test
    @DisplayName("stack-traces")
    void stackTraces(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        pipeline.drop("app.log", "2026-01-05 ERROR boom\r\n\tat A.b\r\n2026-01-05 WARN last\r\n\tat C.d\r\n");

        deploy(test, pipeline);

        pipeline.await("the last record")
                .until(() -> site.topics().read("stack-traces").size() == 2);
        assertThat(site.topics().read("stack-traces"))
                .extracting(record -> new String(record.value(), UTF_8))
                .containsExactly("2026-01-05 ERROR boom\r\n\tat A.b", "2026-01-05 WARN last\r\n\tat C.d");
    }

    @Test
    @DisplayName("edi")
    void edi(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        String isa = "ISA*00*          *00*          *ZZ*SENDER         *ZZ*RECEIVER       *260105*1200*U*00401"
                + "*000000001*0*P*>";
        pipeline.drop("a.x12", isa + "~\r\nIEA*0*000000001~\r\n");
        pipeline.drop("b.edi", "UNB+UNOA:2'NAD+BY+O?'HARA'");

        deploy(test, pipeline);

        pipeline.await("four segments").until(() -> site.topics().read("edi").size() == 4);
        assertThat(site.topics().read("edi"))
                .extracting(record -> new String(record.value(), UTF_8))
                .containsExactlyInAnyOrder(isa, "IEA*0*000000001", "UNB+UNOA:2", "NAD+BY+O?'HARA");
    }

    @Test
    @DisplayName("kubernetes")
    void kubernetes(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        String key = "web-0_shop_nginx-5f2c9a.log";
        Path log = pipeline.home.resolve("var/log/pods/shop_web-0_7d41/nginx/0.log");
        List<String> lines = IntStream.range(0, 7)
                .mapToObj(second -> "2026-03-01T10:00:0" + second + ".000000000Z stdout F 50%\rrequest " + second)
                .toList();
        Folders.drop(log, utf8(lines.get(0) + "\n"));
        Files.createSymbolicLink(
                Files.createDirectories(pipeline.home.resolve("var/log/containers"))
                        .resolve(key),
                log);
        site.topics().create("kubernetes", 1, Map.of());
        deploy(test, pipeline);
        awaitCount(site, pipeline, "kubernetes", 1);

        // The runtime writes to the renamed file until kubelet has told it to open a new one.
        Path first = Files.move(log, log.resolveSibling("0.log.20260301-100001"));
        Files.write(first, lines.subList(1, 2), APPEND);
        Files.write(log, lines.subList(2, 4));
        awaitCount(site, pipeline, "kubernetes", 4);

        // At the next rotation kubelet compresses the file before. The source is stopped for this one.
        pipeline.api().stop("kubernetes-source");
        Files.write(log, lines.subList(4, 5), APPEND);
        Path unfinished = Path.of(first + ".tmp");
        try (OutputStream archive = new GZIPOutputStream(Files.newOutputStream(unfinished))) {
            Files.copy(first, archive);
        }
        Files.move(unfinished, Path.of(first + ".gz"));
        Files.delete(first);
        Files.move(log, log.resolveSibling("0.log.20260301-100005"));
        Files.write(log, lines.subList(5, 7));
        pipeline.api().resume("kubernetes-source");

        awaitCount(site, pipeline, "kubernetes", lines.size());
        List<TaggedLine> records =
                site.topics().read("kubernetes").stream().map(TaggedLine::of).toList();
        assertThat(records).extracting(TaggedLine::value).containsExactlyElementsOf(lines);
        assertThat(records).extracting(TaggedLine::key).containsOnly(key);
    }

    @Test
    @DisplayName("mainframe")
    void mainframe(Pipeline pipeline, TestInfo test) throws IOException {
        String first = "%-80s".formatted("0001 MÜLLER [CREDIT]");
        String second = "%-80s".formatted("0002 O'BRIEN");
        pipeline.drop(Map.of("PAYROLL.DAT", (first + second).getBytes(Charset.forName("IBM037"))));

        deploy(test, pipeline);

        pipeline.awaitPublished(Map.of("PAYROLL.DAT", utf8(first + "\n" + second + "\n")));
    }

    @Test
    @DisplayName("restore-ending")
    void restoreEnding(Pipeline pipeline, TestInfo test) throws IOException {
        Map<String, byte[]> files = Samples.awkward();
        pipeline.drop(files);

        deploy(test, pipeline);
        pipeline.deploy(
                pipeline.sink,
                pipeline.sinkSettings(Map.of(
                        "connector.class",
                        ConcatenatingSink.class.getName(),
                        "topics",
                        "restore-ending",
                        "value.converter",
                        Pipeline.BYTES)));

        files.forEach((name, content) -> awaitContent(pipeline, name, content));
    }

    @Test
    @DisplayName("normalize")
    void normalize(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        pipeline.drop("mixed.txt", "\ufeffa\r\nb\rc\nd");

        deploy(test, pipeline);

        pipeline.awaitPublished(Map.of("mixed.txt", utf8("\ufeffa\nb\nc\nd")));
        assertThat(site.topics().read("normalize"))
                .extracting(record ->
                        new String(record.headers().lastHeader("recsep.eol").value(), UTF_8))
                .containsExactly("lf", "lf", "lf", "none");
    }

    @Test
    @DisplayName("jdbc-column")
    void jdbcColumn(Site site, Pipeline pipeline, TestInfo test) throws IOException {
        site.topics().create("shop-orders", 1, Map.of());

        deploy(test, pipeline);

        awaitCount(site, pipeline, "shop-orders", 2);
        ObjectMapper json = new ObjectMapper();
        assertThat(site.topics().read("shop-orders"))
                .extracting(
                        record -> json.readTree(record.value()).path("payload").toString())
                .containsExactly(
                        "{\"id\":1,\"note\":\"ring\\ntwice\",\"address\":\"Main St\\nLeeds\",\"original\":\"a\\r\\n\"}",
                        "{\"id\":2,\"note\":null,\"address\":\"York\",\"original\":null}");
    }

    @Test
    @DisplayName("file-stream")
    void fileStream(Pipeline pipeline, TestInfo test) throws IOException {
        pipeline.drop("a.txt", "");
        pipeline.drop("b.txt", "\ufeff# note\r\none\r\n\r# more\ntwo");

        deploy(test, pipeline);

        pipeline.await("the lines")
                .untilAsserted(
                        () -> assertThat(pipeline.home.resolve("all.txt")).hasBinaryContent(utf8("one\n\ntwo\n")));
    }

    private static void deploy(TestInfo test, Pipeline pipeline) throws IOException {
        for (String side : List.of("-source.json", "-sink.json")) {
            Path file = EXAMPLES.resolve(test.getDisplayName() + side);
            if (Files.exists(file)) {
                JsonNode example = new ObjectMapper()
                        .readTree(StandIns.putIn(Files.readString(file))
                                .replace("\"/data/", '"' + pipeline.home.toString() + '/'));
                if (example.at("/config/connector.class").asText().endsWith("RecsepSourceConnector")) {
                    assertThat(example.path("config").fieldNames())
                            .toIterable()
                            .contains("producer.override.batch.size", "producer.override.linger.ms");
                }
                pipeline.api().call("POST", "/connectors", example);
                pipeline.adopt(example.path("name").asText());
            }
        }
    }

    private static void awaitCount(Site site, Pipeline pipeline, String topic, int count) {
        pipeline.await(count + " records").until(() -> site.topics().read(topic).size() >= count);
    }

    private static void awaitContent(Pipeline pipeline, String name, byte[] content) {
        pipeline.await(name)
                .untilAsserted(() -> assertThat(pipeline.out.resolve(name)).hasBinaryContent(content));
    }
}
