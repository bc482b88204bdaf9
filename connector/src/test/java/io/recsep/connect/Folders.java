package io.recsep.connect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Files for tests. Contents are shown with one character for each byte. */
public final class Folders {
    private Folders() {}

    /** Writes aside and renames, as a careful uploader does. */
    public static Path drop(Path folder, String name, byte[] content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.move(Files.write(folder.resolve(".upload"), content), file, StandardCopyOption.ATOMIC_MOVE);
    }

    public static Path drop(Path folder, String name, String content) throws IOException {
        return drop(folder, name, content.getBytes(UTF_8));
    }

    public static void append(Path file, String bytes) throws IOException {
        Files.writeString(file, bytes, ISO_8859_1, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** Every file but those in a work folder. */
    public static Map<String, String> contents(Path folder) {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> paths = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
            for (Path file : paths.filter(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS))
                    .toList()) {
                String name = folder.relativize(file).toString();
                if (!name.contains(".recsep/")) {
                    contents.put(name, Files.readString(file, ISO_8859_1));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return contents;
    }

    public static String shown(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    public static byte[] gzip(String... members) throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        for (String member : members) {
            try (OutputStream out = new GZIPOutputStream(archive)) {
                out.write(member.getBytes(UTF_8));
            }
        }
        return archive.toByteArray();
    }

    /** Adds {@code key=value} settings to those given. */
    public static Map<String, String> settings(Map<String, String> base, String... more) {
        Map<String, String> settings = new HashMap<>(base);
        for (String setting : more) {
            settings.put(setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        return settings;
    }
}
