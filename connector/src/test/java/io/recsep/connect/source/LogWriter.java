package io.recsep.connect.source;

import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes and rotates the logs of a folder, and remembers every line, so that a test can ask for each once. */
final class LogWriter {
    enum Rotation {
        RENAME,
        COPY_TRUNCATE,
        GZIP
    }

    /** The lines that are expected, by the key that they are to be sent under. */
    final Map<String, List<String>> written = new TreeMap<>();

    private final Path folder;
    private int lastNumber;

    LogWriter(Path folder) {
        this.folder = folder;
    }

    /** The values by key, without markers. */
    static Map<String, List<String>> lines(List<Wire> records) {
        return records.stream()
                .filter(record -> record.header("marker") == null)
                .collect(Collectors.groupingBy(
                        Wire::key, Collectors.mapping(record -> (String) record.value(), Collectors.toList())));
    }

    /** Appends unique lines. A hundred of them are longer than a fingerprint's head. */
    void write(String key, int count) throws Exception {
        append(folder.resolve(key), next(key, count));
    }

    /** Returns the log's next lines, for the caller to write. */
    String next(String key, int count) {
        return expect(key, unwanted(count));
    }

    /** Returns lines that are not to be sent. */
    String unwanted(int count) {
        StringBuilder text = new StringBuilder();
        for (int line = 0; line < count; line++) {
            text.append("line number ").append(++lastNumber).append('\n');
        }
        return text.toString();
    }

    String expect(String key, String text) {
        written.computeIfAbsent(key, any -> new ArrayList<>())
                .addAll(text.lines().toList());
        return text;
    }

    /** Waits for the file system's clock to tick first, since generations are told apart by their times. */
    static void append(Path file, String text) throws Exception {
        Thread.sleep(12);
        Files.createDirectories(file.getParent());
        Folders.append(file, text);
    }

    /** As logrotate does it: the older files move up by one, and an empty log is left. */
    void rotate(String key, Rotation rotation) throws IOException {
        Path log = folder.resolve(key);
        Path first = makeRoom(key, rotation == Rotation.GZIP ? ".gz" : "");
        switch (rotation) {
            case RENAME -> Files.move(log, first);
            case COPY_TRUNCATE -> Files.copy(log, first);
            case GZIP -> compress(log, first);
        }
        Files.write(log, new byte[0]);
    }

    /** Frees the name of the latest rotated file, and returns it. */
    Path makeRoom(String key, String suffix) throws IOException {
        for (int number = 9; number >= 1; number--) {
            Path old = folder.resolve(key + "." + number + suffix);
            if (Files.exists(old)) {
                Files.move(old, folder.resolve(key + "." + (number + 1) + suffix));
            }
        }
        return folder.resolve(key + ".1" + suffix);
    }

    /** As gzip does it: the archive gets the file's time, and the file is deleted. */
    static void compress(Path file, Path archive) throws IOException {
        Files.write(archive, Folders.gzip(Files.readString(file)));
        Files.setLastModifiedTime(archive, Files.getLastModifiedTime(file));
        Files.delete(file);
    }
}
