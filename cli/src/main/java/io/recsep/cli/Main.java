package io.recsep.cli;

import io.recsep.cli.console.Console;

/** The process's entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Each spares picocli a search for classes at every start.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.exit(new Commands(Console.ofProcess()).execute(arguments));
    }
}
