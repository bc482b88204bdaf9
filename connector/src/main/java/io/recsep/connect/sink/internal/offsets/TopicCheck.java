package io.recsep.connect.sink.internal.offsets;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.task.Digests;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.ConsumerSettings;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a topic is still the one that a checkpoint was made from, and what it has lost. A task can learn
 * that only by having the consumer seek, and seeing which record comes first.
 *
 * <p>A seek to an offset that is gone lands at the topic's start. Under {@code auto.offset.reset=latest} it lands at the
 * end and nothing comes, so silence is an answer too. A stall sounds the same, so the seek is made again, in the next round
 * or after {@link Phase#PROOF}. Only a new sink whose consumer has given no record yet goes by one silence.
 *
 * <p>One round of seeks can be misled by a stall, or by a topic that is made anew between two of them. So the last record
 * counts as expired only when two rounds in a row end at the same record.
 */
final class TopicCheck {
    /** What was found. The check is over after any call but {@link #oldestRecordAt} and {@link #slow}. */
    interface Findings {
        /** No record is left from the one before the doubt up to, but not including, this offset. */
        void oldestRecordAt(long offset) throws IOException;

        /** The record that the sink was rewound from is gone, and so are all before this offset. */
        void expiredSinceRewind(long offset) throws IOException;

        /** The last record is still there, and the consumer has just delivered it. */
        void intact() throws IOException;

        /** The last record is gone, and the one that was just delivered is the first that is left after it. */
        void expired(long offset) throws IOException;

        /** The topic has other records at the offsets that the checkpoint knows, or ends before them. */
        void topicRecreated() throws IOException;

        /** The consumer has left a seek to a record that is there unanswered for this long. */
        void slow(long millis);
    }

    private static final long NO_OFFSET = -1;
    private static final long MAX_TIMEOUT_MILLIS = 600_000;

    /** Retention may move the topic's start in every round. */
    private static final int MAX_ROUNDS = 4;

    /** The bits of a mark's digest that stand for {@link ConsumerSettings#view}. */
    private static final long VIEW_BITS = 0xffffL << 48;

    private enum Phase {
        /** At the next offset, for a record that shows that the consumer delivers. */
        WAIT,
        /** At the record before a doubt. */
        EARLY,
        /** At the last record. */
        LAST,
        /** At the topic's start, since the record that was sought is gone. Any before it shows that it has not expired. */
        START,
        /** At the next offset. */
        NEXT,
        /** Back at the first new record that came, which a seek to an offset that is gone has jumped over. */
        SEEN,
        /** Back at a record that has come, to see that the consumer still delivers after a silence. */
        PROOF
    }

    private final TaskEnvironment environment;
    private final ConsumerSettings consumer;
    private final Findings findings;
    private final TopicPlace.@Nullable Mark last;
    private final long nextOffset;
    private TopicPlace.@Nullable Mark early;
    private long afterEarly = Long.MAX_VALUE;
    private Phase phase = Phase.WAIT;
    private boolean consumerDelivers;
    private long seenBeforeLast = NO_OFFSET;
    private long latestSeen = NO_OFFSET;

    /** The step that has met one silence, and is taken again after {@link Phase#PROOF}. */
    private @Nullable Phase phaseToRepeat;

    private long timeoutMillis;
    private int timeouts;
    private long firstNew = Long.MAX_VALUE;
    private int round = 1;
    private TopicPlace.@Nullable Mark endOfRound;

    // If seeks to offsets that are gone land at the end, one that brings a known record was to an offset that is there.
    private int startsAtEnd;
    private boolean lastLedToKnown;

    /** When the check gave up on a seek that it is going to make again. */
    private @Nullable Long gaveUpMillis;

    /** Added to the wait of this step. */
    private long extraMillis;

    private SeekTimer timer;

    /** @param early a record before the last one to look for first, or null. With no last record, that is all. */
    TopicCheck(SinkContext sink, TopicPlace place, TopicPlace.@Nullable Mark early, Findings findings) {
        this.environment = sink.environment;
        this.consumer = sink.settings.consumer;
        this.timeoutMillis = consumer.seekTimeoutMillis();
        this.timer = new SeekTimer(environment);
        this.findings = findings;
        this.last = inPresentView(place.last());
        this.nextOffset = place.nextOffset();
        this.early = inPresentView(early);
    }

    /** Marks a record, by what transforms leave alone. */
    static TopicPlace.Mark mark(SinkRecord record, ConsumerSettings consumer) {
        String place;
        try {
            RecordHeaders headers = ConnectRecords.headers(record.headers());
            place = headers.file + " " + headers.line + " " + headers.part;
        } catch (MalformedRecordException e) {
            place = "";
        }
        long digest = Digests.of(String.valueOf(record.timestamp()), place) | 1;
        return new TopicPlace.Mark(record.originalKafkaOffset(), (consumer.view() & VIEW_BITS) | (digest & ~VIEW_BITS));
    }

    /** Where the consumer has to be for the next answer. */
    long offset() {
        return switch (phase) {
            case EARLY -> requireNonNull(early).offset();
            case LAST -> requireNonNull(last).offset();
            case START -> 0;
            case WAIT, NEXT -> nextOffset;
            case SEEN -> firstNew;
            case PROOF -> early != null ? latestSeen : seenBeforeLast;
        };
    }

    /** Tells whether another record at the last one's offset would be noticed. */
    boolean knowsLast() {
        return last != null && last.digest() != TopicPlace.Mark.UNKNOWN;
    }

    boolean isWaiting() {
        return phase == Phase.WAIT;
    }

    /** Begins without waiting for a record. */
    void begin() {
        enter(early != null ? Phase.EARLY : Phase.LAST);
    }

    /** Takes the first record after a seek to {@link #offset}, or any record that shows that the consumer delivers. */
    void onRecord(SinkRecord record) throws IOException {
        long offset = record.originalKafkaOffset();
        consumerDelivers = true;
        latestSeen = offset;
        phaseToRepeat = phase == Phase.PROOF ? phaseToRepeat : null;
        if (last != null && last.digest() != TopicPlace.Mark.UNKNOWN && offset < last.offset()) {
            seenBeforeLast = offset;
        }
        startsAtEnd += phase == Phase.START && offset > firstNew ? 1 : 0;
        firstNew = offset >= nextOffset ? Math.min(firstNew, offset) : firstNew;
        if (phase == Phase.WAIT) {
            begin();
        } else if (phase == Phase.PROOF) {
            enterAgain(requireNonNull(phaseToRepeat));
        } else if (offset < offset() || differsFrom(early != null ? early : last, record)) {
            findings.topicRecreated();
        } else if (early != null) {
            onEarlyRecord(early, offset);
        } else if (last != null && offset == last.offset()) {
            findings.intact();
        } else if (phase == Phase.START && offset == seenBeforeLast) {
            enter(Phase.LAST);
        } else if (seenBeforeLast != NO_OFFSET) {
            findings.topicRecreated();
        } else if (phase == Phase.LAST && knowsLast()) {
            lastLedToKnown = endOfRound != null && offset == endOfRound.offset();
            enter(Phase.START);
        } else if (phase != Phase.NEXT && phase != Phase.SEEN && offset > nextOffset) {
            enter(Phase.NEXT);
        } else if (phase == Phase.NEXT && offset > firstNew) {
            enter(Phase.SEEN);
        } else {
            endRound(mark(record, consumer));
        }
    }

    /** A {@code put} has brought no record. Tells whether the check has gone on to another step. */
    boolean onNoRecord() throws IOException {
        if (phase == Phase.WAIT || !timer.hasLasted(timeoutMillis + extraMillis)) {
            return false;
        } else if (phase == Phase.PROOF) { // the consumer is slow or paused, or that record has expired since
            waitLonger();
            seenBeforeLast = NO_OFFSET;
            phaseToRepeat = null;
            gaveUpMillis = null;
            enter(early != null ? Phase.WAIT : Phase.START);
        } else if (early != null
                && (phase == phaseToRepeat || (last == null && !consumerDelivers && !wasRewoundFrom(early)))) {
            if (wasRewoundFrom(early) && latestSeen < early.offset()) { // it cannot have expired before an earlier one
                findings.topicRecreated();
            } else {
                passEarly(afterEarly);
            }
        } else if (phase == phaseToRepeat) {
            findings.topicRecreated();
        } else if (early != null ? consumerDelivers : phase == Phase.LAST && seenBeforeLast != NO_OFFSET) {
            phaseToRepeat = phase;
            gaveUpMillis = environment.elapsedMillis();
            enter(Phase.PROOF);
        } else if ((phase == Phase.LAST || phase == Phase.START) && consumerDelivers) {
            startsAtEnd += phase == Phase.START ? 1 : 0;
            gaveUpMillis = environment.elapsedMillis();
            enter(Phase.NEXT);
        } else if (phase == Phase.NEXT && firstNew != Long.MAX_VALUE) {
            enter(Phase.SEEN);
        } else {
            if (phase == Phase.SEEN) {
                waitLonger();
            }
            consumerDelivers = false;
            gaveUpMillis = null;
            firstNew = Long.MAX_VALUE; // it may have expired too
            enter(Phase.WAIT);
        }
        return true;
    }

    /** A sink that was rewound has no last record, like a new one, but it knows the record that it seeks. */
    private boolean wasRewoundFrom(TopicPlace.Mark sought) {
        return last == null && sought.digest() != TopicPlace.Mark.UNKNOWN;
    }

    private void endRound(TopicPlace.Mark firstLeft) throws IOException {
        if (firstLeft.equals(endOfRound) && lastLedToKnown && startsAtEnd >= round) {
            findings.topicRecreated();
            return;
        } else if (firstLeft.equals(endOfRound) || round++ == MAX_ROUNDS) {
            findings.expired(firstLeft.offset());
            return;
        }
        lastLedToKnown = false;
        endOfRound = firstLeft;
        firstNew = firstLeft.offset();
        enterAgain(Phase.LAST);
    }

    private void enterAgain(Phase next) {
        enter(next);
        if (gaveUpMillis != null) { // if the silence was a stall, it has lasted until now
            extraMillis = 2 * (environment.elapsedMillis() - gaveUpMillis);
            gaveUpMillis = null;
        }
    }

    /** Each seek throws the fetch before it away, so a check that is too quick for the consumer would never end. */
    private void waitLonger() {
        if (++timeouts > 1) { // once, the record may just have expired
            findings.slow(timeoutMillis);
            timeoutMillis = Math.max(timeoutMillis, Math.min(4 * timeoutMillis, MAX_TIMEOUT_MILLIS));
        }
    }

    private void onEarlyRecord(TopicPlace.Mark sought, long offset) throws IOException {
        afterEarly = Math.min(afterEarly, offset);
        if (offset < sought.offset()) {
            findings.topicRecreated();
        } else if (phase == Phase.EARLY && offset > sought.offset() && sought.digest() != TopicPlace.Mark.UNKNOWN) {
            enter(Phase.START);
        } else {
            passEarly(afterEarly);
        }
    }

    private void passEarly(long oldest) throws IOException {
        TopicPlace.Mark sought = requireNonNull(early);
        early = null;
        phaseToRepeat = null;
        enter(Phase.LAST);
        if (wasRewoundFrom(sought) && nextOffset <= sought.offset() && sought.offset() < oldest) {
            findings.expiredSinceRewind(sought.offset() + 1);
        } else {
            findings.oldestRecordAt(oldest);
        }
    }

    /** A new transform or converter may hide or alter a record, so after such a change only its offset is known. */
    private TopicPlace.@Nullable Mark inPresentView(TopicPlace.@Nullable Mark mark) {
        return mark == null || ((mark.digest() ^ consumer.view()) & VIEW_BITS) == 0
                ? mark
                : new TopicPlace.Mark(mark.offset(), TopicPlace.Mark.UNKNOWN);
    }

    private boolean differsFrom(TopicPlace.@Nullable Mark known, SinkRecord record) {
        return known != null
                && known.offset() == record.originalKafkaOffset()
                && known.digest() != TopicPlace.Mark.UNKNOWN
                && !known.equals(mark(record, consumer));
    }

    private void enter(Phase next) {
        phase = next;
        extraMillis = 0;
        timer = new SeekTimer(environment);
    }
}
