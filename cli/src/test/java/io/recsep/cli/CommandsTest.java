package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class CommandsTest {
    private final CommandLine parser =
            new Commands(new Console(System.in, System.out, System.err, UTF_8, false)).parser();

    @Test
    void everyCommandsHelpHasExamplesThatParse() {
        parser.getSubcommands().forEach((name, command) -> {
            assertThat(Outcome.of("--help").assertDone().out()).contains("  " + name);
            assertThat(Outcome.of(name, "--help").assertDone().out()).contains("Usage: recsep " + name, "Examples:");
            for (String example : command.getCommandSpec().usageMessage().footer()) {
                if (example.startsWith("  recsep")) {
                    assertThat(parser.parseArgs(words(example))
                                    .subcommand()
                                    .commandSpec()
                                    .name())
                            .isEqualTo(name);
                }
            }
        });
    }

    @Test
    void theManualAndTheCompletionScriptHaveEveryOption() throws IOException {
        String manual = Files.readString(Path.of("../docs/command-line.md"));
        String script = Outcome.of("completion").assertDone().out();

        parser.getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .forEach(option -> {
                    assertThat(manual).contains(option.longestName());
                    assertThat(script).contains(option.longestName());
                });
    }

    @Test
    void noCommandIsWrongUsage() {
        Outcome.of().assertOneLine(2, "convert", "--help");
    }

    @Test
    void anEmptyPathIsNotTakenForTheWorkingFolder() {
        Outcome.of("count", "").assertOneLine(2, "the path is empty");
    }

    @Test
    void anArgumentThatTheLocaleCannotDecodeIsRefused() {
        Outcome.of("splice", "-", "--line=0", "--insert", "caf\uFFFD").assertOneLine(2, "locale");
    }

    @ParameterizedTest
    @ValueSource(strings = {"convert - --to=lf", "count -", "detect - --json", "--help", "completion"})
    void loudAWriteErrorOnStandardOutputFailsTheCommand(String command) {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(new ByteArrayInputStream("a\r\n".getBytes(UTF_8)), full, err, UTF_8, false);

        int status = new Commands(console).execute(words("recsep " + command));

        new Outcome(status, new byte[0], err.toString(UTF_8)).assertOneLine(1, "standard output", "No space left");
    }

    /** Splits a command as a shell would, up to any redirection, and drops its first word. */
    private static String[] words(String command) {
        return Pattern.compile("'([^']*)'|\\S+")
                .matcher(command)
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .skip(1)
                .takeWhile(word -> !word.equals("<"))
                .toArray(String[]::new);
    }
}
