package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A line of over 1 MiB is decoded as the regex reads it, and is written in parts. */
class LongLineEditTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8,é😀", "UTF-16LE,é😀", "UTF-32BE,é😀", "Shift_JIS,表ソ", "ISO-2022-JP,日本", "windows-1252,é€"})
    void itIsEditedAsAShortOneIs(Charset charset, String letters) throws IOException {
        Random random = new Random(14);
        StringBuilder built = new StringBuilder();
        while (built.length() < 1_100_000) {
            built.append(letters.repeat(random.nextInt(400)))
                    .append("<")
                    .append(random.nextInt(99))
                    .append("> ".repeat(300));
        }
        String text = built + "\r\nend";
        Edit.Replace edit = Edit.replace("(.)<(\\d+)>", "$2$1");

        for (Edit each : List.of(edit, edit.acrossLines())) {
            byte[] edited =
                    edited(text.getBytes(charset), ReadOptions.defaults().charset(charset), each);
            assertThat(new String(edited, charset).equals(text.replaceAll("(.)<(\\d+)>", "$2$1")))
                    .isTrue();
        }
    }

    @Test
    void itNeedsLittleMoreHeapThanItsOwnSize() throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Path path = file(folder, "a.txt", "a\r\n");
        String classPath = System.getProperty("java.class.path");

        Process child = new ProcessBuilder(
                        java,
                        "-Xmx56m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        classPath,
                        InSmallHeap.class.getName(),
                        path.toString())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(child.getInputStream().readAllBytes(), UTF_8)).doesNotContain("Error");
        assertThat(child.waitFor()).isZero();
        assertThat(Files.size(path)).isEqualTo(15_000_000 + "yy\r\n".length());
    }

    static final class InSmallHeap {
        private InSmallHeap() {}

        public static void main(String[] arguments) throws IOException {
            TextFile file = TextFile.of(Path.of(arguments[0]));
            writeLine(file, Destination.dryRun(), 80_000);
            writeLine(file, Destination.inPlace(), 15_000);
            file.apply(Edit.replace("x$", "yy"));
        }

        private static void writeLine(TextFile file, Destination destination, int kilobytes) throws IOException {
            String kilobyte = "я" + "a".repeat(998);
            try (TextFileWriter writer = file.writer(destination)) {
                for (int count = 0; count < kilobytes; count++) {
                    writer.write(kilobyte);
                }
                writer.write("x\n");
                writer.commit();
            }
        }
    }
}
