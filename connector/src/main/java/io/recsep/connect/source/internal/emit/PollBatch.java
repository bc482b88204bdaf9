package io.recsep.connect.source.internal.emit;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.record.LineRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the records of one poll, up to a weight that bounds both its memory and its time. */
public final class PollBatch {
    private static final int MAX_WEIGHT = 2 << 20;

    private final SourceContext source;
    private final long timestamp;
    private final List<SentRecord> records = new ArrayList<>();
    private final int maxWeight;
    private long weight;

    /** A file's records follow one another, so the topic is worked out only when the key changes. */
    private @Nullable String lastKey;

    private String topic = "";

    public PollBatch(SourceContext source) {
        this.source = source;
        this.timestamp = source.environment().epochMillis();
        this.maxWeight = source.environment().limit(MAX_WEIGHT);
    }

    public void add(Map<String, ?> partition, Map<String, ?> offset, String key, LineRecord line, Acks acks) {
        if (!key.equals(lastKey)) {
            lastKey = key;
            topic = source.settings().topic.topicFor(key);
            source.nameWarnings().routed(key, topic);
        }
        source.settings().chainHeader.putOn(line.headers());
        SentRecord record =
                new SentRecord(partition, offset, topic, key, line.value(), timestamp, line.headers(), acks);
        records.add(record);
        weight += record.weight();
    }

    /** Adds weight for work that gives no record, such as hashing, so that a poll stays short. */
    public void addCost(long bytes) {
        weight += bytes;
    }

    public boolean isFull() {
        return weight >= maxWeight;
    }

    public int size() {
        return records.size();
    }

    /** Takes back the records from this index on. */
    public void truncate(int size) {
        while (records.size() > size) {
            records.remove(records.size() - 1).acks.withdrawn();
        }
    }

    List<SentRecord> records() {
        return records;
    }
}
