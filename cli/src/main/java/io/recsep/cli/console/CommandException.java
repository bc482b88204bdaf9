package io.recsep.cli.console;

import java.util.function.Supplier;

/** Ends a command with one line on standard error, and no stack trace. */
public final class CommandException extends RuntimeException {
    public static final int FAILED = 1;
    public static final int WRONG_USAGE = 2;

    private final int status;

    private CommandException(String message, int status) {
        super(message);
        this.status = status;
    }

    public static CommandException failure(String message) {
        return new CommandException(message, FAILED);
    }

    public static CommandException failure(String message, Throwable cause) {
        CommandException failure = failure(message);
        failure.initCause(cause);
        return failure;
    }

    public static CommandException usage(String message) {
        return new CommandException(message, WRONG_USAGE);
    }

    /** Parses an option's value. An {@link IllegalArgumentException} becomes a usage error that names the option. */
    public static <T> T checked(String option, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw usage(option + ": " + e.getMessage());
        }
    }

    public int status() {
        return status;
    }
}
