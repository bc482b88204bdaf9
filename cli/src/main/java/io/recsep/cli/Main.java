package io.recsep.cli;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;

/** The process's entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // These stop picocli from searching for optional classes, which slows every start.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        int status = CommandException.FAILED;
        try {
            status = new Commands(Console.ofProcess()).execute(arguments);
        } catch (RuntimeException | Error bug) {
            System.err.print("recsep: unexpected failure: ");
            bug.printStackTrace(System.err);
        } finally {
            System.exit(status); // an embedded broker's threads would keep the process alive
        }
    }
}
