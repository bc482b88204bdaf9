package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A command in a process of its own. Closing it kills the process. */
public record Launch(Process process, Path out, Path err) implements AutoCloseable {
    /** The command as {@code mvn package} leaves it. */
    public static final Path PACKAGED = Path.of("target/dist/recsep/bin/recsep").toAbsolutePath();

    public static Launch start(Path folder, Map<String, String> environment, Object... command) throws IOException {
        Path out = Files.createTempFile(folder, ".out", "");
        Path err = Files.createTempFile(folder, ".err", "");
        ProcessBuilder builder = new ProcessBuilder(Outcome.strings(command))
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        // Java announces these on standard error.
        builder.environment().keySet().removeIf(name -> name.matches("JAVA_TOOL_OPTIONS|(_|JDK_)JAVA_OPTIONS"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        process.getOutputStream().close();
        return new Launch(process, out, err);
    }

    public static Outcome run(Path folder, Map<String, String> environment, Object... command) throws Exception {
        try (Launch launch = start(folder, environment, command)) {
            return launch.await();
        }
    }

    public Outcome await() throws IOException, InterruptedException {
        assertThat(process.waitFor(4, TimeUnit.MINUTES)).as("the command ends").isTrue();
        return new Outcome(process.exitValue(), Files.readAllBytes(out), Files.readString(err));
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
