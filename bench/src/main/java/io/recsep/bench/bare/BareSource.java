package io.recsep.bench.bare;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.connect.data.Schema.INT64_SCHEMA;
import static org.apache.kafka.connect.data.Schema.STRING_SCHEMA;

import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;

/** Sends {@code records} records with line mode's key and headers. Their values are the first lines of {@code file}. */
public final class BareSource extends SourceConnector {
    private Map<String, String> settings = Map.of();

    @Override
    public void start(Map<String, String> properties) {
        settings = properties;
    }

    @Override
    public Class<? extends Task> taskClass() {
        return Sender.class;
    }

    @Override
    public List<Map<String, String>> taskConfigs(int maxTasks) {
        return List.of(settings);
    }

    @Override
    public void stop() {}

    @Override
    public ConfigDef config() {
        return new ConfigDef();
    }

    @Override
    public String version() {
        return "1";
    }

    /** Repeats lines that it holds in memory. */
    public static final class Sender extends SourceTask {
        /** Far more text than the producer's compression window, so that repeating it does not compress better. */
        private static final int HELD_LINES = 10_000;

        /** This and {@link #MAX_UNACKNOWLEDGED} are about what recsep's source reaches with lines of this length. */
        private static final int BATCH = 3000;

        private static final int MAX_UNACKNOWLEDGED = 36_000;
        private static final String FILE_ID = RecordHeaders.VERSION_PREFIX + "5f0c9a7e31d84b62";
        private static final Map<String, String> PARTITION = Map.of("file", "rows");
        private static final Map<String, Long> OFFSET = Map.of("line", 0L);

        private final AtomicLong acknowledged = new AtomicLong();
        private List<String> lines = List.of();
        private String topic = "";
        private String key = "";
        private long total;
        private long sent;

        @Override
        public void start(Map<String, String> settings) {
            Path file = Path.of(requireNonNull(settings.get("file")));
            topic = requireNonNull(settings.get("topic"));
            key = String.valueOf(file.getFileName());
            total = Long.parseLong(requireNonNull(settings.get("records")));
            try (Stream<String> all = Files.lines(file)) {
                lines = all.limit(HELD_LINES).toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public @Nullable List<SourceRecord> poll() throws InterruptedException {
            if (sent == total || sent - acknowledged.get() > MAX_UNACKNOWLEDGED) {
                Thread.sleep(sent == total ? 50 : 1);
                return null;
            }
            List<SourceRecord> records = new ArrayList<>(BATCH);
            while (records.size() < BATCH && sent < total) {
                records.add(record(++sent));
            }
            return records;
        }

        @Override
        public void commitRecord(SourceRecord record, @Nullable RecordMetadata metadata) {
            acknowledged.incrementAndGet();
        }

        @Override
        public void stop() {}

        @Override
        public String version() {
            return "1";
        }

        private SourceRecord record(long number) {
            ConnectHeaders headers = new ConnectHeaders();
            headers.add(RecordHeaders.EOL, "lf", STRING_SCHEMA);
            headers.add(RecordHeaders.LINE, number, INT64_SCHEMA);
            headers.add(RecordHeaders.FILE, FILE_ID, STRING_SCHEMA);
            String value = lines.get((int) (number % lines.size()));
            return new SourceRecord(
                    PARTITION, OFFSET, topic, null, STRING_SCHEMA, key, STRING_SCHEMA, value, null, headers);
        }
    }
}
