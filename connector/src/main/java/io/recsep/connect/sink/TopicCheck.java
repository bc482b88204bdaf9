package io.recsep.connect.sink;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.internal.Digests;
import io.recsep.connect.internal.Host;
import io.recsep.connect.internal.work.Place;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.format.Tags;
import io.recsep.smt.internal.ConnectRecords;
import java.io.IOException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a topic is still the one that a checkpoint was made from, and what it has lost. A task can learn
 * that only by having the consumer seek, and seeing which record comes first.
 *
 * <p>A seek to an offset that is gone lands at the topic's start. Under {@code auto.offset.reset=latest} it lands at the
 * end and nothing comes, so silence is an answer too, but only from a consumer that has just delivered something.
 */
final class TopicCheck {
    /** What was found. The check is over after any call but {@link #oldest}. */
    interface Findings {
        /** No record is left from the early mark's offset up to, but not including, this one. */
        void oldest(long offset) throws IOException;

        /** The last record is still there, and the consumer has just delivered it. */
        void intact() throws IOException;

        /** The last record is gone, and the one that was just delivered is the first that is left after it. */
        void expired(long offset) throws IOException;

        /** The topic has other records at the offsets that the checkpoint knows, or ends before them. */
        void madeAnew() throws IOException;
    }

    private static final long SILENCE_MILLIS = 10_000;
    private static final int SILENT_CALLS = 10;

    private enum Step {
        /** At the next offset, for a record that shows that the consumer delivers. */
        WAIT,
        /** At the record before a doubt. */
        EARLY,
        /** At the last record. */
        LAST,
        /** At the topic's start, since the last record is gone. Any record before it shows that it has not expired. */
        START,
        /** At the next offset. */
        NEXT,
        /** Back at the first new record that came, which a seek to an offset that is gone has jumped over. */
        SEEN
    }

    private final Host host;
    private final Findings findings;
    private final Place.@Nullable Mark last;
    private final long nextOffset;
    private Place.@Nullable Mark early;
    private Step step = Step.WAIT;
    private boolean delivers;
    private boolean sawEarlier;
    private long firstNew = Long.MAX_VALUE;
    private long stepMillis;
    private int calls;

    /** @param early a record before the last one to look for first, or null. With no last record, that is all. */
    TopicCheck(Host host, Place place, Place.@Nullable Mark early, Findings findings) {
        this.host = host;
        this.findings = findings;
        this.last = place.last();
        this.nextOffset = place.nextOffset();
        this.early = early;
    }

    /** Marks a record, by what transforms leave alone. */
    static Place.Mark mark(SinkRecord record) {
        String place;
        try {
            Tags tags = ConnectRecords.tags(record.headers());
            place = tags.file + " " + tags.line + " " + tags.part;
        } catch (MalformedRecordException e) {
            place = "";
        }
        return new Place.Mark(record.originalKafkaOffset(), Digests.of(String.valueOf(record.timestamp()), place) | 1);
    }

    /** Where the consumer has to be for the next answer. */
    long offset() {
        return switch (step) {
            case EARLY -> requireNonNull(early).offset();
            case LAST -> requireNonNull(last).offset();
            case START -> 0;
            case WAIT, NEXT -> nextOffset;
            case SEEN -> firstNew;
        };
    }

    boolean isWaiting() {
        return step == Step.WAIT;
    }

    /** Begins without waiting for a record. */
    void begin() {
        enter(early != null ? Step.EARLY : Step.LAST);
    }

    /** Takes the first record after a seek to {@link #offset}, or any record that shows that the consumer delivers. */
    void answer(SinkRecord record) throws IOException {
        long offset = record.originalKafkaOffset();
        delivers = true;
        sawEarlier |= last != null && last.digest() != Place.Mark.UNKNOWN && offset < last.offset();
        firstNew = offset >= nextOffset ? Math.min(firstNew, offset) : firstNew;
        if (step == Step.WAIT) {
            begin();
        } else if (offset < offset() || isAnother(step == Step.EARLY ? early : last, record)) {
            findings.madeAnew();
        } else if (step == Step.EARLY) {
            passEarly(offset);
        } else if (last != null && offset == last.offset()) {
            findings.intact();
        } else if (sawEarlier) {
            findings.madeAnew();
        } else if (step == Step.LAST && requireNonNull(last).digest() != Place.Mark.UNKNOWN) {
            enter(Step.START);
        } else if (step != Step.NEXT && step != Step.SEEN && offset > nextOffset) {
            enter(Step.NEXT);
        } else if (step == Step.NEXT && offset > firstNew) {
            enter(Step.SEEN);
        } else {
            findings.expired(offset);
        }
    }

    /** A {@code put} has brought no record. Tells whether the check has gone on to another step. */
    boolean silence() throws IOException {
        if (step == Step.WAIT || ++calls < SILENT_CALLS || host.elapsedMillis() - stepMillis < SILENCE_MILLIS) {
            return false;
        } else if (step == Step.EARLY && (delivers || last == null)) {
            passEarly(Long.MAX_VALUE);
        } else if (step == Step.LAST && sawEarlier) {
            findings.madeAnew();
        } else if ((step == Step.LAST || step == Step.START) && delivers) {
            enter(Step.NEXT);
        } else if (step == Step.NEXT && firstNew != Long.MAX_VALUE) {
            enter(Step.SEEN);
        } else {
            delivers = false;
            firstNew = Long.MAX_VALUE; // it may have expired too
            enter(Step.WAIT);
        }
        return true;
    }

    private void passEarly(long oldest) throws IOException {
        early = null;
        enter(Step.LAST);
        findings.oldest(oldest);
    }

    private static boolean isAnother(Place.@Nullable Mark known, SinkRecord record) {
        return known != null
                && known.offset() == record.originalKafkaOffset()
                && known.digest() != Place.Mark.UNKNOWN
                && !known.equals(mark(record));
    }

    private void enter(Step next) {
        step = next;
        stepMillis = host.elapsedMillis();
        calls = 0;
    }
}
