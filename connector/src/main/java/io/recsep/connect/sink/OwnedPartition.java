package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.internal.work.Checkpoint.Delivery;
import io.recsep.connect.internal.work.Epoch;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.Tags;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A partition's files while this task owns them: the last checkpoint, and the records since. After any IOException it
 * is thrown away and the partition is claimed again, so a fault is handled as a crash is.
 */
final class OwnedPartition {
    private static final int MAX_FOLLOWED = 10_000;

    private final SinkContext sink;
    private final long writer;
    private final Stage stage;
    private final Outbox outbox = new Outbox();
    private final Deliverer deliverer;
    private final ClosedVersions closed;
    private final Interruptions interruptions;
    private final OpenFiles open;

    /** By target, so that logs that a template gives one name share that file. */
    private final Map<String, FollowedFile> followed = new LinkedHashMap<>(16, 0.75f, true);

    private @Nullable FollowedFile latestFollowed;
    private String latestKey = "";
    private String latestTopic = "";
    private long nextOffset;
    private long committedOffset;
    private boolean changed;
    private boolean grown;

    private OwnedPartition(SinkContext sink, long writer, Epoch epoch, Checkpoint from) throws IOException {
        this.sink = sink;
        this.writer = writer;
        stage = new Stage(sink.host().disk(), epoch, sink.staging());
        deliverer = new Deliverer(sink, stage);
        closed = new ClosedVersions(sink.host(), stage, from);
        interruptions = new Interruptions(sink, stage, from.interrupted());
        open = new OpenFiles(sink, stage, outbox, closed, interruptions);
        nextOffset = from.nextOffset();
        committedOffset = from.committedOffset();
        boolean formerOwnerMayWrite = from.writer() != Checkpoint.RELEASED && from.writer() != writer;
        open.restore(from.open(), formerOwnerMayWrite);
        for (Checkpoint.Followed stored : from.followed()) {
            followed.put(stored.target(), FollowedFile.restore(sink, stage, outbox, stored, formerOwnerMayWrite));
            grown |= stored.staged() != null;
        }
    }

    /**
     * Fences any former owner, and makes the deliveries that it did not get to.
     *
     * @param writer names the caller, who has none of the partition's files open
     */
    static OwnedPartition claim(SinkContext sink, Path folder, long writer) throws IOException {
        Epoch epoch = Epoch.claim(sink.host().disk(), folder, sink.host().random());
        Checkpoint loaded = epoch.load();
        Checkpoint from = loaded == null ? Checkpoint.EMPTY : loaded;
        OwnedPartition partition = new OwnedPartition(sink, writer, epoch, from);
        List<Delivery> outstanding = partition.deliverer.outstanding(from.deliveries());
        epoch.keepOnly(namesIn(from));
        partition.deliverer.deliver(List.of());
        partition.storeAndDeliver(writer, outstanding);
        return partition;
    }

    /** Forgets every file and offset, so that the topic's files are built anew. */
    OwnedPartition reset() throws IOException {
        commit(writer);
        OwnedPartition blank = new OwnedPartition(sink, writer, stage.epoch, Checkpoint.EMPTY);
        blank.storeAndDeliver(writer, List.of());
        stage.epoch.keepOnly(Set.of());
        return blank;
    }

    /** A {@link io.recsep.internal.format.MalformedRecordException} leaves every file as it was. */
    void accept(String topic, String key, LineRecord record, long nowMillis) throws IOException {
        String fileId = record.tags().requireComplete();
        if (record.tags().follow == Tags.Follow.NO) {
            open.accept(topic, key, fileId, record, nowMillis);
            return;
        }
        if (latestFollowed == null || !key.equals(latestKey) || !topic.equals(latestTopic)) {
            latestFollowed = followed.computeIfAbsent(
                    sink.output().target(topic, key), target -> new FollowedFile(sink, stage, outbox, key, target));
            latestKey = key;
            latestTopic = topic;
        }
        grown = true;
        latestFollowed.accept(fileId, record);
    }

    long nextOffset() {
        return nextOffset;
    }

    void advanceTo(long offset) {
        changed |= offset > nextOffset;
        nextOffset = Math.max(nextOffset, offset);
    }

    long committedOffset() {
        return committedOffset;
    }

    void committed(long offset) {
        changed |= offset > committedOffset;
        committedOffset = Math.max(committedOffset, offset);
    }

    void expire(long cutoffMillis) throws IOException {
        changed |= open.expire(cutoffMillis);
    }

    OpenFiles open() {
        return open;
    }

    /** The number of files that a commit would deliver, with one for all that have grown. */
    int awaitingCommit() {
        return outbox.size() + (grown ? 1 : 0);
    }

    /** Makes all that was accepted durable, and then visible. */
    void commit() throws IOException {
        if (changed || awaitingCommit() > 0) {
            commit(writer);
        }
    }

    /** Commits for the last time. The next owner need not copy the staged files, since nothing here holds them open. */
    void release() throws IOException {
        commit(Checkpoint.RELEASED);
    }

    private void commit(long storedWriter) throws IOException {
        if (grown) {
            dispatchFollowed();
        }
        stage.flush();
        storeAndDeliver(storedWriter, outbox.take());
    }

    private void dispatchFollowed() throws IOException {
        grown = false;
        latestFollowed = null;
        for (FollowedFile file : followed.values()) {
            file.dispatch();
            grown |= file.hasWholeLines();
        }
        for (var eldest = followed.values().iterator(); followed.size() > MAX_FOLLOWED && eldest.hasNext(); ) {
            if (!eldest.next().hasStagedText()) {
                eldest.remove();
            }
        }
    }

    private void storeAndDeliver(long storedWriter, List<Delivery> deliveries) throws IOException {
        List<Checkpoint.Followed> growing = new ArrayList<>();
        followed.values().forEach(file -> growing.add(file.stored()));
        stage.store(new Checkpoint(
                storedWriter,
                nextOffset,
                committedOffset,
                open.stored(),
                growing,
                deliveries,
                closed.idFiles(),
                closed.ids(),
                interruptions.stored()));
        changed = false;
        deliverer.deliver(deliveries);
    }

    private static Set<String> namesIn(Checkpoint checkpoint) {
        Set<String> names = new HashSet<>(checkpoint.idFiles());
        checkpoint.open().forEach(file -> names.add(file.staged().name()));
        checkpoint.deliveries().forEach(delivery -> names.add(delivery.staged().name()));
        for (Checkpoint.Followed file : checkpoint.followed()) {
            if (file.staged() != null) {
                names.add(file.staged().name());
            }
        }
        return names;
    }
}
