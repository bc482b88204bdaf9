package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.OffsetLookup;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The followed logs, and the offset slots that their generations hold. */
final class Logs {
    /** Slots are filled from 0 up, so this many empty ones in a row are the end. */
    private static final int SLOTS_PER_LOOKUP = 1024;

    /** The latest generation of a deleted log is remembered while there is room, to tell a later one from it. */
    private static final int ROOM_FOR_DELETED = 10_000;

    private final Map<String, Log> byKey = new LinkedHashMap<>();
    private final BitSet slots = new BitSet();

    private Logs() {}

    /** Returns null if the offsets cannot be read now. */
    static @Nullable Logs load(OffsetLookup lookup) {
        Logs logs = new Logs();
        for (int first = 0; first <= logs.slots.length() + SLOTS_PER_LOOKUP - 1; first += SLOTS_PER_LOOKUP) {
            List<Map<String, String>> partitions = IntStream.range(first, first + SLOTS_PER_LOOKUP)
                    .mapToObj(GenerationOffset::partition)
                    .toList();
            Optional<Map<Map<String, String>, Map<String, Object>>> stored = lookup.read(partitions);
            if (stored.isEmpty()) {
                return null;
            }
            for (int index = 0; index < partitions.size(); index++) {
                Map<String, Object> fields = stored.get().get(partitions.get(index));
                if (fields != null) {
                    logs.restore(first + index, GenerationOffset.read(partitions.get(index), fields));
                }
            }
        }
        for (Log log : logs.all()) {
            log.generations.sort(
                    Comparator.comparingLong(generation -> generation.sent == null ? 0 : generation.sent.number()));
            log.watermarkNanos =
                    log.generations.get(log.generations.size() - 1).place.modifiedNanos();
            log.stat = Log.UNSEEN;
        }
        return logs;
    }

    @Nullable
    Log get(String key) {
        return byKey.get(key);
    }

    Log getOrAdd(String key) {
        return byKey.computeIfAbsent(key, Log::new);
    }

    Collection<Log> all() {
        return byKey.values();
    }

    List<Generation> generations() {
        List<Generation> all = new ArrayList<>();
        byKey.values().forEach(log -> all.addAll(log.generations));
        return all;
    }

    int takeSlot() {
        int slot = slots.nextClearBit(0);
        slots.set(slot);
        return slot;
    }

    /** Frees the slots of generations that were lost before this time. A freed slot's offset is overwritten in time. */
    void forget(long cutoffMillis, long cutoffScan) {
        boolean crowded = slots.cardinality() > ROOM_FOR_DELETED;
        for (Generation generation : generations()) {
            boolean unsent = generation.slot == Generation.NO_SLOT;
            generation.givenUp =
                    generation.isLost() && (generation.givenUp || generation.log.rotatedScan <= cutoffScan);
            if (generation.isLost()
                    && generation.lostMillis <= cutoffMillis
                    && (unsent || crowded || !generation.log.isLatest(generation))) {
                generation.log.generations.remove(generation);
                if (!unsent) {
                    slots.clear(generation.slot);
                }
            }
        }
        byKey.values().removeIf(log -> log.generations.isEmpty() && log.stat == null && log.rotatedScan < cutoffScan);
    }

    private void restore(int slot, GenerationOffset offset) {
        Log log = getOrAdd(offset.key());
        Generation generation = new Generation(log, offset.print(), offset.place());
        generation.sent = offset;
        generation.slot = slot;
        log.generations.add(generation);
        log.nextNumber = Math.max(log.nextNumber, offset.number() + 1);
        slots.set(slot);
    }
}
