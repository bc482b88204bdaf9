package io.recsep.cli.files;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.Console;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Shows the bytes and files read so far, once a command has run for half a second. Thread-safe. */
final class ProgressDisplay {
    private static final long INITIAL_DELAY_NANOS = 500_000_000;
    private static final long INTERVAL_NANOS = 100_000_000;

    private final Console console;
    private final long total;
    private long due = System.nanoTime() + INITIAL_DELAY_NANOS;
    private long files;
    private long bytes;

    ProgressDisplay(Console console, List<Path> paths) {
        this.console = console;
        // A folder's size is unknown until it has been walked, and a pipe has none.
        boolean known = console.showsProgress() && paths.stream().allMatch(Files::isRegularFile);
        total = known ? paths.stream().mapToLong(path -> path.toFile().length()).sum() : 0;
    }

    synchronized void fileDone() {
        files++;
    }

    synchronized void read(long count) {
        bytes += count;
        if (console.showsProgress() && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            console.progress(Amounts.progress(bytes, total) + " read, " + Amounts.count(files, "file") + " done");
        }
    }
}
