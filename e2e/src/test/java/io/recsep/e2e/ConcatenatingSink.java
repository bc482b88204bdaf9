package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;

/** Another vendor's sink, in a plugin of its own: it knows no tags, and appends each value to the file of its key. */
public final class ConcatenatingSink extends SinkConnector {
    private Map<String, String> settings;

    static Path packageIn(Path folder) throws IOException {
        Path file = Files.createDirectories(folder).resolve("concatenating-sink.jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
            jar.putNextEntry(new JarEntry("META-INF/services/" + SinkConnector.class.getName()));
            jar.write(ConcatenatingSink.class.getName().getBytes(UTF_8));
            for (Class<?> type : List.of(ConcatenatingSink.class, Appender.class)) {
                String name = type.getName().replace('.', '/') + ".class";
                jar.putNextEntry(new JarEntry(name));
                try (InputStream code = type.getResourceAsStream("/" + name)) {
                    code.transferTo(jar);
                }
            }
        }
        return folder;
    }

    @Override
    public String version() {
        return "1";
    }

    @Override
    public ConfigDef config() {
        return new ConfigDef();
    }

    @Override
    public void start(Map<String, String> properties) {
        settings = properties;
    }

    @Override
    public Class<? extends Task> taskClass() {
        return Appender.class;
    }

    @Override
    public List<Map<String, String>> taskConfigs(int maxTasks) {
        return List.of(settings);
    }

    @Override
    public void stop() {}

    public static final class Appender extends SinkTask {
        private Path folder;

        @Override
        public String version() {
            return "1";
        }

        @Override
        public void start(Map<String, String> properties) {
            folder = Path.of(properties.get("output.path"));
        }

        @Override
        public void put(Collection<SinkRecord> records) {
            try {
                for (SinkRecord record : records) {
                    Path file = folder.resolve((String) record.key());
                    Files.createDirectories(file.getParent());
                    byte[] value =
                            record.value() instanceof String text ? text.getBytes(UTF_8) : (byte[]) record.value();
                    Files.write(file, value, CREATE, APPEND);
                }
            } catch (IOException e) {
                throw new ConnectException(e);
            }
        }

        @Override
        public void stop() {}
    }
}
