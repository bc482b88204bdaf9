package io.recsep.cli.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns the warnings that transforms log into messages of the command. The logger, slf4j-simple, has no appenders and
 * prints each event to {@code System.err}, so this takes that stream's place until it is closed.
 */
final class LogForwarder extends PrintStream {
    private static final Pattern WARNING = Pattern.compile("(?s)(?:\\[.*?] )?(?:WARN|ERROR) (\\S+) - (.*)");

    /** The source's own log repeats its notices, which a preview gets directly. */
    private static final String SOURCE_LOGGER = "io.recsep.connect.source";

    private static final int MAX_REMEMBERED = 1000;

    private final PrintStream original = System.err;
    private final Consumer<String> warnings;
    private final Set<String> forwarded = new HashSet<>();

    private LogForwarder(Consumer<String> warnings) {
        super(OutputStream.nullOutputStream(), false, UTF_8);
        this.warnings = warnings;
    }

    static LogForwarder start(Consumer<String> warnings) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "warn");
        LogForwarder forwarder = new LogForwarder(warnings);
        System.setErr(forwarder);
        return forwarder;
    }

    /** Leaves out repeats: a preview sets up a transform more than once. */
    @Override
    public void println(@Nullable String event) {
        Matcher warning = WARNING.matcher(String.valueOf(event));
        if (warning.matches() && !warning.group(1).equals(SOURCE_LOGGER) && forwarded.add(warning.group(2))) {
            warnings.accept(warning.group(2));
            if (forwarded.size() == MAX_REMEMBERED) {
                forwarded.clear();
            }
        }
    }

    @Override
    public void close() {
        System.setErr(original);
    }
}
