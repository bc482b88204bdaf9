package io.recsep.connect.simulation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.source.SourceRecord;

/** One partition of a topic as a consumer of committed records sees it, with the sink's group. */
final class Partition {
    static final long NO_OFFSET = -1;

    record Entry(SourceRecord record, long timestamp) {}

    final TopicPartition name;

    /** An offset that holds a transaction's marker, or an aborted record, has null. */
    final List<Entry> log = new ArrayList<>();

    long start;
    long committed = NO_OFFSET;
    SinkWorker owner;

    /** How often its topic has been deleted and made again. */
    int incarnation;

    /** The offset of the last record that the sink knew of a topic before this one, and the keys that those had. */
    long formerMark = NO_OFFSET;

    /** A new sink was told to skip the records before this offset, by {@code auto.offset.reset=latest}. */
    long skippedTo;

    /** Where the consumer started when the sink had no checkpoint. */
    long firstStart;

    /** A sink that knew no record of the former topic stood here, and has to say so if it starts here in this one. */
    long blindTo;

    final Set<String> formerKeys = new HashSet<>();

    Partition(String topic, int number) {
        name = new TopicPartition(topic, number);
    }

    long end() {
        return log.size();
    }

    /** Tells whether this key went with a former topic, or expired unread at its offsets, with nothing left to show it. */
    boolean hasHiddenLossOf(String key) {
        return keys(start, formerMark + 1).isEmpty()
                && (formerKeys.contains(key)
                        || keys(0, Math.min(start, formerMark + 1)).contains(key));
    }

    /** The keys of the records from one offset up to another. */
    List<String> keys(long from, long to) {
        return log
                .subList((int) Math.min(from, end()), (int) Math.max(Math.min(from, end()), Math.min(to, end())))
                .stream()
                .filter(Objects::nonNull)
                .map(entry -> (String) entry.record.key())
                .toList();
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
