package io.recsep.cli.preview;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.Launch;
import io.recsep.cli.Outcome;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged {@code recsep preview}, in a shell. */
@DisabledOnOs(OS.WINDOWS)
class PreviewIT {
    @TempDir
    Path root;

    @Test
    void boundedALineAndAFileLargerThanTheHeapStream() throws Exception {
        Outcome outcome = shell("-Xmx64m", """
                head -c 100000000 /dev/zero | tr '\\0' a >line
                yes "$(head -c 199 line)" | head -n 500000 >lines
                "$RECSEP" preview line | tail -n 1 | grep -c recsep.last
                "$RECSEP" preview lines | grep -c '^{"key":"lines"'
                """);

        assertThat(outcome.out()).isEqualTo("1\n500000\n");
        assertThat(outcome.err()).isEmpty();
    }

    @Test
    void itEndsQuietlyWhenItsReaderDoes() throws Exception {
        Outcome outcome = shell("", """
                seq 100000 >numbers
                { "$RECSEP" preview numbers; echo "status $?" >&2; } | head -n 1
                """);

        assertThat(Shown.of(outcome).lines()).containsExactly("numbers=1");
        assertThat(outcome.err()).isEqualTo("status 0\n");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void loudAFullDiskIsNotTakenForTheEndOfAReader() throws Exception {
        shell("", "echo a | \"$RECSEP\" preview - >/dev/full").assertOneLine(1, "standard output");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileAndAFolderCanBeNamedThoughTheirNamesAreNotUtf8() throws Exception {
        Outcome outcome = shell("", """
                export LC_ALL=C
                e=$(printf '\\351')
                mkdir "d$e" && echo x >"d$e/f$e"
                "$RECSEP" preview "d$e/f$e" "d$e"
                """);

        assertThat(Shown.of(outcome).withStatus(0).lines()).containsExactly("f%E9=x", "f%E9=x");
    }

    @Test
    void loudRunningOutOfMemoryGetsOneLine() throws Exception {
        shell("-Xmx16m", """
                head -c 40000000 /dev/zero | tr '\\0' a >line
                "$RECSEP" preview line --source max.record.bytes=16000000 >/dev/null
                """).assertOneLine(1, "out of memory", "RECSEP_OPTS");
    }

    private Outcome shell(String javaOptions, String script) throws Exception {
        Map<String, String> environment = Map.of("RECSEP", Launch.PACKAGED.toString(), "RECSEP_OPTS", javaOptions);
        return Launch.run(root, environment, "sh", "-c", script);
    }
}
