package io.recsep.connect.source.internal.emit;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the offsets of removed files, and changes offsets of files that have no new line. Connect does either only
 * along with a record, and the topic should hold only lines. So the first lines of later files take the tombstone or
 * the change in place of their own offsets. With {@code offset.cleanup.topic}, empty records to that topic take them.
 */
public final class OffsetTombstones {
    /** The only key in the source partition of a complete file. Its value is the file's name. */
    public static final String PARTITION_KEY = "file";

    private static final int MAX_PENDING = 200_000;
    private static final int MAX_OWN_RECORDS = 2000;

    /**
     * A batch in two parts. Kafka must have the first before an offset of the rest is stored, or a file's offset could
     * be stored past a line that was refused.
     *
     * @param first the lines that have given up their own offsets
     */
    record Attached(List<SentRecord> first, List<SentRecord> rest) {}

    private record Change(
            Map<String, ?> partition, @Nullable Map<String, ?> offset) {}

    private final SourceContext source;
    private final Set<String> pending = new LinkedHashSet<>();
    private final Map<Map<String, ?>, Map<String, ?>> changes = new LinkedHashMap<>();
    private final Set<Path> unsyncedFolders = new LinkedHashSet<>();
    private boolean warned;

    public OffsetTombstones(SourceContext source) {
        this.source = source;
    }

    public void add(String name) {
        if (!source.settings().dropsOffsets) {
            return;
        } else if (pending.size() < MAX_PENDING) {
            pending.add(name);
            if (source.settings().cleansUp()) {
                unsyncedFolders.add(Publisher.parent(source.resolve(name)));
            }
        } else {
            warnOnce("the offsets of " + MAX_PENDING + " removed files wait to be dropped, and further ones stay"
                    + " in the workers' memory; set offset.cleanup.topic");
        }
    }

    public void cancel(String name) {
        pending.remove(name);
    }

    public void store(Map<String, ?> partition, Map<String, ?> offset) {
        changes.put(partition, offset);
    }

    /** Cancels a {@link #store}, since a record of that partition has a newer offset. */
    public void cancelStore(Map<String, ?> partition) {
        changes.remove(partition);
    }

    /** Gives up the pending tombstones, and warns of that once. */
    void discard(String reason) {
        if (!pending.isEmpty()) {
            warnOnce("the offsets of removed files stay in the workers' memory: " + reason);
        }
        pending.clear();
        unsyncedFolders.clear();
    }

    /** @param mayUseLines the records of files may take tombstones now */
    Attached attachTo(List<SentRecord> records, boolean mayUseLines) {
        String topic = source.settings().offsetTopic.orElse(null);
        boolean canSend = topic != null || (mayUseLines && records.size() > 1);
        if (isEmpty() || !canSend || (!pending.isEmpty() && !removalsAreDurable())) {
            return new Attached(List.of(), records);
        }
        return topic != null ? addEmptyRecords(records, topic) : attachToLines(records);
    }

    private Attached addEmptyRecords(List<SentRecord> records, String topic) {
        RecordHeaders headers = new RecordHeaders();
        headers.housekeeping = true;
        Object value = source.settings().recordOptions.bytes() ? new byte[0] : "";
        Acks ignored = new Acks();
        List<SentRecord> all = new ArrayList<>();
        while (!isEmpty() && all.size() < MAX_OWN_RECORDS) {
            Change change = next();
            long timestamp = source.environment().epochMillis();
            all.add(new SentRecord(change.partition, change.offset, topic, "", value, timestamp, headers, ignored));
        }
        all.addAll(records);
        return new Attached(List.of(), all);
    }

    private Attached attachToLines(List<SentRecord> records) {
        Attached attached = new Attached(new ArrayList<>(), new ArrayList<>());
        Set<Object> keysInRest = new HashSet<>();
        for (int index = 0; index < records.size(); index++) {
            SentRecord record = records.get(index);
            // A file's last record in the batch keeps its own offset, so that a transaction stores the file's progress.
            boolean hasNext =
                    index + 1 < records.size() && records.get(index + 1).acks.equals(record.acks);
            if (hasNext && !isEmpty() && !keysInRest.contains(record.key())) {
                Change change = next();
                attached.first.add(new SentRecord(record, change.partition, change.offset));
            } else {
                keysInRest.add(record.key());
                attached.rest.add(record);
            }
        }
        return attached;
    }

    /** Syncs the folders of removed files (K7). Otherwise a power cut could have a file come back and be sent again. */
    private boolean removalsAreDurable() {
        try {
            List<Path> folders = new ArrayList<>();
            for (Path folder : unsyncedFolders) {
                folders.add(source.disk().stat(folder) == null ? source.settings().inputPath : folder);
            }
            source.disk().sync(folders);
            unsyncedFolders.clear();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private void warnOnce(String reason) {
        if (!warned) {
            warned = true;
            source.warn(source.settings().inputPath.toString(), reason);
        }
    }

    private boolean isEmpty() {
        return pending.isEmpty() && changes.isEmpty();
    }

    private Change next() {
        if (!changes.isEmpty()) {
            Map<String, ?> partition = changes.keySet().iterator().next();
            return new Change(partition, changes.remove(partition));
        }
        String name = pending.iterator().next();
        pending.remove(name);
        return new Change(Map.of(PARTITION_KEY, name), null);
    }
}
