package io.recsep.e2e;

import static io.recsep.e2e.Samples.utf8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.recsep.e2e.Scrape.Series;
import io.recsep.e2e.harness.Loopback;
import io.recsep.e2e.harness.Patience;
import io.recsep.e2e.harness.Worker;
import io.recsep.e2e.harness.WorkerPlan;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import javax.management.remote.JMXConnector;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * The files in deploy/, as far as they run without Docker or Kubernetes. One worker has the Compose file's settings
 * and Prometheus' JMX exporter. It runs the Strimzi file's source and sink, a source with an odd name whose file keeps
 * waiting, and a sink whose task fails.
 */
@ExtendWith(OnKafka.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DeployIT {
    private static final Path DEPLOY = Path.of(System.getProperty("e2e.deploy"));
    private static final Path VOLUME = Site.HOME.resolve("tests/deploy");
    private static final byte[] TEXT = utf8("Grüße\r\nschön\r\nand\nmore");

    /** Has all that JMX escapes, and text that looks like the rest of a bean's name. */
    private static final String ODD_NAME = "ü \"a\", task=7><>Lines: $1 *?\\ b";

    private static final String ODD_LABEL = "ü \\\"a\\\", task=7><>Lines: $1 \\*\\?\\\\ b";

    /** A row of the table of metrics in docs/deploying.md. */
    private record Documented(String metric, String type, String label) {}

    private Worker worker;
    private String exporter;

    @BeforeAll
    void startWorkerAndConnectors(Site site) throws IOException {
        exporter = "127.0.0.1:" + Loopback.freePort();
        worker = composeWorker(site)
                .jvmFlags(List.of("-javaagent:%s=%s:%s"
                        .formatted(
                                System.getProperty("e2e.jmx.exporter"),
                                exporter,
                                DEPLOY.resolve("prometheus/jmx-exporter.yaml"))))
                .start();
        JsonNode topic = strimziResource("recsep-files");
        site.topics().create("recsep-files", topic.at("/spec/partitions").asInt(), asStrings(topic.at("/spec/config")));

        Folders.drop(VOLUME.resolve("recsep/in/letter.txt"), TEXT);
        create("recsep-source", "recsep-source", Map.of("file.minimum.age.ms", "0"));
        create("recsep-sink", "recsep-sink", Map.of());

        create(ODD_NAME, "recsep-source", Map.of("file.ready.suffix", ".never"));

        Folders.drop(VOLUME.resolve("taken/letter.txt"), utf8("in the way\n"));
        create(
                "failing-sink",
                "recsep-sink",
                Map.of("output.path", VOLUME.resolve("taken").toString(), "on.existing", "fail", "tasks.max", "1"));

        awaitSteadyState();
    }

    private void awaitSteadyState() {
        for (String connector : List.of("recsep-source", "recsep-sink")) {
            worker.api().awaitRunning(connector, 2);
            Beans beans = new Beans(worker, connector);
            Patience.await("the final counts of " + connector).untilAsserted(() -> {
                assertThat(beans.sum("FilesDone")).isEqualTo(1);
                assertThat(beans.sum("Bytes")).isEqualTo(TEXT.length);
                assertThat(beans.sum("FilesWaiting") + beans.sum("FilesInFlight"))
                        .isZero();
            });
        }
        Beans odd = new Beans(worker, ODD_NAME);
        Patience.await("a scan by both tasks, and an age that tells seconds from milliseconds")
                .untilAsserted(() -> {
                    assertThat(odd.values("Scans")).hasSize(2).doesNotContain(0L);
                    assertThat(odd.sum("OldestWaitingAgeMs")).isGreaterThan(1000);
                });
        Patience.await("the failure").until(() -> worker.api().failures("failing-sink"), traces -> !traces.isEmpty());
        Patience.await("the failed task's bean to go")
                .until(() -> new Beans(worker, "failing-sink").values("Lines"), List::isEmpty);
    }

    @AfterAll
    void stopWorker() {
        if (worker != null) {
            worker.close();
        }
    }

    @Test
    void strimziConnectorsCopyAFile() {
        assertThat(VOLUME.resolve("recsep/out/letter.txt")).hasBinaryContent(TEXT);
    }

    /** Connect ignores a key that it does not know, so a misspelt one would pass validation. */
    @Test
    void strimziConnectorsAreValidAndHaveOnlyKnownSettings() throws IOException {
        for (String resource : List.of("recsep-source", "recsep-sink")) {
            Map<String, String> settings = strimziSettings(resource);
            settings.put("name", resource);
            String path = "/connector-plugins/" + settings.get("connector.class") + "/config/validate";
            List<String> known = new ArrayList<>();
            worker.api()
                    .call("PUT", path, settings)
                    .path("configs")
                    .forEach(setting -> known.add(setting.at("/definition/name").asText()));

            assertThat(worker.api().validate(settings)).as(resource).isEmpty();
            assertThat(settings.keySet()).as(resource).isSubsetOf(known);
        }
    }

    @Test
    void everyAttributeIsExportedAsDocumented() throws Exception {
        Map<Series, Double> before = expectedFromBeans();
        Map<Series, Double> scraped = Scrape.of(exporter).startingWith("recsep_");
        Map<Series, Double> after = expectedFromBeans();

        assertThat(scraped.keySet()).containsExactlyInAnyOrderElementsOf(before.keySet());
        // Scans and the waiting file's age rise all the time. The other values stand still.
        scraped.forEach(
                (series, value) -> assertThat(value).as("%s", series).isBetween(before.get(series), after.get(series)));
        assertThat(scraped.keySet())
                .extracting(Series::name)
                .hasSameElementsAs(
                        documented().values().stream().map(Documented::metric).toList());
        assertThat(scraped.keySet())
                .extracting(series -> series.labels().get("connector"))
                .containsOnly("recsep-source", "recsep-sink", ODD_LABEL);
    }

    @Test
    void taskStatusHasTheSameConnectorLabelsAndOutlivesAFailedTask() throws IOException {
        assertThat(Scrape.of(exporter).startingWith("kafka_"))
                .containsOnly(
                        taskStatus("recsep-source", "0", "running"),
                        taskStatus("recsep-source", "1", "running"),
                        taskStatus("recsep-sink", "0", "running"),
                        taskStatus("recsep-sink", "1", "running"),
                        taskStatus(ODD_LABEL, "0", "running"),
                        taskStatus(ODD_LABEL, "1", "running"),
                        taskStatus("failing-sink", "0", "failed"));
    }

    @Test
    void alertsUseOnlyMetricsAndLabelsThatAreScraped() throws IOException {
        Set<Series> scraped = Scrape.of(exporter).values().keySet();
        JsonNode alerts = yaml("prometheus/alerts.yaml").get(0).at("/groups/0/rules");

        assertThat(alerts).isNotEmpty();
        for (JsonNode alert : alerts) {
            // A word with an underscore is a metric, unless it is called as a function.
            List<MatchResult> selectors = find(
                    "\\b(\\w+_\\w+)\\b(?!\\()(\\{.*?})?", alert.path("expr").asText());
            List<String> inSummary = find(
                            "\\$labels\\.(\\w+)", alert.path("annotations").toString())
                    .stream()
                    .map(label -> label.group(1))
                    .toList();

            assertThat(selectors).as("the metrics of %s", alert.path("alert")).isNotEmpty();
            for (MatchResult selector : selectors) {
                Map<String, String> wanted = Scrape.labelsIn(selector.group());
                assertThat(scraped)
                        .as("%s with the labels %s", selector.group(), inSummary)
                        .anyMatch(series -> series.name().equals(selector.group(1))
                                && series.labels().entrySet().containsAll(wanted.entrySet())
                                && series.labels().keySet().containsAll(inSummary));
            }
        }
    }

    /** The harness sets {@code listeners} and {@code plugin.path} itself. */
    private static WorkerPlan composeWorker(Site site) throws IOException {
        Properties settings = new Properties();
        try (Reader file = Files.newBufferedReader(DEPLOY.resolve("docker/worker.properties"))) {
            settings.load(file);
        }
        WorkerPlan plan = site.plan("deploy");
        settings.forEach((key, value) -> plan.set((String) key, value));
        return plan.set("bootstrap.servers", site.bootstrapServers());
    }

    /** Uses POST, which takes the name in the body, since the odd name cannot be part of a URL as it is. */
    private void create(String name, String resource, Map<String, String> changes) throws IOException {
        Map<String, String> settings = strimziSettings(resource);
        settings.putAll(changes);
        worker.api().call("POST", "/connectors", Map.of("name", name, "config", settings));
    }

    /** What Strimzi would send to Connect for a KafkaConnector, with a local folder in place of the pods' volume. */
    private static Map<String, String> strimziSettings(String resource) throws IOException {
        String mountPath =
                yaml("strimzi/connect.yaml").get(1).findValue("mountPath").asText();
        JsonNode spec = strimziResource(resource).path("spec");
        Map<String, String> settings = asStrings(spec.path("config"));
        settings.replaceAll((key, value) -> {
            if (!key.endsWith(".path")) {
                return value;
            }
            assertThat(value).as(key).startsWith(mountPath + "/");
            return VOLUME + value.substring(mountPath.length());
        });
        settings.put("connector.class", spec.path("class").asText());
        settings.put("tasks.max", spec.path("tasksMax").asText());
        return settings;
    }

    private static JsonNode strimziResource(String name) throws IOException {
        return yaml("strimzi/connectors.yaml").stream()
                .filter(resource -> resource.at("/metadata/name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The series that the manual promises for the beans as they are now. */
    private Map<Series, Double> expectedFromBeans() throws IOException, JMException {
        Map<String, Documented> documented = documented();
        Map<Series, Double> expected = new HashMap<>();
        try (JMXConnector jmx = worker.jmx()) {
            MBeanServerConnection server = jmx.getMBeanServerConnection();
            for (ObjectName bean : server.queryNames(new ObjectName("io.recsep:*"), null)) {
                for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
                    String name = attribute.getName();
                    if (!name.equals("Notices")) {
                        assertThat(documented).containsKey(name);
                        expected.putAll(seriesOf(bean, documented.get(name), server.getAttribute(bean, name)));
                    }
                }
            }
        }
        return expected;
    }

    private static Map<Series, Double> seriesOf(ObjectName bean, Documented row, Object value) {
        Map<String, String> labels = new HashMap<>(bean.getKeyPropertyList());
        labels.compute("connector", (key, quoted) -> quoted.substring(1, quoted.length() - 1));
        if (value instanceof Long number) {
            double factor = row.metric().endsWith("_seconds") ? 0.001 : 1;
            return Map.of(new Series(row.metric(), row.type(), labels), number * factor);
        }
        Map<Series, Double> series = new HashMap<>();
        for (Object each : ((TabularData) value).values()) {
            CompositeData entry = (CompositeData) each;
            labels.put(row.label(), (String) entry.get("key"));
            series.put(
                    new Series(row.metric(), row.type(), Map.copyOf(labels)),
                    ((Long) entry.get("value")).doubleValue());
        }
        return series;
    }

    private static Map<String, Documented> documented() throws IOException {
        return Files.readAllLines(DEPLOY.resolve("../docs/deploying.md")).stream()
                .filter(line -> line.matches("\\| `\\w+` \\| `recsep_.*"))
                .map(line -> Arrays.asList(line.replaceAll("[` ]", "").split("\\|", -1)))
                .collect(toMap(
                        cells -> cells.get(1), cells -> new Documented(cells.get(2), cells.get(3), cells.get(4))));
    }

    private static Map.Entry<Series, Double> taskStatus(String connector, String task, String status) {
        Map<String, String> labels = Map.of("connector", connector, "task", task, "status", status);
        return Map.entry(new Series("kafka_connect_connector_task_status", "gauge", labels), 1.0);
    }

    private static List<JsonNode> yaml(String file) throws IOException {
        List<JsonNode> documents = new ArrayList<>();
        new Load(LoadSettings.builder().build())
                .loadAllFromString(Files.readString(DEPLOY.resolve(file)))
                .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
        return documents;
    }

    private static Map<String, String> asStrings(JsonNode object) {
        Map<String, String> strings = new HashMap<>();
        object.fieldNames()
                .forEachRemaining(key -> strings.put(key, object.get(key).asText()));
        return strings;
    }

    private static List<MatchResult> find(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results().toList();
    }
}
