package io.recsep.connect.simulation;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.source.SourceRecord;

/** Kafka: the topics, and the source's stored offsets. */
final class Broker {
    /** The records of one version of a file that have been written to one place. */
    private static final class Pieces {
        final Map<Long, String> texts = new TreeMap<>();
        final Map<Long, Long> next = new HashMap<>();
        long last = -1;
        String whole;

        /** An abort marker or another version came before its last record. */
        boolean givenUp;

        long changedMillis;
    }

    final Map<Map<String, ?>, Map<String, Object>> sourceOffsets = new HashMap<>();

    /** The keys of which a record was refused. */
    final Set<String> refusedKeys = new HashSet<>();

    /**
     * The keys of which a record was deleted, or jumped over by a consumer with no checkpoint to send it back, or of which
     * one task finished a version that another had given up.
     */
    final Set<String> endangeredKeys = new HashSet<>();

    /** The keys of records that were deleted before the sink knew enough of their partition to miss them. */
    final Set<String> keysDeletedUnseen = new HashSet<>();

    final List<Partition> partitions = new ArrayList<>();

    /** Some commit of the sink's offsets has failed, or the group's offsets were changed behind its back. */
    boolean groupIsUnreliable;

    /** Keys have gone to other partitions than they did, or to new ones of the same name. */
    boolean keysHaveMoved;

    boolean partitionWasAdded;

    private final World world;
    private final Run run;
    private final Scenario scenario;

    /** By key, place and file id. A place is a topic, or one partition of it up to its deletion. */
    private final Map<List<String>, Map<String, Pieces>> versions = new HashMap<>();

    Broker(World world) {
        this.world = world;
        this.run = world.run;
        this.scenario = world.scenario;
        while (partitions.size() < scenario.partitions) {
            addPartition(Scenario.TOPIC);
        }
    }

    List<Partition> partitions(String topic) {
        return partitions.stream()
                .filter(partition -> partition.name.topic().equals(topic))
                .toList();
    }

    long records() {
        return partitions.stream().mapToLong(Partition::end).sum();
    }

    void addPartition(String topic) {
        partitions.add(new Partition(topic, partitions(topic).size()));
    }

    /** Returns null for a record to a topic that no sink reads. */
    Partition partitionOf(SourceRecord record) {
        List<Partition> all = partitions(record.topic());
        return all.isEmpty() ? null : all.get(Math.floorMod(record.key().hashCode(), all.size()));
    }

    RecordMetadata append(SourceRecord record, Partition partition) {
        if (partition == null) {
            return new RecordMetadata(new TopicPartition(record.topic(), 0), -1, 0, 0, 0, 0);
        }
        RecordHeaders headers = ConnectRecords.headers(record.headers());
        run.trace(
                "topic %s@%d: %s %s line %d%s %s",
                partition,
                partition.end(),
                record.key(),
                headers.file,
                headers.line,
                headers.last ? " last" : "",
                headers.marker == RecordHeaders.Marker.NONE ? "" : headers.marker);
        partition.log.add(new Partition.Entry(record, run.millis()));
        String key = (String) record.key();
        String place = partition + "#" + partition.incarnation;
        if (partition.end() <= partition.blindTo) {
            endangeredKeys.add(key);
        }
        watchOverlap(key, place, headers);
        if (headers.marker != RecordHeaders.Marker.ABORT) {
            collect(key, record.topic(), headers, (String) record.value());
            boolean again = collect(key, place, headers, (String) record.value());
            Run.require(
                    !again || !scenario.exactlyOnce || world.warned(key, "not in one partition"),
                    "exactly-once: line %d of %s %s is in the topic twice",
                    headers.line,
                    key,
                    headers.file);
        }
        return new RecordMetadata(partition.name, partition.end() - 1, 0, 0, 0, 0);
    }

    /** Gives each partition a record that makes no file. Only a record can show a sink that others are missing. */
    void appendToEach() {
        for (Partition partition : partitions) {
            ConnectHeaders rawHeaders = new ConnectHeaders();
            ConnectRecords.addHeaders(
                    rawHeaders,
                    RecordSplitter.abort("v1-none", SplitCursor.start(0), false).headers());
            append(
                    new SourceRecord(
                            null, null, partition.name.topic(), null, null, "none", null, "", null, rawHeaders),
                    partition);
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

    /**
     * Tells whether one partition of the topic was given a version of the key with this text, whole. In two cases the
     * source may not see that the parts are apart, and the sink has to tell of the gap. An exactly-once worker stores an
     * offset before it says where the record went, and a new topic can pass the old one's offsets between two records.
     */
    boolean holdsWhole(String topic, String key, String text) {
        boolean mayBeUnseen =
                (scenario.exactlyOnce && keysHaveMoved) || partitions(topic).get(0).incarnation > 0;
        return versions.entrySet().stream()
                .filter(entry -> entry.getKey().get(0).equals(key))
                .filter(entry -> entry.getKey().get(1).startsWith(topic + (mayBeUnseen ? "" : "-")))
                .flatMap(entry -> entry.getValue().values().stream())
                .anyMatch(pieces -> text.equals(pieces.whole));
    }

    private void watchOverlap(String key, String where, RecordHeaders headers) {
        Map<String, Pieces> known = versions.getOrDefault(List.of(key, where), Map.of());
        long changed = known.containsKey(headers.file) ? known.get(headers.file).changedMillis : headers.changedMillis;
        known.forEach((fileId, pieces) -> {
            boolean own = fileId.equals(headers.file);
            boolean newerIsUnfinished = !own && pieces.last < 0 && pieces.changedMillis >= changed;
            if (headers.last && ((own && pieces.givenUp) || newerIsUnfinished) && !scenario.exactlyOnce) {
                endangeredKeys.add(key);
            }
            pieces.givenUp |=
                    pieces.last < 0 && (own ? headers.marker == RecordHeaders.Marker.ABORT : headers.startsFile());
        });
    }

    /** Tells whether the place had this piece already. */
    private boolean collect(String key, String where, RecordHeaders headers, String value) {
        Pieces pieces = versions.computeIfAbsent(List.of(key, where), any -> new LinkedHashMap<>())
                .computeIfAbsent(headers.file, any -> new Pieces());
        pieces.changedMillis = headers.startsFile() ? headers.changedMillis : pieces.changedMillis;
        long place = place(headers.line, headers.part);
        boolean again = pieces.texts.put(place, (headers.bom ? "\ufeff" : "") + value + headers.eol.text()) != null;
        pieces.next.put(
                place,
                place(headers.more > 0 ? headers.line : headers.line + Math.max(1, headers.lines), headers.more));
        pieces.last = headers.last ? place : pieces.last;
        StringBuilder text = new StringBuilder();
        for (long at = place(1, 0); pieces.last >= 0 && pieces.texts.containsKey(at); at = pieces.next.get(at)) {
            text.append(pieces.texts.get(at));
            pieces.whole = at == pieces.last ? text.toString() : pieces.whole;
        }
        return again;
    }

    private static long place(long line, long part) {
        return line << 32 | part;
    }
}
