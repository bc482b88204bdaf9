package io.recsep.cli.console;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.util.Printable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A command's standard streams. Results go to standard output; messages and progress go to standard error. */
public final class Console {
    private static final int MAX_PROGRESS_WIDTH = 77;

    /** A terminal shows Ctrl-C as two characters, after the progress line. */
    private static final int ECHO_WIDTH = 2;

    private static final long EXIT_WAIT_MILLIS = 200;

    private final InputStream in;
    private final OutputStream rawOut;
    private final StandardOutput out = new StandardOutput();
    private final PrintStream err;
    private final Charset charset;
    private final boolean showsProgress;
    private final Lock terminal = new ReentrantLock();
    private int progressWidth;
    private boolean exiting;

    public Console(InputStream in, OutputStream out, OutputStream err, Charset charset, boolean showsProgress) {
        this.in = in;
        this.rawOut = out;
        this.err = new PrintStream(err, true, charset);
        this.charset = charset;
        this.showsProgress = showsProgress;
    }

    /** Java cannot tell whether standard error is a terminal, so the launcher sets {@code RECSEP_PROGRESS}. */
    public static Console ofProcess() {
        Console console = new Console(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                terminalCharset(),
                "yes".equals(System.getenv("RECSEP_PROGRESS")));
        if (console.showsProgress) {
            Runtime.getRuntime().addShutdownHook(new Thread(console::endProgress, "progress"));
        }
        return console;
    }

    public InputStream in() {
        return in;
    }

    /** Standard output. A write that fails ends the whole command, with a {@link CommandException}. */
    public OutputStream out() {
        return out;
    }

    /** Prints a line of results, with its control characters escaped. */
    public void result(String line) {
        text(Printable.of(line) + System.lineSeparator());
    }

    /** Prints trusted text, such as help, without escaping it. */
    public void text(String text) {
        write(text.getBytes(charset));
    }

    /** Prints a value as one line of JSON, which is UTF-8 in every locale. */
    public void json(Object value) {
        StringWriter line = new StringWriter();
        Json.writeLine(value, line);
        write(line.toString().getBytes(UTF_8));
    }

    /** Prints one line on standard error, with its control characters escaped. */
    public void message(String line) {
        alone(() -> {
            clearProgress();
            err.println("recsep: " + Printable.of(line));
        });
    }

    public boolean showsProgress() {
        return showsProgress;
    }

    /** Shows a progress line, if progress is turned on. The next output overwrites it. */
    public void progress(String line) {
        alone(() -> {
            if (showsProgress && !exiting) {
                String shown = line.substring(0, Math.min(line.length(), MAX_PROGRESS_WIDTH));
                err.print("\r" + shown + " ".repeat(Math.max(0, progressWidth - shown.length())));
                progressWidth = Math.max(progressWidth, shown.length());
            }
        });
    }

    public void clearProgress() {
        alone(() -> {
            if (progressWidth > 0) {
                err.print("\r" + " ".repeat(progressWidth + ECHO_WIDTH) + "\r");
                progressWidth = 0;
            }
        });
    }

    /** Clears the progress line for good, so that the shell's prompt gets an empty line however the process ends. */
    void endProgress() {
        try {
            // A write to a full pipe can hold the lock for ever, but has cleared the line first.
            if (terminal.tryLock(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
                try {
                    exiting = true;
                    clearProgress();
                } finally {
                    terminal.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void write(byte[] bytes) {
        alone(() -> {
            clearProgress();
            out.write(bytes, 0, bytes.length);
        });
    }

    private void alone(Runnable output) {
        terminal.lock();
        try {
            output.run();
        } finally {
            terminal.unlock();
        }
    }

    private static Charset terminalCharset() {
        String name = System.getProperty(
                "stdout.encoding", System.getProperty("sun.stdout.encoding", System.getProperty("native.encoding")));
        Charset charset = Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
        return charset.equals(US_ASCII) ? UTF_8 : charset;
    }

    /** Turns a write error into a {@link CommandException}. An IOException would be blamed on the file being read. */
    private final class StandardOutput extends OutputStream {
        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            try {
                rawOut.write(bytes, offset, length);
            } catch (IOException e) {
                throw CommandException.failure("cannot write to standard output: " + Printable.cause(e), e);
            }
        }
    }
}
