package io.recsep.cli;

import io.recsep.cli.console.Console;
import io.recsep.cli.console.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code recsep completion}. */
@Command(
        name = "completion",
        header = "Print the script that completes commands and options in bash and zsh.",
        footer = "  source <(recsep completion)")
final class CompletionCommand implements Subcommand {
    private final Console console;

    CompletionCommand(Console console) {
        this.console = console;
    }

    @Override
    public int execute() {
        console.text(AutoComplete.bash("recsep", new Commands(console).parser()));
        return 0;
    }
}
