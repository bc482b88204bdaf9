package io.recsep.connect.simulation;

import io.recsep.internal.format.Tags;
import io.recsep.smt.internal.ConnectRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.connect.source.SourceRecord;

/** Kafka: the topic as a consumer of committed records sees it, and both kinds of stored offsets. */
final class Broker {
    /** The records of one version of a file that are in the topic. */
    private static final class Pieces {
        final Map<Long, String> texts = new TreeMap<>();
        final Map<Long, Long> next = new HashMap<>();
        long last = -1;
        String whole;
    }

    final Map<Map<String, ?>, Map<String, Object>> sourceOffsets = new HashMap<>();

    /** The keys of which a record was refused. */
    final Set<String> refusedKeys = new HashSet<>();

    /** The consumer group's offset in each partition; 0 if it has none. */
    final long[] committed;

    private final Run run;
    private final Scenario scenario;
    private final List<List<SourceRecord>> logs = new ArrayList<>();
    private final Map<String, Map<String, Pieces>> versions = new HashMap<>();

    Broker(Run run, Scenario scenario) {
        this.run = run;
        this.scenario = scenario;
        committed = new long[scenario.partitions];
        for (int partition = 0; partition < scenario.partitions; partition++) {
            logs.add(new ArrayList<>());
        }
    }

    /** Returns -1 for a record to another topic. */
    int partitionOf(SourceRecord record) {
        return record.topic().equals(Scenario.TOPIC)
                ? Math.floorMod(record.key().hashCode(), logs.size())
                : -1;
    }

    /** An offset that holds a transaction's marker, or an aborted record, has null. */
    List<SourceRecord> log(int partition) {
        return logs.get(partition);
    }

    void append(SourceRecord record) {
        int partition = partitionOf(record);
        if (partition >= 0) {
            Tags tags = ConnectRecords.tags(record.headers());
            run.trace(
                    "topic %d@%d: %s %s line %d%s %s",
                    partition,
                    log(partition).size(),
                    record.key(),
                    tags.file,
                    tags.line,
                    tags.last ? " last" : "",
                    tags.marker == Tags.Marker.NONE ? "" : tags.marker);
            log(partition).add(record);
            if (tags.marker != Tags.Marker.ABORT) {
                collect((String) record.key(), tags, (String) record.value());
            }
        }
    }

    void store(Map<String, ?> partition, Map<String, ?> offset) {
        run.trace("stored %s: %s", partition, offset);
        if (offset == null) {
            sourceOffsets.remove(partition);
        } else {
            sourceOffsets.put(partition, new HashMap<>(offset));
        }
    }

    Set<String> fileIds(String key) {
        return versions.getOrDefault(key, Map.of()).keySet();
    }

    /** How many versions of the key the topic holds whole, with this text. */
    long wholeCopies(String key, String text) {
        return versions.getOrDefault(key, Map.of()).values().stream()
                .filter(pieces -> text.equals(pieces.whole))
                .count();
    }

    private void collect(String key, Tags tags, String value) {
        Pieces pieces = versions.computeIfAbsent(key, any -> new LinkedHashMap<>())
                .computeIfAbsent(tags.file, any -> new Pieces());
        long place = place(tags.line, tags.part);
        boolean again = pieces.texts.put(place, (tags.bom ? "\ufeff" : "") + value + tags.eol.text()) != null;
        Run.require(
                !again || !scenario.exactlyOnce,
                "exactly-once: line %d of %s %s is in the topic twice",
                tags.line,
                key,
                tags.file);
        pieces.next.put(place, place(tags.more > 0 ? tags.line : tags.line + Math.max(1, tags.lines), tags.more));
        pieces.last = tags.last ? place : pieces.last;
        StringBuilder text = new StringBuilder();
        for (long at = place(1, 0); pieces.last >= 0 && pieces.texts.containsKey(at); at = pieces.next.get(at)) {
            text.append(pieces.texts.get(at));
            pieces.whole = at == pieces.last ? text.toString() : pieces.whole;
        }
    }

    private static long place(long line, long part) {
        return line << 32 | part;
    }
}
