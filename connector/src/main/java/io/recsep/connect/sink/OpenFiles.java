package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.sink.ClosedVersions.Fate;
import io.recsep.connect.sink.SinkSettings.OnGap;
import io.recsep.internal.format.Assembler;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.format.Tags;
import io.recsep.internal.text.Printable;
import io.recsep.internal.text.UnwritableTextException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/** A partition's files between their first record and their last: at most one version for each key. */
final class OpenFiles {
    static final int MAX_OPEN = 100_000;

    private static final class OpenFile {
        final String key;
        final String target;
        final StagedFile staged;
        final Version version;
        long touchedMillis;

        OpenFile(String key, String target, StagedFile staged, Version version, long touchedMillis) {
            this.key = key;
            this.target = target;
            this.staged = staged;
            this.version = version;
            this.touchedMillis = touchedMillis;
        }

        Checkpoint.Open stored() {
            return new Checkpoint.Open(key, target, staged.stored(), version.stored(), touchedMillis);
        }
    }

    private final SinkContext sink;
    private final Stage stage;
    private final Outbox outbox;
    private final ClosedVersions closed;
    private final Interruptions interruptions;
    private final Map<String, OpenFile> byKey = new LinkedHashMap<>();

    /** Spares a replayed file a look-up for each line. */
    private List<String> ignored = List.of();

    OpenFiles(SinkContext sink, Stage stage, Outbox outbox, ClosedVersions closed, Interruptions interruptions) {
        this.interruptions = interruptions;
        this.sink = sink;
        this.stage = stage;
        this.outbox = outbox;
        this.closed = closed;
    }

    void restore(List<Checkpoint.Open> stored, boolean formerOwnerMayWrite) throws IOException {
        for (Checkpoint.Open open : stored) {
            StagedFile staged = new StagedFile(stage, open.staged(), formerOwnerMayWrite);
            Version version = Version.restore(open.progress(), sink.settings().conversion, staged);
            byKey.put(open.key(), new OpenFile(open.key(), open.target(), staged, version, open.touchedMillis()));
        }
    }

    List<Checkpoint.Open> stored() {
        return byKey.values().stream().map(OpenFile::stored).toList();
    }

    void accept(String topic, String key, String fileId, LineRecord record, long nowMillis) throws IOException {
        OpenFile file = byKey.get(key);
        boolean known = file != null && file.version.fileId().equals(fileId);
        if (record.tags().marker == Tags.Marker.ABORT) {
            if (file != null && known) {
                abandon(file, "the source abandoned it");
            }
            return;
        }
        if (!known) {
            OpenFile resumed = file == null ? resume(topic, key, fileId, record.tags(), nowMillis) : null;
            file = resumed != null ? resumed : begin(topic, key, fileId, record, nowMillis);
        }
        if (file != null) {
            file.touchedMillis = nowMillis;
            write(file, record);
        }
    }

    /** Sets aside the files that have had no record since this time, and tells whether there were any. */
    boolean expire(long cutoffMillis) throws IOException {
        List<OpenFile> expired = byKey.values().stream()
                .filter(file -> file.touchedMillis < cutoffMillis)
                .toList();
        for (OpenFile file : expired) {
            interrupt(
                    file,
                    "line " + file.version.assembler().nextLine() + " did not come within staged.timeout.ms; if the"
                            + " last line is filtered out, set end.marker=record on the source");
        }
        return !expired.isEmpty();
    }

    int size() {
        return byKey.size();
    }

    long oldestTouchMillis() {
        return byKey.values().stream()
                .mapToLong(file -> file.touchedMillis)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    private @Nullable OpenFile resume(String topic, String key, String fileId, Tags tags, long nowMillis)
            throws IOException {
        if (!interruptions.mayResume(key, fileId, tags)) {
            return null;
        }
        String target = sink.output().target(topic, key);
        StagedFile staged = new StagedFile(stage);
        Version version = interruptions.resume(key, tags, staged);
        if (version == null) {
            return null;
        }
        sink.metrics().info(key, "the missing line has come, so the file goes on from what was set aside");
        OpenFile file = new OpenFile(key, target, staged, version, nowMillis);
        byKey.put(key, file);
        return file;
    }

    private @Nullable OpenFile begin(String topic, String key, String fileId, LineRecord record, long nowMillis)
            throws IOException {
        boolean atStart = record.tags().startsFile();
        if (!atStart && ignored.equals(List.of(key, fileId))) {
            return null;
        }
        OpenFile older = byKey.get(key);
        boolean ended = closed.contains(key, fileId, Fate.ENDED);
        if (ended || ((!atStart || older != null) && closed.contains(key, fileId, Fate.REJECTED))) {
            if (ended && atStart) {
                sink.metrics().info(key, "version " + Printable.of(fileId) + " came again, and is not published twice");
            }
            ignored = List.of(key, fileId);
            return null;
        }
        ignored = List.of();
        record.checkConverter();
        if (older == null && byKey.size() >= MAX_OPEN) {
            throw new MalformedRecordException("this partition already has " + MAX_OPEN + " unfinished files, which is"
                    + " the limit; check that each file's last record has recsep.last, or lower staged.timeout.ms");
        }
        String target = sink.output().target(topic, key);
        StagedFile staged = new StagedFile(stage);
        OpenFile file = new OpenFile(
                key, target, staged, new Version(fileId, new Assembler(sink.settings().conversion, staged)), nowMillis);
        // A stray record from the middle of an unknown version is no reason to give up a sound one.
        if (atStart || sink.settings().onGap == OnGap.ALLOW) {
            if (older != null) {
                abandon(older, "a newer version came");
            }
            staged.touch();
            byKey.put(key, file);
            interruptions.forget(key);
        }
        return file;
    }

    private void write(OpenFile file, LineRecord record) throws IOException {
        Tags tags = record.tags();
        Assembler assembler = file.version.assembler();
        Assembler.Fit fit = assembler.fit(tags);
        if (fit == Assembler.Fit.REPLAY) {
            return;
        } else if (fit == Assembler.Fit.GAP && sink.settings().onGap == OnGap.FAIL) {
            throw new ConnectException(Printable.of(file.key) + ": " + file.version.describeGap(tags));
        } else if (fit == Assembler.Fit.GAP && sink.settings().onGap == OnGap.REJECT) {
            interrupt(file, file.version.describeGap(tags));
            return;
        }
        long before = file.staged.length();
        try {
            assembler.write(record, sink.tally());
        } catch (UnwritableTextException e) {
            reject(file, Deliverer.describe(e, tags));
            return;
        }
        sink.tally().bytes(file.staged.length() - before);
        if (tags.last) {
            close(file, Fate.ENDED);
            outbox.publish(file.staged, file.key, file.target);
        }
    }

    private void interrupt(OpenFile file, String reason) throws IOException {
        boolean begun = file.equals(byKey.get(file.key));
        reject(file, reason);
        if (begun) {
            stage.staging.finish(file.staged);
            interruptions.add(file.stored());
        }
    }

    private void reject(OpenFile file, String reason) throws IOException {
        close(file, Fate.REJECTED);
        outbox.setAside(file.staged, file.key, reason);
    }

    private void abandon(OpenFile file, String reason) throws IOException {
        close(file, Fate.ENDED);
        file.staged.discard();
        sink.metrics()
                .info(
                        file.key,
                        "dropped the unfinished version " + Printable.of(file.version.fileId()) + ": " + reason);
    }

    private void close(OpenFile file, Fate fate) throws IOException {
        byKey.remove(file.key, file);
        closed.add(file.key, file.version.fileId(), fate);
    }
}
