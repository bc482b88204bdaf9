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

/** Reads the samples of format 1, which the first release wrote. Large ones are kept as gzip. */
public final class Frozen {
    private static final Path ROOT = Path.of("src/test/resources/format-1");
    private static final ObjectMapper JSON = new ObjectMapper();

    private Frozen() {}

    /** The records in a file, or in every file directly in a folder. */
    public static List<Wire> records(String name) throws IOException {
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
    public static Map<String, String> files(String name) throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (Path file : list(name, Integer.MAX_VALUE)) {
            String path = ROOT.resolve(name).relativize(file).toString();
            files.put(path.replaceFirst("\\.gz$", ""), new String(read(file), ISO_8859_1));
        }
        return files;
    }

    public static <T> T json(String name, TypeReference<T> type) throws IOException {
        return JSON.readValue(ROOT.resolve(name).toFile(), type);
    }

    public static void copy(String name, Path folder) throws IOException {
        for (Path file : list(name, Integer.MAX_VALUE)) {
            Folders.drop(folder, ROOT.resolve(name).relativize(file).toString(), Files.readAllBytes(file));
        }
    }

    private static List<Path> list(String name, int depth) throws IOException {
        try (Stream<Path> paths = Files.walk(ROOT.resolve(name), depth)) {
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
