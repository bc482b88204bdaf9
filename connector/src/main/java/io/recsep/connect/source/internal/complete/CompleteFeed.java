package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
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

/** {@code file.mode=complete}: watches files until they settle, and hands them on to be sent and cleaned up. */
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
    private final MaxAgeFilter maxAge;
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
        ackTracker = new AckTracker(source, files, lookup, cleaner);
        settleQueue = new SettleQueue(source, files);
        maxAge = new MaxAgeFilter(source, files, ackTracker);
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
        rewritten.forEach(file -> files.abandon(file, batch, "it changed while it was read"));
        rewritten.clear();
        if (scan == FolderScanner.ScanState.ENDED) {
            nameCollisions.scanEnded();
            settleQueue.scanEnded();
            reviewAfterScan(batch);
        }
        boolean busy = scanning;
        busy |= queueSettled();
        boolean allQueued = settleQueue.ready().isEmpty();
        if (allQueued && !scanning) {
            source.notices().reportOld();
        }
        busy |= ackTracker.step();
        busy |= jobs.work(batch, allQueued);
        long waiting = files.waiting();
        source.metrics()
                .backlog(
                        waiting,
                        files.reading() + ackTracker.inFlight(),
                        waiting == 0 ? 0 : source.now() - oldestWaitingMillis);
        source.metrics().scans(scanner.ended());
        return busy ? 0 : ackTracker.inFlight() > 0 ? ACK_POLL_MILLIS : Math.max(1, scanner.millisUntilDue());
    }

    @Override
    public void close() {
        scanner.close();
        jobs.cancel();
    }

    /** A file and its gzip share a key, so they share a task. */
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
        FileAttributes attributes = stat.isFile() ? FileAttributes.of(stat) : new FileAttributes(-1, 0, 0);
        InputFile known = files.get(name);
        if (!nameCollisions.admits(name, path, known)) {
            return;
        }
        InputFile file = known != null ? known : files.add(name, path, attributes);
        if (file == null) {
            return;
        }
        file.lastScan = scanner.ended();
        if (file.state == InputState.QUEUED || file.state == InputState.READING || file.state == InputState.CLEANING) {
            return;
        }
        if (known == null || file.state == InputState.MISSING || !attributes.equals(file.attributes)) {
            maxAge.takeAge(file, known == null, stat);
            changed(file, stat, attributes);
        }
        file.inode = stat.inode();
        if (file.state == InputState.SETTLING) {
            settleQueue.seen(file);
        }
    }

    private void changed(InputFile file, Stat stat, FileAttributes attributes) {
        file.attributes = attributes;
        file.endsInNuls = false;
        // A former owner that froze may have cleaned it up, so even the same bytes can be a new drop.
        file.mayHaveBeenRemoved |= file.inode != 0 && file.inode != stat.inode();
        files.move(file, stat.isFile() ? InputState.SETTLING : InputState.IDLE);
        if (!stat.isFile()) {
            source.reportIrregular(file.name, stat);
        } else if (file.offset != null
                && file.offset.state() == FileOffset.SendState.READING
                && attributes.writtenSince(file.offset.version().attributes())) {
            rewritten.add(file);
        }
    }

    /** Tells whether more files wait for their offsets. */
    private boolean queueSettled() {
        Deque<InputFile> settled = settleQueue.ready();
        List<InputFile> ready = settled.stream().limit(LOOKUPS_PER_STEP).toList();
        Optional<Map<String, FileOffset>> stored = FileOffset.lookUp(
                lookup,
                ready.stream()
                        .filter(file -> !file.offsetLookedUp)
                        .map(file -> file.name)
                        .toList());
        if (stored.isEmpty()) {
            return false;
        }
        for (InputFile file : ready) {
            settled.remove();
            if (!file.offsetLookedUp) {
                file.offsetLookedUp = true;
                FileOffset found = stored.get().get(file.name);
                file.offset = found == null
                        ? null
                        : found.withEvidence(
                                found.evidence().orAssumed(settings, found.state() == FileOffset.SendState.READING));
                file.offsetFromStore = found != null;
                file.matchedStoredOffset =
                        found != null && found.version().attributes().equals(file.attributes);
            }
            if (maxAge.leaveAlone(file)) {
                continue;
            }
            FileOffset offset = file.offset;
            if (offset != null
                    && offset.state() == FileOffset.SendState.DONE
                    && offset.version().attributes().equals(file.attributes)
                    && !file.needsRehash
                    && !ackTracker.needsResend(file)) {
                ackTracker.alreadySent(file);
            } else {
                jobs.addToSend(file, () -> new SendJob(source, files, ackTracker, file));
            }
        }
        return !settled.isEmpty();
    }

    private void reviewAfterScan(PollBatch batch) {
        long now = source.now();
        List<InputFile> gone = new ArrayList<>();
        oldestWaitingMillis = now;
        for (InputFile file : files.all()) {
            boolean unseen = file.lastScan < scanner.ended() - 1;
            if (unseen && (file.state == InputState.SETTLING || file.state == InputState.IDLE)) {
                files.move(file, InputState.MISSING);
            }
            if (InputFiles.isWaiting(file)) {
                oldestWaitingMillis = Math.min(oldestWaitingMillis, file.sinceMillis);
            } else if (file.state == InputState.MISSING
                    && (file.offset == null || now - file.sinceMillis >= settings.offsetRetentionMillis)) {
                gone.add(file);
            }
        }
        for (InputFile file : gone) {
            if (file.offset == null || isReallyGone(file)) {
                files.abandon(file, batch, "it is gone");
                files.remove(file);
            } else if (files.isFull()) {
                files.forget(file);
            } else {
                files.move(file, InputState.MISSING);
            }
        }
    }

    /** A share that is away leaves no folder, or an empty one. */
    private boolean isReallyGone(InputFile file) {
        try {
            Path path = file.path(source);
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
