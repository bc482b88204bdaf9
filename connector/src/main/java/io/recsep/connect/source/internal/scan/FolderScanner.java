package io.recsep.connect.source.internal.scan;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Stat;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Scans the input folder at intervals, in short steps so that reading goes on meanwhile. A problem is reported once,
 * and again only if a scan in between did not meet it.
 */
public final class FolderScanner implements AutoCloseable {
    private static final int ENTRIES_PER_STEP = 2000;
    private static final int PAUSE_PER_WORK = 4;
    private static final int IDLE_PAUSE_PER_WORK = 32;
    private static final long MIN_PAUSE_MILLIS = 50;
    private static final long MAX_IDLE_PAUSE_MILLIS = 1000;

    public interface Listener {
        /** Takes anything that is not a folder. The name is its path below the input folder, with {@code /}. */
        void file(String name, Path path, Stat stat);
    }

    public enum ScanState {
        IDLE,
        SCANNING,
        ENDED
    }

    private final SourceContext source;
    final Listener listener;
    private Set<String> reportedLastScan = new HashSet<>();
    private Set<String> reportedThisScan = new HashSet<>();
    private @Nullable FolderWalk walk;
    private long workMillis;
    private long dueMillis;
    private long completedScans;
    private long endedMillis;
    private Set<String> failedThisScan = new HashSet<>();
    private Set<String> failedPaths = Set.of();

    public FolderScanner(SourceContext source, Listener listener) {
        this.source = source;
        this.dueMillis = source.now();
        this.listener = listener;
    }

    public ScanState step() {
        long begun = source.now();
        if (walk == null) {
            if (begun < dueMillis) {
                return ScanState.IDLE;
            }
            workMillis = 0;
            walk = new FolderWalk(source, this);
        }
        boolean more = walk.advance(ENTRIES_PER_STEP);
        workMillis += source.now() - begun;
        if (more) {
            return ScanState.SCANNING;
        }
        walk = null;
        failedPaths = failedThisScan;
        failedThisScan = new HashSet<>();
        endedMillis = source.now();
        reportedLastScan = reportedThisScan;
        reportedThisScan = new HashSet<>();
        dueMillis = source.now() + Math.max(source.settings().scanIntervalMillis, PAUSE_PER_WORK * workMillis);
        completedScans++;
        return ScanState.ENDED;
    }

    /** The number of scans that have ended. Scans count from 0, so this is also the number of the one under way. */
    public long completedScans() {
        return completedScans;
    }

    /** The files and folders that the latest scan could not look at. The input folder itself is the empty name. */
    public Set<String> failedPaths() {
        return failedPaths;
    }

    /** Starts the next scan early, but not so early that scanning takes more than a fifth of the time. */
    public void scanSoon() {
        dueMillis = Math.min(dueMillis, endedMillis + Math.max(MIN_PAUSE_MILLIS, PAUSE_PER_WORK * workMillis));
    }

    /** Drops any scan that is under way, and has the next start at once. */
    public void restart() {
        close();
        walk = null;
        dueMillis = source.now();
    }

    /** Delays the next scan if scans are slow. Called when the latest one found nothing to do. */
    public void scanLessOften() {
        dueMillis =
                Math.max(dueMillis, endedMillis + Math.min(MAX_IDLE_PAUSE_MILLIS, IDLE_PAUSE_PER_WORK * workMillis));
    }

    public long millisUntilDue() {
        return dueMillis - source.now();
    }

    @Override
    public void close() {
        if (walk != null) {
            walk.close();
        }
    }

    /** Reports a folder that is left out on purpose. */
    void reportLeftOut(String name, String reason) {
        if (isNewProblem(name)) {
            source.warn(name, reason);
        }
    }

    /** Reports a file or folder that cannot be looked at. */
    void reportFailure(String name, String reason) {
        failedThisScan.add(name.replaceFirst("/$", ""));
        if (isNewProblem(name)) {
            String shown = name.isEmpty() ? source.settings().inputPath.toString() : name;
            source.metrics().rejected(shown, reason);
        }
    }

    private boolean isNewProblem(String name) {
        return reportedThisScan.add(name) && !reportedLastScan.contains(name);
    }
}
