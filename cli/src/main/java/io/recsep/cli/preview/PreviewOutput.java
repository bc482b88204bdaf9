package io.recsep.cli.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.cli.console.BrokenPipe;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.Json;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;

/** Prints records up to the limit, and messages in their place among them. It keeps the exit status. */
final class PreviewOutput implements AutoCloseable {
    private static final int BUFFER_CHARS = 32 * 1024;

    private final Console console;
    private final Writer out;
    private long left;
    private boolean readerIsGone;
    private boolean failed;

    PreviewOutput(Console console, long limit) {
        this.console = console;
        this.out = new BufferedWriter(new OutputStreamWriter(console.out(), UTF_8), BUFFER_CHARS);
        this.left = limit;
    }

    void record(Object json) {
        left--;
        write(() -> Json.writeLine(json, out));
    }

    /** Tells whether the limit is reached, or nobody reads any more, as after {@code | head}. */
    boolean isFull() {
        return left <= 0 || readerIsGone;
    }

    /** Prints one of the source's notices, in the form that the summary of {@code run} has. */
    void notice(String kind, String path, String reason) {
        failed |= kind.equals("rejected");
        message(kind + " " + path + ": " + reason);
    }

    void warning(String path, String reason) {
        notice("warning", path, reason);
    }

    void failure(String path, String reason) {
        notice("rejected", path, reason);
    }

    void message(String line) {
        flush();
        console.message(line);
    }

    int status() {
        return failed ? CommandException.FAILED : 0;
    }

    void flush() {
        write(() -> {
            try {
                out.flush();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @Override
    public void close() {
        flush();
    }

    private void write(Runnable writing) {
        try {
            if (!readerIsGone) {
                writing.run();
            }
        } catch (CommandException e) {
            readerIsGone = true;
            if (!(e.getCause() instanceof IOException cause && BrokenPipe.is(cause))) {
                throw e;
            }
        }
    }
}
