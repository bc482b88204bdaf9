package io.recsep.connect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Reads the samples of a stored format, as the release that brought it wrote them. Large ones are kept as gzip. */
public final class Frozen {
    public static final Frozen FORMAT_1 = new Frozen("format-1");
    public static final Frozen FORMAT_2 = new Frozen("format-2");

    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path root;

    private Frozen(String folder) {
        root = Path.of("src/test/resources", folder);
    }

    /** The records in a file, or in every file directly in a folder. */
    public List<Wire> records(String name) throws IOException {
        List<Wire> records = new ArrayList<>();
        for (Path file : list(name, 1)) {
            for (String line : new String(read(file), UTF_8).lines().toList()) {
                JsonNode record = JSON.readTree(line);
                records.add(new Wire(
                        record.get("key").asText(),
                        record.get("value").toString(),
                        JSON.convertValue(
                                record.get("headers"), new TypeReference<LinkedHashMap<String, String>>() {})));
            }
        }
        return records;
    }

    /** The files below a folder, as {@link Folders#contents} shows them. */
    public Map<String, String> files(String name) throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (Path file : list(name, Integer.MAX_VALUE)) {
            String path = root.resolve(name).relativize(file).toString();
            files.put(path.replaceFirst("\\.gz$", ""), new String(read(file), ISO_8859_1));
        }
        return files;
    }

    public <T> T json(String name, TypeReference<T> type) throws IOException {
        return JSON.readValue(root.resolve(name).toFile(), type);
    }

    public void copy(String name, Path folder) throws IOException {
        for (Path file : list(name, Integer.MAX_VALUE)) {
            Folders.drop(folder, root.resolve(name).relativize(file).toString(), Files.readAllBytes(file));
        }
    }

    private List<Path> list(String name, int depth) throws IOException {
        try (Stream<Path> paths = Files.walk(root.resolve(name), depth)) {
            List<Path> files = paths.filter(Files::isRegularFile).sorted().toList();
            if (files.isEmpty()) {
                throw new AssertionError("there is no sample in " + name);
            }
            return files;
        }
    }

    private static byte[] read(Path file) throws IOException {
        try (InputStream stored = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
            return in.readAllBytes();
        }
    }
}
