package io.recsep.connect.source.internal.follow;

import io.recsep.connect.internal.Digests;
import io.recsep.connect.source.internal.Batch;
import io.recsep.connect.source.internal.Feed;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.Receipt;
import io.recsep.connect.source.internal.Scans;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.Tombstones;
import io.recsep.connect.source.internal.follow.LogOffset.State;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordCutter;
import io.recsep.internal.format.Tags;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code file.mode=follow}: after each scan, finds where every log's generations are, and reads the logs in turn. */
public final class FollowFeed implements Feed {
    private static final int COST_OF_A_READ = 4096;

    /** The key of the marker that stores a first start that has found no log. */
    private static final String START_KEY = ".recsep-start";

    private record Unanswered(String key, Receipt receipt) {}

    private final SourceContext source;
    private final Tombstones carrier;
    private final OffsetLookup lookup;
    private final FolderView view;
    private final Scans scans;
    private final OpenFiles files;
    private final Deque<Unanswered> unanswered = new ArrayDeque<>();

    /** The logs with something to read, in turn, and since when. */
    private final Map<Log, Long> due = new LinkedHashMap<>();

    private @Nullable GenerationReader reader;
    private @Nullable Losses losses;

    /** No log waits for anything but a change in the folder. */
    private boolean isIdle;

    private boolean skipsAtNextScan;

    public FollowFeed(SourceContext source, Tombstones carrier) {
        this.source = source;
        this.carrier = carrier;
        lookup = new OffsetLookup(source);
        view = new FolderView(source);
        scans = new Scans(source, view::observe);
        files = new OpenFiles(source);
    }

    @Override
    public long step(Batch batch) {
        GenerationReader reading = reader != null ? reader : start();
        if (reading == null || losses == null) {
            return source.settings().scanIntervalMillis;
        }
        Logs logs = reading.logs();
        files.beginStep();
        Scans.Progress scan = scans.step();
        if (scan == Scans.Progress.ENDED && isIdle && view.endIfUnchanged(scans.failed())) {
            scans.relax();
        } else if (scan == Scans.Progress.ENDED) {
            reconcile(reading, losses, batch);
        }
        for (int turns = due.size(); turns > 0 && !batch.isFull(); turns--) {
            Log log = due.keySet().iterator().next();
            Long since = due.remove(log);
            // A look at a rotated file that has nothing new does not use up the log's turn.
            int before = batch.size();
            Generation next = log.due(source.now());
            for (Generation done = null;
                    next != null && !next.equals(done) && batch.size() == before;
                    next = log.due(source.now())) {
                read(reading, next, batch);
                done = next;
            }
            if (since != null && log.due(source.now()) != null) {
                due.put(log, since);
            }
        }
        report(logs);
        return scan == Scans.Progress.SCANNING || !due.isEmpty() ? 0 : Math.max(1, scans.millisUntilDue());
    }

    @Override
    public void close() {
        GenerationReader reading = reader;
        Losses sought = losses;
        losses = null;
        try {
            if (reading != null && sought != null) {
                new LastSearch(reading, sought, scans).run(() -> reconcile(reading, sought, new Batch(source)));
            }
        } finally {
            scans.close();
            files.close();
        }
    }

    private @Nullable GenerationReader start() {
        Logs logs = Logs.load(source.settings(), lookup);
        reader = logs == null ? null : new GenerationReader(source, logs, files);
        losses = logs == null ? null : new Losses(source, logs, view, new UnreadFiles(view, logs));
        skipsAtNextScan = logs != null && logs.isFirstStart && source.settings().startsAtEnd;
        return reader;
    }

    private void reconcile(GenerationReader reading, Losses sought, Batch batch) {
        Logs logs = reading.logs();
        view.dropUnseen(scans.failed());
        boolean skips = skipsAtNextScan && !scans.failed().contains("");
        if (skips) {
            view.all().forEach(file -> file.skippedSize = file.stat.size());
            skipsAtNextScan = false;
            source.metrics()
                    .info(
                            source.settings().inputPath.toString(),
                            "the connector has no offsets, so follow.start=end passes over what the files hold now");
        }
        Tracing tracing = new Tracing(source, logs, view, files, reading);
        view.markUnsure(scans.failed(), logs);
        sought.unread().update(new Discovery(tracing).run(tracing.run()), source.now());
        sought.report();
        isIdle = !skipsAtNextScan && sought.unread().isEmpty();
        for (Log log : logs.all()) {
            watchGenerationsThatLeft(log);
            log.scanEnded();
            lookOutOfTurn(reading, log, batch);
            isIdle &= log.isIdle();
            if (log.due(source.now()) != null) {
                due.putIfAbsent(log, source.now());
            }
            if (log.offsetIsStale) {
                log.offsetIsStale = false;
                carrier.store(logs.partition(log), logs.offset(log, null).stored());
            }
            if (!log.stillness.isSettled()) {
                scans.hurry();
            }
        }
        logs.all().removeIf(log -> log.generations.isEmpty() && log.slot == Log.NO_SLOT);
        if (skips) {
            markEmptyLogs(logs, batch);
        }
        view.scanEnded(logs);
        files.scanEnded();
        source.notices().reportOld();
    }

    /** A file may be truncated while it waits for its turn, and has to be known by then. */
    private void lookOutOfTurn(GenerationReader reading, Log log, Batch batch) {
        for (Generation generation : log.generations) {
            if (generation.isDue(source.now())
                    && (generation.needsFirstLook()
                            || (generation.hasOutgrownItsFirstLine() && !generation.equals(log.due(source.now()))))) {
                reading.read(generation, true, batch, new Receipt());
            }
        }
    }

    /** Has those that are still open read, and closes the others. */
    private void watchGenerationsThatLeft(Log log) {
        for (Generation generation : log.generations) {
            if (!generation.is(State.OPEN) && generation.dueMillis == Generation.NEVER) {
                files.release(generation); // it was opened for a comparison
            } else if (generation.is(State.OPEN)
                    && !generation.isLost()
                    && generation.isRotated()
                    && generation.failures == 0
                    && (generation.file == null
                            || source.now() - generation.changedMillis >= GenerationReader.QUIET_MILLIS)) {
                generation.dueMillis = Math.min(generation.dueMillis, source.now());
            }
        }
    }

    private void read(GenerationReader reading, Generation generation, Batch batch) {
        Log log = generation.log;
        Receipt receipt = new Receipt();
        boolean skipping = generation.skippedSize > 0;
        int before = batch.size();
        batch.spend(COST_OF_A_READ);
        reading.read(generation, false, batch, receipt);
        if (batch.size() > before) {
            carrier.cancelStore(reading.logs().partition(log));
        } else if (skipping && (generation.sent != null || generation.skippedSize == 0)) {
            generation.skippedSize = 0;
            mark(reading.logs(), log, batch);
        }
        if (!log.stillness.isSettled()) {
            scans.hurry();
        }
        generation.saidUnclosedQuote |= source.reportUnclosedQuote(log.key, !generation.saidUnclosedQuote);
        if (source.settings().toleratesErrors && !source.settings().transformsMayFilter) {
            unanswered.add(new Unanswered(log.key, receipt));
        }
    }

    /** The others are marked once their ends are found. A task with none at all stores a log that has no file. */
    private void markEmptyLogs(Logs logs, Batch batch) {
        logs.all().stream()
                .filter(log -> !log.has(its -> its.skippedSize > 0))
                .toList()
                .forEach(log -> mark(logs, log, batch));
        if (logs.all().isEmpty()
                && source.settings().hasTopicPerFile()
                && source.settings().offsetTopic.isEmpty()) {
            source.metrics()
                    .warning(
                            source.settings().inputPath.toString(),
                            "this task has no log yet, and topic has variables, so there is no topic for storing that follow.start=end"
                                    + " has been done. A restart before this task's first line passes over its files again; set offset.cleanup.topic");
        } else if (logs.all().isEmpty()) {
            mark(logs, logs.add(START_KEY, 0), batch);
        }
    }

    /** Stores where a log starts, without waiting for a line. The marker is one that every sink passes over. */
    private void mark(Logs logs, Log log, Batch batch) {
        Map<String, Object> offset = logs.offset(log, null).stored();
        if (source.settings().offsetTopic.isPresent()) {
            carrier.store(logs.partition(log), offset);
        } else {
            LineRecord marker = RecordCutter.abort(
                    Tags.VERSION_PREFIX + Digests.hex(0),
                    Cursor.start(0),
                    source.settings().style.bytes());
            batch.add(logs.partition(log), offset, log.key, marker, new Receipt());
        }
    }

    private void report(Logs logs) {
        while (!unanswered.isEmpty() && unanswered.getFirst().receipt.isSettled()) {
            Unanswered answered = unanswered.removeFirst();
            if (answered.receipt.anyDropped()) {
                source.metrics().rejected(answered.key, answered.receipt.describeDropped());
            }
        }
        long oldest = due.values().stream().mapToLong(Long::longValue).min().orElse(source.now());
        source.metrics().backlog(due.size(), logs.all().size(), source.now() - oldest);
        source.metrics().scans(scans.ended());
    }
}
