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
 * Finds out whether a topic is still the one that a checkpoint was made from, and which records have expired. A task
 * can learn that only by having the consumer seek, and seeing which record comes first. The "last record" is the last
 * that the sink took; the "early record" is the one before a {@link TopicPlace.PendingCheck}.
 *
 * <p>A seek to an expired offset lands at the topic's start. Under {@code auto.offset.reset=latest} it lands at the end
 * and nothing comes, so a timeout is a result too. A stalled consumer looks the same, so the seek is repeated, in the
 * next round or after {@link Phase#PROOF}. Only a new sink that has had no record yet trusts a single timeout.
 *
 * <p>A stall, or a topic that is recreated between two seeks, can mislead one round of seeks. So the last record counts
 * as expired only when two rounds in a row end at the same record.
 */
final class TopicCheck {
    /** Receives the results. Every call but {@link #oldestRecordAt} and {@link #slow} ends the check. */
    interface Findings {
        /** The oldest record that is left, from the early record on, is at this offset. */
        void oldestRecordAt(long offset) throws IOException;

        /** The sink was rewound, and its former last record has expired, as have all before this offset. */
        void expiredSinceRewind(long offset) throws IOException;

        /** The last record is still there, and the consumer has just delivered it. */
        void intact() throws IOException;

        /** The last record has expired. The consumer has just delivered the first that is left, at this offset. */
        void expired(long offset) throws IOException;

        /** The topic has other records at the offsets that the checkpoint knows, or ends before them. */
        void topicRecreated() throws IOException;

        /** The consumer has delivered nothing for this long after a seek to a record that exists. */
        void slow(long millis);
    }

    private static final long NO_OFFSET = -1;
    private static final long MAX_TIMEOUT_MILLIS = 600_000;

    /** Bounds the rounds, since retention may move the topic's start in every one. */
    private static final int MAX_ROUNDS = 4;

    /** The bits of a mark's digest that are taken from {@link ConsumerSettings#view}. */
    private static final long VIEW_BITS = 0xffffL << 48;

    private enum Phase {
        /** At the next offset, waiting for any record, to know that the consumer delivers. */
        WAIT,
        /** At the early record. */
        EARLY,
        /** At the last record. */
        LAST,
        /** At offset 0, as the sought record is missing. If an older record comes, it cannot have expired. */
        START,
        /** At the next offset. */
        NEXT,
        /** Back at the first new record that came, since a seek to an expired offset has jumped over it. */
        SEEN,
        /** Back at a record that came before, to prove after a timeout that the consumer still delivers. */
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

    /** The phase that has timed out once, and is repeated after {@link Phase#PROOF}. */
    private @Nullable Phase phaseToRepeat;

    private long timeoutMillis;
    private int timeouts;
    private long firstNew = Long.MAX_VALUE;
    private int round = 1;
    private TopicPlace.@Nullable Mark endOfRound;

    // If seeks to expired offsets land at the end (startsAtEnd counts those), yet the seek to the last record brings a
    // known later one (lastLedToKnown), that offset has not expired but lacks the record: the topic is a new one.
    private int startsAtEnd;
    private boolean lastLedToKnown;

    /** When a seek timed out that is going to be repeated, or null. */
    private @Nullable Long gaveUpMillis;

    /** Added to the timeout of this phase. */
    private long extraMillis;

    private SeekTimer timer;

    /** Looks for the early record first, if there is one. If the place has no last record, that is the whole check. */
    TopicCheck(SinkContext sink, TopicPlace place, Findings findings) {
        this.environment = sink.environment;
        this.consumer = sink.settings.consumer;
        this.timeoutMillis = consumer.seekTimeoutMillis();
        this.timer = new SeekTimer(environment);
        this.findings = findings;
        this.last = inPresentView(place.last());
        this.nextOffset = place.nextOffset();
        TopicPlace.PendingCheck pending = place.pendingCheck();
        this.early = pending == null ? null : inPresentView(pending.before());
    }

    /** Identifies a record by what transforms leave alone: its timestamp, file id, line and part. */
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

    /** The offset to seek to in this phase. */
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

    /** Tells whether the last record's digest is known, so that another record at its offset would be noticed. */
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

    /** Call for a {@code put} with no record. Returns true if the phase timed out, so that a new seek is needed. */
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

    /** A rewound sink has no last record, like a new one, but unlike a new one it knows the early record's digest. */
    private boolean wasRewoundFrom(TopicPlace.Mark sought) {
        return last == null && sought.digest() != TopicPlace.Mark.UNKNOWN;
    }

    private void endRound(TopicPlace.Mark firstLeft) throws IOException {
        if (firstLeft.equals(endOfRound) && lastLedToKnown && startsAtEnd >= round) {
            findings.topicRecreated();
        } else if (firstLeft.equals(endOfRound) || round++ == MAX_ROUNDS) {
            findings.expired(firstLeft.offset());
        } else {
            lastLedToKnown = false;
            endOfRound = firstLeft;
            firstNew = firstLeft.offset();
            enterAgain(Phase.LAST);
        }
    }

    private void enterAgain(Phase next) {
        enter(next);
        if (gaveUpMillis != null) { // if the timeout was a stall, allow twice as long as it lasted
            extraMillis = 2 * (environment.elapsedMillis() - gaveUpMillis);
            gaveUpMillis = null;
        }
    }

    /** Raises the timeout. Each seek discards the running fetch, so with too short a timeout no check would end. */
    private void waitLonger() {
        if (++timeouts > 1) { // after one timeout, the record may just have expired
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
