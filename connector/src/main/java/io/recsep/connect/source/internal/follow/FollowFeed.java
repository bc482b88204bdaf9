package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.connect.source.internal.emit.RecordFeed;
import io.recsep.connect.source.internal.scan.FolderScanner;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Runs {@code file.mode=follow}. After each scan of the folder, {@link RotationMatcher} finds the known generations,
 * {@link LogDiscovery} makes new ones of the other files, and {@link LostFileReporter} warns of what stays missing.
 * Between scans, the logs that have new bytes take turns with the {@link GenerationReader}.
 */
public final class FollowFeed implements RecordFeed {
    private static final int COST_OF_A_READ = 4096;

    /** The key of the record that stores that {@code follow.start=end} has been done, if the task has no log. */
    private static final String START_KEY = ".recsep-start";

    private record UnackedSlice(String key, Acks acks) {}

    private final SourceContext source;
    private final OffsetTombstones tombstones;
    private final OffsetLookup lookup;
    private final FollowedLogs logs;
    private final FolderView view;
    private final FolderScanner scanner;
    private final LogHandles handles;
    private final GenerationReader reader;
    private final LostFileReporter losses;
    private final Deque<UnackedSlice> unacked = new ArrayDeque<>();

    /** The logs that have something to read, in the order of their turns, each with the time it became due. */
    private final Map<FollowedLog, Long> due = new LinkedHashMap<>();

    private boolean isLoaded;
    private boolean isClosed;

    /** No log waits for anything but a change in the folder. */
    private boolean isIdle;

    private boolean skipsAtNextScan;

    public FollowFeed(SourceContext source, OffsetTombstones tombstones) {
        this.source = source;
        this.tombstones = tombstones;
        lookup = new OffsetLookup(source);
        logs = new FollowedLogs(source.settings());
        view = new FolderView(source, logs);
        scanner = new FolderScanner(source, view::observe);
        handles = new LogHandles(source);
        reader = new GenerationReader(source, logs, handles);
        losses = new LostFileReporter(source, logs, new UnreadFiles(view));
    }

    @Override
    public long step(PollBatch batch) {
        if (!isLoaded) {
            isLoaded = logs.load(lookup);
            skipsAtNextScan = logs.isFirstStart && source.settings().startsAtEnd;
        }
        if (!isLoaded || isClosed) {
            return source.settings().scanIntervalMillis;
        }
        handles.beginStep();
        FolderScanner.ScanState scan = scanner.step();
        if (scan == FolderScanner.ScanState.ENDED && isIdle && view.endIfUnchanged(scanner.failedPaths())) {
            scanner.scanLessOften();
        } else if (scan == FolderScanner.ScanState.ENDED) {
            afterScan(batch);
        }
        for (int turns = due.size(); turns > 0 && !batch.isFull(); turns--) {
            FollowedLog log = due.keySet().iterator().next();
            Long dueSince = due.remove(log);
            // A read that gives no record, as of a rotated file with nothing new, does not use up the log's turn.
            int before = batch.size();
            Generation next = log.nextDue(source.now());
            for (Generation done = null;
                    next != null && !next.equals(done) && batch.size() == before;
                    next = log.nextDue(source.now())) {
                read(next, batch);
                done = next;
            }
            if (dueSince != null && log.nextDue(source.now()) != null) {
                due.put(log, dueSince);
            }
        }
        updateMetrics();
        return scan == FolderScanner.ScanState.SCANNING || !due.isEmpty() ? 0 : Math.max(1, scanner.millisUntilDue());
    }

    @Override
    public void close() {
        try {
            if (isLoaded && !isClosed) {
                isClosed = true;
                new StopCheck(source, reader, losses, view, scanner, source.now() + StopCheck.LONGEST_MILLIS)
                        .run(() -> afterScan(new PollBatch(source)));
            }
        } finally {
            scanner.close();
            handles.close();
        }
    }

    private void afterScan(PollBatch batch) {
        view.dropUnseen(scanner.failedPaths());
        boolean skips = skipsAtNextScan && !scanner.failedPaths().contains("");
        if (skips) {
            view.all().forEach(file -> file.skippedSize = file.stat.size());
            skipsAtNextScan = false;
            String message = "the connector has no offsets, so follow.start=end passes over what the files hold now";
            source.metrics().info(source.settings().inputPath.toString(), message);
        }
        RotationMatcher matcher = new RotationMatcher(source, logs, view, handles, reader);
        view.markIncomplete(scanner.failedPaths());
        losses.unread().update(new LogDiscovery(matcher, losses.unread()).run(matcher.run()), source.now());
        losses.report();
        isIdle = !skipsAtNextScan && losses.unread().isEmpty();
        for (FollowedLog log : logs.all()) {
            scheduleRotated(log);
            log.scanEnded();
            previewOutOfTurn(log, batch);
            isIdle &= log.isIdle();
            if (log.nextDue(source.now()) != null) {
                due.putIfAbsent(log, source.now());
            }
            if (log.offsetIsStale) {
                log.offsetIsStale = false;
                tombstones.store(logs.partition(log), logs.offset(log, null).stored());
            }
            if (log.stability.awaitsTwoStableScans()) {
                scanner.scanSoon();
            }
        }
        logs.all().removeIf(log -> log.generations.isEmpty() && log.slot == FollowedLog.NO_SLOT);
        if (skips) {
            storeStartsOfEmptyLogs(batch);
        }
        view.scanEnded();
        handles.scanEnded();
        source.nameWarnings().reportOld();
    }

    /** Fingerprints new files at once: one may be truncated before its turn, and its copy must be recognised. */
    private void previewOutOfTurn(FollowedLog log, PollBatch batch) {
        for (Generation generation : log.generations) {
            if (generation.isDue(source.now())
                    && (generation.needsFirstPreview()
                            || (generation.hasOutgrownItsFirstLine()
                                    && !generation.equals(log.nextDue(source.now()))))) {
                reader.read(generation, true, batch, new Acks());
            }
        }
    }

    /** Closes finished generations, and makes rotated ones due that are out of sight or quiet enough to finish. */
    private void scheduleRotated(FollowedLog log) {
        for (Generation generation : log.generations) {
            if (!generation.isUnfinished() && generation.dueMillis == Generation.NEVER) {
                handles.release(generation); // it was opened for a comparison
            } else if (generation.isUnfinished()
                    && !generation.isUnreachable()
                    && generation.isRotated()
                    && generation.failures == 0
                    && (generation.file == null
                            || source.now() - generation.changedMillis >= GenerationReader.QUIET_MILLIS)) {
                generation.dueMillis = Math.min(generation.dueMillis, source.now());
            }
        }
    }

    private void read(Generation generation, PollBatch batch) {
        FollowedLog log = generation.log;
        Acks acks = new Acks();
        boolean skipping = generation.skippedSize > 0;
        int before = batch.size();
        batch.addCost(COST_OF_A_READ);
        reader.read(generation, false, batch, acks);
        if (batch.size() > before) {
            tombstones.cancelStore(logs.partition(log));
        } else if (skipping && (generation.sent != null || generation.skippedSize == 0)) {
            generation.skippedSize = 0;
            storeStart(log, batch);
        }
        if (log.stability.awaitsTwoStableScans()) {
            scanner.scanSoon();
        }
        source.reportDoubts(log.key, generation.warned);
        if (source.settings().toleratesErrors && !source.settings().transformsMayFilter) {
            unacked.add(new UnackedSlice(log.key, acks));
        }
    }

    /** For {@code follow.start=end}. A log with bytes to skip stores its start later, when its end has been found. */
    private void storeStartsOfEmptyLogs(PollBatch batch) {
        logs.all().stream()
                .filter(log -> !log.has(its -> its.skippedSize > 0))
                .toList()
                .forEach(log -> storeStart(log, batch));
        boolean hasNoTopic = source.settings().hasTopicPerFile()
                && source.settings().offsetTopic.isEmpty();
        if (logs.all().isEmpty() && hasNoTopic) {
            String message = "this task has no log yet, and topic has variables, so there is no topic for storing that"
                    + " follow.start=end has been done. A restart before this task's first line passes over its files"
                    + " again; set offset.cleanup.topic";
            source.warn(source.settings().inputPath.toString(), message);
        } else if (logs.all().isEmpty()) {
            storeStart(logs.add(START_KEY, 0), batch);
        }
    }

    /** Stores a log's offset without waiting for a line. Connect needs a record for that; sinks ignore this one. */
    private void storeStart(FollowedLog log, PollBatch batch) {
        Map<String, Object> offset = logs.offset(log, null).stored();
        if (source.settings().offsetTopic.isPresent()) {
            tombstones.store(logs.partition(log), offset);
        } else {
            String noVersion = RecordHeaders.VERSION_PREFIX + Digests.hex(0);
            boolean asBytes = source.settings().recordOptions.bytes();
            LineRecord marker = RecordSplitter.abort(noVersion, SplitCursor.start(0), asBytes);
            batch.add(logs.partition(log), offset, log.key, marker, new Acks());
        }
    }

    private void updateMetrics() {
        while (!unacked.isEmpty() && unacked.getFirst().acks.allAcknowledged()) {
            UnackedSlice acked = unacked.removeFirst();
            if (acked.acks.anyDropped()) {
                source.metrics().rejected(acked.key, acked.acks.describeDropped());
            }
        }
        long oldest = due.values().stream().mapToLong(Long::longValue).min().orElse(source.now());
        source.metrics().backlog(due.size(), logs.all().size(), source.now() - oldest);
        source.metrics().scans(scanner.completedScans());
    }
}
