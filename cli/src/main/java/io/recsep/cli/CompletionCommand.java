package io.recsep.cli;

import io.recsep.cli.console.Console;
import io.recsep.cli.console.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code recsep completion}: prints the shell completion script. */
@Command(
        name = "completion",
        header = "Print the script that completes commands and options in bash and zsh.",
        footer = "  source <(recsep completion)")
record CompletionCommand(Console console) implements Subcommand {
    @Override
    public int execute() {
        console.text(AutoComplete.bash("recsep", new Commands(console).parser()));
        return 0;
    }
}
