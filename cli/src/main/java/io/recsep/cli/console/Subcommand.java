package io.recsep.cli.console;

import java.io.IOException;

/** A command whose options picocli has filled in. */
public interface Subcommand {
    /** Returns the exit status, or throws {@link CommandException}. */
    int execute() throws IOException;

    /** Tells whether this argument is a file's name that the command can find though Java could not decode it. */
    default boolean readsUndecodableName(String argument) {
        return false;
    }
}
