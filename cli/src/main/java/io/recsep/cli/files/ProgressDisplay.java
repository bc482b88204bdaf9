package io.recsep.cli.files;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.Console;

/** Shows the bytes and files read so far, once a command has run for half a second. Thread-safe. */
final class ProgressDisplay {
    private static final long INITIAL_DELAY_NANOS = 500_000_000;
    private static final long INTERVAL_NANOS = 100_000_000;

    private final Console console;
    private long due = System.nanoTime() + INITIAL_DELAY_NANOS;
    private long files;
    private long bytes;

    ProgressDisplay(Console console) {
        this.console = console;
    }

    synchronized void fileDone() {
        files++;
    }

    synchronized void read(long count) {
        bytes += count;
        if (console.showsProgress() && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            console.progress(Amounts.bytes(bytes) + " read, " + Amounts.count(files, "file") + " done");
        }
    }
}
