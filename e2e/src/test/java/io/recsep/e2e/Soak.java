package io.recsep.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** What the soak tests share. They need tools that a build may not have, so only e2e/soak runs them. */
final class Soak {
    static final Duration DURATION = Duration.ofSeconds(Long.getLong("soak.seconds", 120));

    private final long begun = System.nanoTime();

    boolean goesOn() {
        return System.nanoTime() - begun < DURATION.toNanos();
    }

    /** Runs a program to its end, and fails with its output if it does. */
    static void run(Object... command) throws IOException {
        List<String> words = Arrays.stream(command).map(String::valueOf).toList();
        Path output = Files.createTempFile(Site.HOME, "command", ".log");
        Process process = new ProcessBuilder(words)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            Patience.await("the end of " + words).until(() -> !process.isAlive());
            assertThat(process.exitValue())
                    .as("%s: %s", words, new String(Files.readAllBytes(output), UTF_8))
                    .isZero();
        } finally {
            process.destroyForcibly();
            Files.delete(output);
        }
    }
}
