package io.recsep.cli.files;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.StopSignal;
import io.recsep.internal.io.LookAheadListener;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Shows the bytes and files read so far, once a command has run for half a second. After Ctrl-C it cancels the work at
 * the next read. Thread-safe.
 */
final class ProgressDisplay implements LookAheadListener {
    private static final long INITIAL_DELAY_NANOS = 500_000_000;
    private static final long INTERVAL_NANOS = 100_000_000;

    private final Console console;
    private final StopSignal stop;
    private final boolean shown;
    private final long total;
    private long due = System.nanoTime() + INITIAL_DELAY_NANOS;
    private long files;
    private long bytes;
    private long bytesAhead;

    ProgressDisplay(Console console, List<Path> paths, StopSignal stop, boolean hidden) {
        this.console = console;
        this.stop = stop;
        shown = console.showsProgress() && !hidden;
        // A folder's size is unknown until it has been walked, and a pipe has none.
        boolean known = shown && paths.stream().allMatch(Files::isRegularFile);
        total = known ? paths.stream().mapToLong(path -> path.toFile().length()).sum() : 0;
    }

    synchronized void fileDone() {
        files++;
    }

    @Override
    public synchronized void accept(long count) {
        bytes += count;
        update();
    }

    @Override
    public synchronized void lookedAhead(long count) {
        bytesAhead += count;
        update();
    }

    private void update() {
        if (stop.isRequested()) {
            throw new CancellationException();
        } else if (shown && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            console.progress(
                    bytes == 0
                            ? Amounts.progress(bytesAhead, total) + " examined"
                            : Amounts.progress(bytes, total) + " read, " + Amounts.count(files, "file") + " done");
        }
    }
}
