package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Short ways to make files and edits in tests. */
final class Edits {
    static final boolean POSIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");
    static final byte[] PICTURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n', 0, 0, 0, '\r', 'I', 'H', 'D', 'R'
    };

    private Edits() {}

    static String edited(String text, Edit edit) throws IOException {
        return edited(text, ReadOptions.defaults(), edit);
    }

    static String edited(String text, ReadOptions options, Edit edit) throws IOException {
        return new String(edited(text.getBytes(UTF_8), options, edit), UTF_8);
    }

    static byte[] edited(byte[] bytes, ReadOptions options, Edit edit) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        text(bytes, options).apply(edit, Destination.stream(out));
        return out.toByteArray();
    }

    static EditResult result(String text, ReadOptions options, Edit edit) throws IOException {
        return text(text.getBytes(UTF_8), options).apply(edit, Destination.dryRun());
    }

    static Text text(String text) {
        return text(text.getBytes(UTF_8), ReadOptions.defaults());
    }

    static Text text(byte[] bytes, ReadOptions options) {
        return Text.of(new ByteArrayInputStream(bytes), "text", options);
    }

    static Path file(Path folder, String name, String text) throws IOException {
        return file(folder, name, text.getBytes(UTF_8));
    }

    static Path file(Path folder, String name, byte[] bytes) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, bytes);
    }

    /** Every file below a folder, by its relative path. */
    static List<String> names(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return names(folder, paths.filter(Files::isRegularFile).sorted().toList());
        }
    }

    static List<String> names(Path folder, List<Path> paths) {
        return paths.stream()
                .map(path -> folder.relativize(path).toString().replace('\\', '/'))
                .toList();
    }
}
