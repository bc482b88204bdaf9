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
 * Keeps the consumer at the checkpoint's place, for as long as the task owns a partition.
 *
 * <ul>
 *   <li>P1. A record is taken only in order from the place, and only once a {@link TopicCheck} has passed.
 *   <li>P2. A hole in the offsets, or a second with no record, is checked against the record before it: at once, or with
 *       others a little later. Until then the checkpoint holds the doubt.
 *   <li>P3. The place goes back only for a topic that was made anew, or for a rebuild.
 * </ul>
 */
public final class SeekController implements TopicCheck.Findings {
    /** A topic can be deleted and made again in about this time, and the consumer may show no sign of it. */
    private static final long PAUSE_MILLIS = 1000;

    private final SinkContext sink;
    private final SeekWarnings notices;
    private final PartitionWriter files;
    private final ConsumerPosition consumer;
    private final RewindGuess guess;
    private @Nullable TopicCheck check;
    private boolean begun;

    /** The place when Connect opened the partition, until the consumer's own start has been judged against it. */
    private @Nullable TopicPlace opened;

    /** The consumer would have skipped the records before this offset. */
    private long skipsTo;

    /** Connect has dropped records while the check waited for one, so none may ever come. */
    private boolean droppedWhileWaiting;

    /** Runs while the consumer, sent back to the place with no check, owes a record that it has given once. */
    private @Nullable SeekTimer owed;

    private boolean inBatch;
    private @Nullable SinkRecord taken;
    private long nextOffset;
    private long latestRecordMillis;

    /** Holes up to this wide have proved harmless here, as transactions and filters leave them, so they can wait. */
    private long usualHole;

    public SeekController(
            SinkContext sink,
            TopicPartition partition,
            PartitionWriter files,
            ConsumerPosition consumer,
            RewindGuess guess,
            @Nullable TopicPlace opened) {
        this.sink = sink;
        this.notices = new SeekWarnings(sink, partition);
        this.files = files;
        this.consumer = consumer;
        this.guess = guess;
        this.opened = opened;
    }

    public @Nullable TopicPlace unjudged() {
        return opened;
    }

    /** Tells whether the record is to be written. If so, it counts as taken. */
    public boolean admit(SinkRecord record) throws IOException {
        long offset = record.originalKafkaOffset();
        boolean first = !inBatch;
        inBatch = true;
        if (first && !consumer.wantsSeek()) {
            beginBatch(record);
        }
        if (consumer.wantsSeek()) {
            owed = check == null && offset >= nextOffset ? new SeekTimer(sink.host()) : null;
            return false;
        }
        owed = null;
        consumer.passed(offset);
        if (offset < nextOffset) {
            return false;
        } else if (offset < skipsTo) {
            notices.sentBack(skipsTo, nextOffset);
        }
        skipsTo = 0;
        nextOffset = offset + 1;
        taken = record;
        return true;
    }

    /**
     * Ends a {@code put}, whether or not it had records of this partition.
     *
     * @param checksDue the time has come for the checks that were put off
     */
    public void endBatch(boolean checksDue) throws IOException {
        if (taken != null) {
            files.moveTo(files.place().advancedTo(nextOffset, TopicCheck.mark(taken, sink.settings().consumer)));
            taken = null;
        }
        if (inBatch) {
            latestRecordMillis = sink.host().elapsedMillis();
        } else if (!begun && consumer.start() != ConsumerPosition.UNKNOWN) {
            begin(null);
        } else if (check != null && check.isWaiting() && droppedWhileWaiting) {
            check.begin();
            consumer.seek(check.offset());
        } else if (check != null && check.silence()) {
            seekForCheck();
        } else if (owed != null && check == null && owed.hasLasted(patienceMillis())) {
            notices.unanswered(nextOffset);
            owed = null;
        }
        inBatch = false;
        droppedWhileWaiting = false;
        if (checksDue && mayCheck() && isReading() && files.place().doubt() != null) {
            newCheck().begin();
            seekForCheck();
        }
    }

    /** Returns the offset that Connect may commit, having consumed up to there, or null if there is none. */
    public @Nullable Long offer(long consumed) throws IOException {
        if (consumer.isSeeking()) {
            return null;
        } else if (isReading() && consumed > nextOffset) { // Connect has dropped records, for a transform or an error
            TopicPlace place = files.place().doubting(TopicPlace.Hole.between(nextOffset, consumed));
            moveTo(place.advancedTo(consumed, place.last()));
        }
        droppedWhileWaiting = check != null && consumed > nextOffset;
        return begun && consumed == nextOffset ? consumed : null;
    }

    @Override
    public void oldest(long offset) throws IOException {
        TopicPlace place = files.place();
        TopicPlace.Doubt doubt = requireNonNull(place.doubt());
        TopicPlace.Hole hole = doubt.missing();
        TopicPlace.Hole gone = hole == null || offset <= hole.first()
                ? null
                : new TopicPlace.Hole(hole.first(), Math.min(hole.last(), offset - 1), hole.widest());
        if (gone != null && place.last() != null) {
            notices.expired(gone);
        } else if (gone != null) {
            notices.missingAtStart(gone, place);
        }
        files.moveTo(place.checked());
        if (place.last() == null) {
            if (offset < nextOffset) {
                notices.startsLate(offset, nextOffset);
            }
            check = null;
            consumer.seek(nextOffset);
            judgeStart(true);
        }
    }

    @Override
    public void expiredSinceRewind(long offset) throws IOException {
        notices.missingAtStart(TopicPlace.Hole.between(nextOffset, offset), files.place());
        check = null;
        judgeStart(false);
        moveTo(files.place().checked().advancedTo(offset, null));
        consumer.seek(nextOffset);
        owed = new SeekTimer(sink.host()); // under auto.offset.reset=latest, that offset may have expired too
    }

    @Override
    public void intact() throws IOException {
        check = null;
        judgeStart(true);
    }

    @Override
    public void expired(long offset) throws IOException {
        check = null;
        usualHole = 0;
        judgeStart(false);
        if (offset > nextOffset) {
            notices.expired(TopicPlace.Hole.between(nextOffset, offset));
            moveTo(files.place().advancedTo(offset, null));
        }
    }

    @Override
    public void madeAnew() throws IOException {
        notices.madeAnew(nextOffset);
        files.startAgain();
        goBack();
    }

    @Override
    public void slow(long millis) {
        notices.slow(millis);
    }

    /** Holes and steps back come only between batches, since the consumer has to look the topic's start up first. */
    private void beginBatch(SinkRecord first) throws IOException {
        long offset = first.originalKafkaOffset();
        if (!begun) {
            begin(first);
        } else if (check != null) {
            answer(check, first);
        } else if (offset < consumer.position()) {
            steppedBack(first);
        } else if (mayCheck() && offset > nextOffset) {
            doubt(first, TopicPlace.Hole.between(nextOffset, offset));
        } else if (mayCheck() && sink.host().elapsedMillis() - latestRecordMillis >= PAUSE_MILLIS) {
            doubt(first, null);
        }
    }

    /** The topic is a new one, or Connect has gone back to its last commit. Without a check, the former is safe. */
    private void steppedBack(SinkRecord first) throws IOException {
        TopicCheck asking = newCheck();
        if (mayCheck() && asking.knowsLast()) {
            answer(asking, first);
        } else {
            madeAnew();
        }
    }

    private void doubt(SinkRecord next, TopicPlace.@Nullable Hole hole) throws IOException {
        TopicPlace place = files.place();
        long width = hole == null ? 0 : hole.widest();
        if (hole != null && files.rebuildEnd() >= 0 && hole.last() >= files.rebuildEnd() && place.last() == null) {
            // What was to be rebuilt has expired, and under auto.offset.reset=latest the consumer has passed new
            // records.
            moveTo(place.advancedTo(files.rebuildEnd(), null));
            consumer.seek(nextOffset);
        } else if (place.last() == null) {
            if (hole != null) {
                notices.missingAtStart(hole, place);
            }
        } else if (sink.checkTimer().takeTurn() || width > usualHole) {
            usualHole = Math.max(usualHole, width);
            answer(newCheck(), next);
        } else {
            files.moveTo(place.doubting(hole));
        }
    }

    /** @param first null if only a commit has shown where the consumer is */
    private void begin(@Nullable SinkRecord first) throws IOException {
        begun = true;
        long start = consumer.start();
        TopicPlace stored = files.place();
        if (startsWithConsumer(stored, start)) {
            if (start > 0 && start < stored.nextOffset()) {
                notices.idlePlaceMovesBack(start, stored.nextOffset());
            }
            files.moveTo(stored.idleAt(start));
            files.commit();
            opened = null;
        }
        nextOffset = files.place().nextOffset();
        skipsTo = opened != null ? start : 0;
        long position = first == null ? consumer.position() : first.originalKafkaOffset();
        if (!mayCheck() || (files.place().last() == null && files.place().doubt() == null)) {
            if (position != nextOffset) {
                consumer.seek(nextOffset);
            }
            judgeStart(true);
        } else if (first != null) {
            answer(newCheck(), first);
        } else {
            TopicCheck next = newCheck();
            // A record that came while the storage failed may be the only one, so the check cannot wait for the next.
            if (position != nextOffset
                    || consumer.hasDelivered()
                    || files.place().doubt() != null) {
                next.begin();
                consumer.seek(next.offset());
            }
        }
    }

    /**
     * A partition that has had no record keeps its place once any other has had one. Otherwise its first files would be
     * lost if they came while the sink wrote to an empty mount point.
     */
    private boolean startsWithConsumer(TopicPlace stored, long start) throws IOException {
        return switch (stored.kind()) {
            case NONE -> true;
            case FIRM -> false;
            case IDLE ->
                start < stored.nextOffset()
                        || (start > stored.nextOffset()
                                && files.others()
                                                .find(other -> other.place().kind() == TopicPlace.PlaceKind.FIRM
                                                        ? other
                                                        : null)
                                        == null);
        };
    }

    /**
     * Decides what a consumer that started before the checkpoint means, once the topic is known to be the same.
     *
     * @param anyLeft the topic may still have records that the sink has taken
     */
    private void judgeStart(boolean anyLeft) throws IOException {
        long start = consumer.start();
        TopicPlace then = opened;
        opened = null;
        if (then == null || start >= Math.min(then.nextOffset(), nextOffset)) {
            return;
        }
        boolean reset = RewindGuess.isReset(start, then);
        if (!anyLeft) {
            notices.nothingToRebuild(start, nextOffset);
        } else if (reset && sink.settings().onRewind == SinkSettings.OnRewind.REBUILD) {
            notices.rebuilds(start, nextOffset);
            files.rebuildFrom(start);
            goBack();
        } else {
            notices.goesOn(start, nextOffset, reset || files.wasReleased());
        }
    }

    private void goBack() throws IOException {
        guess.forget();
        check = null;
        opened = null;
        files.commit();
        skipsTo = 0;
        nextOffset = files.place().nextOffset();
        consumer.seek(nextOffset);
    }

    private TopicCheck newCheck() {
        TopicPlace.Doubt doubt = files.place().doubt();
        check = new TopicCheck(sink, files.place(), doubt == null ? null : doubt.before(), this);
        return check;
    }

    private void answer(TopicCheck asking, SinkRecord record) throws IOException {
        asking.answer(record);
        seekForCheck();
    }

    /** A finding may have ended the check. */
    private void seekForCheck() {
        if (check != null) {
            consumer.seek(check.offset());
        }
    }

    private void moveTo(TopicPlace place) throws IOException {
        files.moveTo(place);
        nextOffset = place.nextOffset();
    }

    /** A consumer that fails on a missing offset reports an expiry itself, and would fail on a check's seeks. */
    private boolean mayCheck() {
        return !sink.settings().consumer.failsOutOfRange();
    }

    private long patienceMillis() {
        return SeekTimer.patienceMillis(sink.settings().consumer);
    }

    private boolean isReading() {
        return begun && check == null && !consumer.wantsSeek();
    }
}
