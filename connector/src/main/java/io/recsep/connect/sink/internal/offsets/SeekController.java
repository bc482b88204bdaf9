package io.recsep.connect.sink.internal.offsets;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.connect.sink.internal.write.PartitionWriter;
import java.io.IOException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the consumer at the checkpoint's place in the topic, for as long as the task owns the partition.
 *
 * <ul>
 *   <li>P1. Records are written only in order from the checkpoint's offset, and only after a {@link TopicCheck}.
 *   <li>P2. After a hole in the offsets, or a second with no record, the sink checks that the topic still has the
 *       record before it. The check runs at once, or is stored in the checkpoint as pending and runs a little later.
 *   <li>P3. The place moves back only for a recreated topic, or for a rebuild.
 * </ul>
 */
public final class SeekController implements TopicCheck.Findings {
    /** A topic can be deleted and made again in about this time, and the consumer may show no sign of it. */
    private static final long PAUSE_MILLIS = 1000;

    private final SinkContext sink;
    private final SeekWarnings warnings;
    private final PartitionWriter writer;
    private final ConsumerPosition consumer;
    private final RewindGuess rewindGuess;
    private @Nullable TopicCheck check;
    private boolean begun;

    /** The place when Connect opened the partition. Null once the consumer's start has been compared with it. */
    private @Nullable TopicPlace placeAtOpen;

    /** Where the consumer started by itself. Taking a record below this means that it had to be sent back. */
    private long consumerStartedAt;

    /** Connect has filtered out records while the check waited for one, so the task may never be given any. */
    private boolean droppedWhileWaiting;

    /** Runs from a seek back that is no part of a check, until the consumer delivers a record again. */
    private @Nullable SeekTimer redeliveryTimer;

    private boolean inBatch;
    private @Nullable SinkRecord lastAdmitted;
    private long nextOffset;
    private long latestRecordMillis;

    /** The widest hole that was checked and harmless, as transactions and filters leave. No wider one is deferred. */
    private long harmlessHoleWidth;

    public SeekController(
            SinkContext sink,
            TopicPartition partition,
            PartitionWriter writer,
            ConsumerPosition consumer,
            RewindGuess rewindGuess,
            @Nullable TopicPlace placeAtOpen) {
        this.sink = sink;
        this.warnings = new SeekWarnings(sink, partition);
        this.writer = writer;
        this.consumer = consumer;
        this.rewindGuess = rewindGuess;
        this.placeAtOpen = placeAtOpen;
    }

    public @Nullable TopicPlace placeAtOpen() {
        return placeAtOpen;
    }

    /** Tells whether to write the record: false if it is a repeat below the next offset, or a seek is needed first. */
    public boolean admit(SinkRecord record) throws IOException {
        long offset = record.originalKafkaOffset();
        boolean first = !inBatch;
        inBatch = true;
        if (first && !consumer.wantsSeek()) {
            beginBatch(record);
        }
        if (consumer.wantsSeek()) {
            redeliveryTimer = check == null && offset >= nextOffset ? new SeekTimer(sink.environment) : null;
            return false;
        }
        redeliveryTimer = null;
        consumer.passed(offset);
        if (offset < nextOffset) {
            return false;
        } else if (offset < consumerStartedAt) {
            warnings.sentBack(consumerStartedAt, nextOffset);
        }
        consumerStartedAt = 0;
        nextOffset = offset + 1;
        lastAdmitted = record;
        return true;
    }

    /** Ends a {@code put}, even one with no record of this partition. {@code checksDue} starts a pending check. */
    public void endBatch(boolean checksDue) throws IOException {
        if (lastAdmitted != null) {
            writer.moveTo(writer.place().advancedTo(nextOffset, TopicCheck.mark(lastAdmitted, sink.settings.consumer)));
            lastAdmitted = null;
        }
        if (inBatch) {
            latestRecordMillis = sink.environment.elapsedMillis();
        } else if (!begun && consumer.start() != ConsumerPosition.UNKNOWN) {
            begin(null);
        } else if (check != null && check.isWaiting() && droppedWhileWaiting) {
            check.begin();
            seekForCheck();
        } else if (check != null && check.onNoRecord()) {
            seekForCheck();
        } else if (redeliveryTimer != null
                && check == null
                && redeliveryTimer.hasLasted(sink.settings.consumer.seekTimeoutMillis())) {
            warnings.unanswered(nextOffset);
            redeliveryTimer = null;
        }
        inBatch = false;
        droppedWhileWaiting = false;
        if (checksDue && mayCheck() && isReading() && writer.place().pendingCheck() != null) {
            newCheck().begin();
            seekForCheck();
        }
    }

    /** Returns the offset to commit, given the offset that Connect has consumed up to, or null if there is none. */
    public @Nullable Long offsetToCommit(long consumed) throws IOException {
        if (consumer.isSeeking()) {
            return null;
        } else if (isReading() && consumed > nextOffset) { // a transform or errors.tolerance dropped records
            TopicPlace place = writer.place().withPendingCheck(TopicPlace.Hole.between(nextOffset, consumed));
            moveTo(place.advancedTo(consumed, place.last()));
        }
        droppedWhileWaiting = check != null && consumed > nextOffset;
        return begun && consumed == nextOffset ? consumed : null;
    }

    @Override
    public void oldestRecordAt(long offset) throws IOException {
        TopicPlace place = writer.place();
        TopicPlace.PendingCheck pendingCheck = requireNonNull(place.pendingCheck());
        TopicPlace.Hole hole = pendingCheck.missing();
        TopicPlace.Hole gone = hole == null || offset <= hole.first()
                ? null
                : new TopicPlace.Hole(hole.first(), Math.min(hole.last(), offset - 1), hole.widest());
        if (gone != null && place.last() != null) {
            warnings.expired(gone);
        } else if (gone != null) {
            warnings.missingAtStart(gone, place);
        }
        writer.moveTo(place.checked());
        if (place.last() == null) {
            if (offset < nextOffset) {
                warnings.startsLate(offset, nextOffset);
            }
            check = null;
            consumer.seek(nextOffset);
            handleEarlyStart(true);
        }
    }

    @Override
    public void expiredSinceRewind(long offset) throws IOException {
        warnings.missingAtStart(TopicPlace.Hole.between(nextOffset, offset), writer.place());
        check = null;
        handleEarlyStart(false);
        moveTo(writer.place().checked().advancedTo(offset, null));
        consumer.seek(nextOffset);
        // Under auto.offset.reset=latest, that offset may have expired too.
        redeliveryTimer = new SeekTimer(sink.environment);
    }

    @Override
    public void intact() throws IOException {
        check = null;
        handleEarlyStart(true);
    }

    @Override
    public void expired(long offset) throws IOException {
        check = null;
        harmlessHoleWidth = 0;
        handleEarlyStart(false);
        if (offset > nextOffset) {
            warnings.expired(TopicPlace.Hole.between(nextOffset, offset));
            moveTo(writer.place().advancedTo(offset, null));
        }
    }

    @Override
    public void topicRecreated() throws IOException {
        warnings.topicRecreated(nextOffset);
        writer.startAgain();
        goBack();
    }

    @Override
    public void slow(long millis) {
        warnings.slow(millis);
    }

    /** Looks only at a batch's first record: a consumer that has to reset its offset does so between two batches. */
    private void beginBatch(SinkRecord first) throws IOException {
        long offset = first.originalKafkaOffset();
        if (!begun) {
            begin(first);
        } else if (check != null) {
            onRecord(check, first);
        } else if (offset < consumer.position()) {
            afterStepBack(first);
        } else if (mayCheck() && offset > nextOffset) {
            afterHoleOrPause(first, TopicPlace.Hole.between(nextOffset, offset));
        } else if (mayCheck() && sink.environment.elapsedMillis() - latestRecordMillis >= PAUSE_MILLIS) {
            afterHoleOrPause(first, null);
        }
    }

    /** The offsets went back: the topic was recreated, or Connect rewound. With no check, assume the former. */
    private void afterStepBack(SinkRecord first) throws IOException {
        TopicCheck running = newCheck();
        if (mayCheck() && running.knowsLast()) {
            onRecord(running, first);
        } else {
            topicRecreated();
        }
    }

    private void afterHoleOrPause(SinkRecord next, TopicPlace.@Nullable Hole hole) throws IOException {
        TopicPlace place = writer.place();
        long width = hole == null ? 0 : hole.widest();
        if (hole != null && writer.rebuildEnd() >= 0 && hole.last() >= writer.rebuildEnd() && place.last() == null) {
            // The records to rebuild have expired, and under auto.offset.reset=latest new ones were skipped too.
            moveTo(place.advancedTo(writer.rebuildEnd(), null));
            consumer.seek(nextOffset);
        } else if (place.last() == null) {
            if (hole != null) {
                warnings.missingAtStart(hole, place);
            }
        } else if (sink.checkTimer.tryAcquire() || width > harmlessHoleWidth) {
            harmlessHoleWidth = Math.max(harmlessHoleWidth, width);
            onRecord(newCheck(), next);
        } else {
            writer.moveTo(place.withPendingCheck(hole));
        }
    }

    /** Runs once the consumer's start is known: from its first record, or from a commit if {@code first} is null. */
    private void begin(@Nullable SinkRecord first) throws IOException {
        begun = true;
        long start = consumer.start();
        TopicPlace stored = writer.place();
        if (startsWithConsumer(stored, start)) {
            if (start > 0 && start < stored.nextOffset()) {
                warnings.idlePlaceMovesBack(start, stored.nextOffset());
            }
            writer.moveTo(stored.idleAt(start));
            writer.commit();
            placeAtOpen = null;
        }
        TopicPlace place = writer.place();
        nextOffset = place.nextOffset();
        consumerStartedAt = placeAtOpen != null ? start : 0;
        long position = first == null ? consumer.position() : first.originalKafkaOffset();
        if (!mayCheck() || (place.last() == null && place.pendingCheck() == null)) {
            if (position != nextOffset) {
                consumer.seek(nextOffset);
            }
            handleEarlyStart(true);
        } else if (first != null) {
            onRecord(newCheck(), first);
        } else if (position != nextOffset || consumer.hasDelivered() || place.pendingCheck() != null) {
            // A record that was dropped during a storage failure may be the last, so do not wait for another.
            newCheck().begin();
            seekForCheck();
        } else {
            newCheck(); // it begins with the next record
        }
    }

    /**
     * Tells whether to adopt the consumer's start. A partition with no record yet is not moved forward once another has
     * had one. Otherwise its first files would be lost if they came while the sink wrote to an empty mount point.
     */
    private boolean startsWithConsumer(TopicPlace stored, long start) throws IOException {
        return switch (stored.kind()) {
            case NONE -> true;
            case FIRM -> false;
            case IDLE ->
                start < stored.nextOffset()
                        || (start > stored.nextOffset()
                                && !writer.anyOtherCheckpoint(
                                        other -> other.place().kind() == TopicPlace.PlaceKind.FIRM));
        };
    }

    /**
     * If the consumer started before the checkpoint, decides whether to rebuild. The topic is known to be the same.
     *
     * @param anyLeft the topic may still have records that the sink has taken
     */
    private void handleEarlyStart(boolean anyLeft) throws IOException {
        long start = consumer.start();
        TopicPlace atOpen = placeAtOpen;
        placeAtOpen = null;
        if (atOpen == null || start >= Math.min(atOpen.nextOffset(), nextOffset)) {
            return;
        }
        boolean reset = start < atOpen.committedOffset();
        if (!anyLeft) {
            warnings.nothingToRebuild(start, nextOffset);
        } else if (reset && sink.settings.onRewind == SinkSettings.OnRewind.REBUILD) {
            warnings.rebuilds(start, nextOffset);
            writer.rebuildFrom(start);
            goBack();
        } else {
            warnings.goesOn(start, nextOffset, reset || writer.wasReleased);
        }
    }

    private void goBack() throws IOException {
        rewindGuess.forget();
        check = null;
        placeAtOpen = null;
        writer.commit();
        consumerStartedAt = 0;
        nextOffset = writer.place().nextOffset();
        consumer.seek(nextOffset);
    }

    private TopicCheck newCheck() {
        check = new TopicCheck(sink, writer.place(), this);
        return check;
    }

    private void onRecord(TopicCheck running, SinkRecord record) throws IOException {
        running.onRecord(record);
        seekForCheck();
    }

    /** Seeks to where the check needs the consumer, unless one of its findings has just ended it. */
    private void seekForCheck() {
        if (check != null) {
            consumer.seek(check.offset());
        }
    }

    private void moveTo(TopicPlace place) throws IOException {
        writer.moveTo(place);
        nextOffset = place.nextOffset();
    }

    /** Under {@code auto.offset.reset=none} the consumer reports an expiry itself, and a check would fail it. */
    private boolean mayCheck() {
        return !sink.settings.consumer.failsOutOfRange();
    }

    private boolean isReading() {
        return begun && check == null && !consumer.wantsSeek();
    }
}
