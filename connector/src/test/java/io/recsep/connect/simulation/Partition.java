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

    /** How far it had got before that. If those offsets expire from the new one too, nothing shows the change. */
    long formerEnd;

    final Set<String> formerKeys = new HashSet<>();

    Partition(String topic, int number) {
        name = new TopicPartition(topic, number);
    }

    long end() {
        return log.size();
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
