package io.recsep.cli.console;

import java.io.IOException;

/** A command whose options picocli has filled in. */
public interface Subcommand {
    /** Returns the exit status, or throws {@link CommandException}. */
    int execute() throws IOException;
}
