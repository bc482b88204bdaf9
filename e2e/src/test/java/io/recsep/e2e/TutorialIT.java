package io.recsep.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.e2e.harness.Loopback;
import io.recsep.e2e.harness.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * Runs every {@code sh} block of docs/tutorial.md in one bash, and compares what each prints with the {@code text} block
 * that follows it. Only the ports are changed, and {@code ~} is target/tutorial, where the logs stay.
 *
 * <p>Kafka's jars are real, but its download is not: {@link KafkaScripts} stand in for Apache's {@code bin} scripts.
 */
@DisabledOnOs(OS.WINDOWS)
class TutorialIT {
    private static final Path HOME = Site.HOME.resolveSibling("tutorial");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");

    /** Stops at the first failure. The shell and Kafka's processes all end when the test closes the shell's input. */
    private static final String PRELUDE = """
            set -euo pipefail
            exec 3<&0 </dev/null
            { read -r <&3 || kill $$; } &
            trap "kill $!" EXIT
            """;

    /** A block of commands, and the output that the page shows for it, which is empty if it shows none. */
    private record Step(String commands, String output) {}

    @Test
    void commandsPrintWhatThePageShows() throws Exception {
        List<Step> steps = steps(withFreePorts(Files.readString(Path.of("../docs/tutorial.md"))));
        assertThat(steps).anyMatch(step -> step.output().contains("recsep.eol"));
        Folders.delete(HOME);
        KafkaScripts.writeTo(HOME.resolve("kafka_2.13-4.4.0/bin"));
        Path target = Files.createDirectories(HOME.resolve("recsep/connector/target"));
        Files.copy(Site.PLUGIN, target.resolve(Site.PLUGIN.getFileName()));

        run(steps);

        for (int number = 1; number <= steps.size(); number++) {
            Step step = steps.get(number - 1);
            assertThat(Files.readString(HOME.resolve(number + ".out")))
                    .as("the output of%n%s", step.commands())
                    .matches(withWildcards(step.output()));
        }
    }

    private static String withFreePorts(String page) throws IOException {
        String changed = page;
        for (String port : List.of("9092", "9093", "8083")) {
            changed = changed.replace("127.0.0.1:" + port, "127.0.0.1:" + Loopback.freePort());
        }
        return changed;
    }

    private static List<Step> steps(String page) {
        List<Step> steps = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(page); block.find(); ) {
            if (block.group(1).equals("sh")) {
                steps.add(new Step(block.group(2), ""));
            } else {
                Step last = steps.remove(steps.size() - 1);
                steps.add(new Step(last.commands(), last.output() + block.group(2)));
            }
        }
        return steps;
    }

    /** Leaves the standard output of step N in the file N.out. */
    private static void run(List<Step> steps) throws IOException, InterruptedException {
        StringBuilder script = new StringBuilder(PRELUDE);
        for (int number = 1; number <= steps.size(); number++) {
            script.append("echo 'step %1$d' >&2; exec > ~/%1$d.out\n".formatted(number));
            script.append(steps.get(number - 1).commands());
        }
        Path file = Files.writeString(HOME.resolve("tutorial.sh"), script);
        Path errors = HOME.resolve("errors.log");
        ProcessBuilder builder = new ProcessBuilder("bash", file.toString())
                .directory(HOME.toFile())
                .redirectError(errors.toFile());
        builder.environment().putAll(Map.of("HOME", HOME.toString(), "no_proxy", "127.0.0.1"));
        Process shell = builder.start();
        try {
            boolean ended = shell.waitFor(2 * Patience.LIMIT.toSeconds(), TimeUnit.SECONDS);
            assertThat(ended ? "exit status " + shell.exitValue() : "still running")
                    .as("the shell in %s, after%n%s", HOME, Files.readString(errors))
                    .isEqualTo("exit status 0");
        } finally {
            shell.getOutputStream().close();
        }
    }

    /** On the page, {@code ...} stands for an id or a number that varies. */
    private static String withWildcards(String shown) {
        return Arrays.stream(shown.split("\\.\\.\\.", -1)).map(Pattern::quote).collect(joining("\\w+"));
    }
}
