package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset.SendState;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.connect.source.internal.emit.RecordFeed;
import io.recsep.connect.source.internal.scan.FolderScanner;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Drives {@code file.mode=complete}. Each step scans part of the input folder, queues a {@link SendJob} for each file
 * that has settled, checks the acknowledgements of sent files, and runs jobs until the batch is full.
 */
public final class CompleteFeed implements RecordFeed {
    private static final int LOOKUPS_PER_STEP = 4000;
    private static final long ACK_POLL_MILLIS = 5;

    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final OffsetLookup lookup;
    private final SizeTieredQueue jobs;
    private final Cleaner cleaner;
    private final AckTracker ackTracker;
    private final FolderScanner scanner;
    private final NameCollisions nameCollisions;
    private final SettleQueue settleQueue;
    private final List<InputFile> rewritten = new ArrayList<>();
    private long oldestWaitingMillis;
    private boolean scanning;

    public CompleteFeed(SourceContext source, OffsetTombstones tombstones) {
        this.source = source;
        settings = source.settings();
        files = new InputFiles(source, tombstones);
        lookup = new OffsetLookup(source);
        jobs = new SizeTieredQueue(settings);
        cleaner = new Cleaner(source, files, jobs, lookup);
        nameCollisions = new NameCollisions(source);
        ackTracker = new AckTracker(source, lookup, cleaner);
        settleQueue = new SettleQueue(source);
        scanner = new FolderScanner(source, this::observe);
        oldestWaitingMillis = source.now();
    }

    @Override
    public long step(PollBatch batch) {
        if (!scanning) {
            settleQueue.beforeScan();
        }
        FolderScanner.ScanState scan = scanner.step();
        scanning = scan == FolderScanner.ScanState.SCANNING;
        rewritten.forEach(file -> file.abandon(batch, "it changed while it was read"));
        rewritten.clear();
        if (scan == FolderScanner.ScanState.ENDED) {
            nameCollisions.scanEnded();
            settleQueue.scanEnded(files);
            reviewAfterScan(batch);
        }
        boolean busy = scanning;
        busy |= queueSettled();
        boolean allQueued = settleQueue.ready().isEmpty();
        if (allQueued && !scanning) {
            source.nameWarnings().reportOld();
        }
        busy |= ackTracker.step();
        busy |= jobs.work(batch, allQueued);
        long waiting = files.waiting();
        long oldestAgeMillis = waiting == 0 ? 0 : source.now() - oldestWaitingMillis;
        source.metrics().backlog(waiting, files.reading() + ackTracker.inFlight(), oldestAgeMillis);
        source.metrics().scans(scanner.completedScans());
        return busy ? 0 : ackTracker.inFlight() > 0 ? ACK_POLL_MILLIS : Math.max(1, scanner.millisUntilDue());
    }

    @Override
    public void close() {
        scanner.close();
        jobs.cancel();
    }

    /** {@code a.csv} and {@code a.csv.gz} can have the same key, so they belong to the same task. */
    private boolean owns(String name) {
        return settings.owns(GzipNames.withoutSuffix(name));
    }

    private void observe(String name, Path path, Stat stat) {
        boolean wanted = source.selects(name);
        CleanupName cleanupName = wanted ? null : CleanupName.parse(name);
        if (cleanupName != null && owns(cleanupName.name()) && stat.isFile()) {
            cleaner.recover(cleanupName, path, stat);
        }
        if (!wanted || !owns(name)) {
            return;
        }
        InputFile known = files.get(name);
        if (!nameCollisions.admits(name, path, known)) {
            return;
        }
        InputFile file = known != null ? known : files.add(name, path);
        if (file == null) {
            return;
        }
        boolean changed = file.seen(scanner.completedScans(), stat, known == null);
        if (changed && !stat.isFile()) {
            source.reportNotRegularFile(name, stat);
        } else if (changed && file.offsetIs(SendState.READING) && file.isWrittenSinceOffset()) {
            rewritten.add(file);
        }
        if (file.state() == InputState.SETTLING) {
            settleQueue.seen(file);
        }
    }

    /** Looks up the offsets of settled files and queues their jobs. Returns true if more files wait for that. */
    private boolean queueSettled() {
        Deque<InputFile> settled = settleQueue.ready();
        List<InputFile> ready = settled.stream().limit(LOOKUPS_PER_STEP).toList();
        List<String> names = ready.stream()
                .filter(InputFile::needsOffsetLookup)
                .map(file -> file.name)
                .toList();
        Optional<Map<String, FileOffset>> stored = FileOffset.lookUp(lookup, names);
        if (stored.isEmpty()) {
            return false;
        }
        for (InputFile file : ready) {
            settled.remove();
            if (file.needsOffsetLookup()) {
                file.lookedUp(stored.get().get(file.name));
            }
            if (file.isTooOld() && isUnfinished(file)) {
                file.setTooOld(false);
            }
            boolean done = file.offsetIs(SendState.DONE);
            if (file.isTooOld()) {
                file.leaveAlone();
                if (!done || !file.hasAttributesOfOffset()) {
                    source.nameWarnings().tooOld(file.name);
                }
            } else if (done && file.matchesOffset() && !file.needsResend()) {
                ackTracker.alreadySent(file);
            } else {
                jobs.addToSend(file, () -> new SendJob(source, files, ackTracker, cleaner, file));
            }
        }
        return !settled.isEmpty();
    }

    /** Tells whether the file's offset shows work left to do, which {@code file.maximum.age.ms} does not stop. */
    private boolean isUnfinished(InputFile file) {
        FileOffset offset = file.offset();
        if (offset == null) {
            return false;
        }
        boolean looksTheSame = offset.attributes().size() == file.attributes().size()
                && offset.attributes().modifiedNanos() == file.attributes().modifiedNanos();
        return switch (offset.state()) {
            case READING -> true;
            case DONE -> looksTheSame && (settings.cleansUp() || file.needsResend());
            case CLOSED -> offset.asksToResend();
        };
    }

    /** Finds the oldest waiting file, and gives up the files that have been missing for {@code offset.retention.ms}. */
    private void reviewAfterScan(PollBatch batch) {
        long now = source.now();
        List<InputFile> gone = new ArrayList<>();
        oldestWaitingMillis = now;
        for (InputFile file : files.all()) {
            file.scanEnded(scanner.completedScans() - 1);
            if (file.isWaiting()) {
                oldestWaitingMillis = Math.min(oldestWaitingMillis, file.sinceMillis());
            } else if (file.state() == InputState.MISSING
                    && (file.offset() == null || now - file.sinceMillis() >= settings.offsetRetentionMillis)) {
                gone.add(file);
            }
        }
        for (InputFile file : gone) {
            if (file.offset() == null || isReallyGone(file)) {
                file.abandon(batch, "it is gone");
                files.remove(file);
            } else if (files.isFull()) {
                files.forget(file);
            } else {
                file.markMissing();
            }
        }
    }

    /** A missing or empty folder is no proof that the file is gone: an unmounted share looks the same. */
    private boolean isReallyGone(InputFile file) {
        try {
            Path path = file.path();
            if (source.disk().stat(path) != null) {
                return false;
            }
            try (DirectoryStream<Path> entries = source.disk().list(Publisher.parent(path))) {
                return entries.iterator().hasNext();
            }
        } catch (IOException | DirectoryIteratorException e) {
            return false;
        }
    }
}
