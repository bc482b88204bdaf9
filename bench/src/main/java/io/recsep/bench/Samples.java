package io.recsep.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Generates the benchmarks' input, which is the same at every run, and checks their output. */
final class Samples {
    private static final List<String> WORDS = List.of(
            "alpha", "order", "shipped", "Berlin", "pending", "7741", "invoice", "2026-03-04", "19.99", "north");
    private static final List<String> CELLS = cells();

    private Samples() {}

    /** CSV-like rows of about 93 characters with their endings. With accents, a tenth of the cells have one. */
    static void rows(Writer out, long count, String ending, boolean accents) throws IOException {
        Random random = new Random(1);
        for (long row = 0; row < count; row++) {
            String cells = CELLS.get(random.nextInt(CELLS.size()));
            out.write(row + "," + (accents ? cells.replace("Berlin", "Zürich") : cells) + ending);
        }
    }

    static Path table(Path file, long rows, String ending, Charset charset, boolean accents) throws IOException {
        Files.createDirectories(file.resolveSibling(""));
        try (Writer out = Files.newBufferedWriter(file, charset)) {
            rows(out, rows, ending, accents);
        }
        return file;
    }

    /** Files of two short lines, in 50 folders. */
    static Path smallFiles(Path folder, int count) throws IOException {
        for (int number = 0; number < count; number++) {
            Path parent = folder.resolve("d" + number % 50);
            Files.writeString(
                    (number < 50 ? Files.createDirectories(parent) : parent).resolve("f" + number),
                    "file " + number + "\r\nend\r\n");
        }
        return folder;
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }

    /** Throws unless the copy of a file, or of each file in a folder, has the same bytes. */
    static void requireSame(Path original, Path copy) throws IOException {
        for (Path file : files(original)) {
            if (Files.mismatch(file, copy.resolve(original.relativize(file))) >= 0) {
                throw new IllegalStateException("the output differs from " + file);
            }
        }
    }

    static void delete(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    private static List<String> cells() {
        Random random = new Random(1);
        return IntStream.range(0, 50_000)
                .mapToObj(row -> random.ints(6 + random.nextInt(13), 0, WORDS.size())
                        .mapToObj(WORDS::get)
                        .collect(Collectors.joining(",")))
                .toList();
    }
}
