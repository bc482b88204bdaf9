package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.LogOffset.History;
import io.recsep.connect.source.internal.follow.LogOffset.SentProgress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The logs that a task follows, and the numbered slots that their {@link LogOffset}s are stored in. */
final class FollowedLogs {
    /** Slots are filled from 0 up, so after this many empty ones in a row there are no more. */
    private static final int SLOTS_PER_LOOKUP = 1024;

    /** Up to this many logs, a deleted one keeps its slot, so that a new log of the same name gets other ids. */
    private static final int ROOM_FOR_DELETED = 10_000;

    /** The connector had no offsets, other than those of tasks that started at the end together with this one. */
    boolean isFirstStart;

    private final SourceSettings settings;
    private final Map<String, FollowedLog> followed = new LinkedHashMap<>();

    /** The logs that the present settings leave out. They keep their offsets. */
    private final Map<String, FollowedLog> excluded = new HashMap<>();

    private final BitSet slots = new BitSet();

    FollowedLogs(SourceSettings settings) {
        this.settings = settings;
    }

    /** Restores the logs from the stored offsets. Returns false if those cannot be read now. */
    boolean load(OffsetLookup lookup) {
        isFirstStart = true;
        Map<String, Map<Integer, LogOffset>> byKey = new LinkedHashMap<>();
        for (int first = 0, end = SLOTS_PER_LOOKUP; first < end; first += SLOTS_PER_LOOKUP) {
            List<Map<String, String>> partitions = IntStream.range(first, first + SLOTS_PER_LOOKUP)
                    .mapToObj(LogOffset::partition)
                    .toList();
            Optional<Map<Map<String, String>, Map<String, Object>>> stored = lookup.read(partitions);
            if (stored.isEmpty()) {
                return false;
            }
            for (int slot = first; slot < first + SLOTS_PER_LOOKUP; slot++) {
                Map<String, Object> fields = stored.get().get(partitions.get(slot - first));
                if (fields != null) {
                    LogOffset offset = LogOffset.read(partitions.get(slot - first), fields);
                    byKey.computeIfAbsent(offset.key(), key -> new LinkedHashMap<>())
                            .put(slot, offset);
                    isFirstStart &= offset.startTasks() == settings.taskCount && !mayTake(slot);
                    end = slot + 1 + SLOTS_PER_LOOKUP;
                }
            }
        }
        byKey.forEach(this::restore);
        return true;
    }

    @Nullable
    FollowedLog get(String key) {
        return followed.get(key);
    }

    Collection<FollowedLog> all() {
        return followed.values();
    }

    FollowedLog add(String key, long earliestUnseen) {
        FollowedLog former = excluded.remove(key);
        long nextNumber = former == null ? 0 : former.nextNumber;
        FollowedLog log = new FollowedLog(key, new History(nextNumber, earliestUnseen, Long.MIN_VALUE, false, ""));
        log.slot = former == null ? FollowedLog.NO_SLOT : former.slot;
        log.isNew = true;
        followed.put(key, log);
        return log;
    }

    LogOffset offset(FollowedLog log, @Nullable Generation leftOut) {
        return log.offset(isFirstStart && settings.startsAtEnd ? settings.taskCount : 0, leftOut);
    }

    /** The source partition of the log's offset. The first call gives the log a slot. */
    Map<String, String> partition(FollowedLog log) {
        if (log.slot == FollowedLog.NO_SLOT) {
            Optional<FollowedLog> deleted = followed.size() <= ROOM_FOR_DELETED
                    ? Optional.empty()
                    : all().stream()
                            .filter(old ->
                                    old.slot != FollowedLog.NO_SLOT && !old.has(its -> !its.is(GenerationState.GONE)))
                            .findFirst();
            deleted.ifPresent(old -> followed.remove(old.key));
            log.slot = deleted.map(old -> old.slot).orElseGet(this::freeSlot);
            slots.set(log.slot);
        }
        return LogOffset.partition(log.slot);
    }

    private int freeSlot() {
        int slot = slots.nextClearBit(0);
        while (!mayTake(slot)) {
            slot = slots.nextClearBit(slot + 1);
        }
        return slot;
    }

    private boolean mayTake(int slot) {
        return slot % settings.taskCount == settings.taskNumber;
    }

    /** A log has several slots if offset version 1 wrote them, or two overlapping tasks. The furthest one counts. */
    private void restore(String key, Map<Integer, LogOffset> offsets) {
        Comparator<LogOffset> progress = Comparator.comparing((LogOffset offset) -> !offset.isVersion1())
                .thenComparingLong(offset -> offset.history().nextNumber())
                .thenComparingLong(offset -> offset.generations().stream()
                        .mapToLong(sent -> sent.cursor().position())
                        .sum());
        List<Map.Entry<Integer, LogOffset>> sorted = offsets.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(progress))
                .toList();
        Map.Entry<Integer, LogOffset> latest = sorted.get(sorted.size() - 1);
        FollowedLog log = new FollowedLog(key, latest.getValue().history());
        log.slot = latest.getKey();
        for (Map.Entry<Integer, LogOffset> entry : latest.getValue().isVersion1() ? sorted : List.of(latest)) {
            slots.set(entry.getKey());
            for (SentProgress sent : entry.getValue().generations()) {
                Generation generation =
                        new Generation(log, sent.location(), sent.identity().earliestCopy());
                generation.sent = sent;
                generation.preview = sent.preview();
                log.generations.add(generation);
                // Version 1 did not say which generations were finished, and kept the slots of deleted ones.
                generation.setState(entry.equals(latest) ? sent.location().state() : GenerationState.ENDED);
                generation.dueMillis = entry.equals(latest) ? Generation.NEVER : Long.MIN_VALUE;
            }
        }
        log.generations.sort(Comparator.comparingLong(
                its -> its.sent == null ? 0 : its.sent.identity().number()));
        List<LogOffset.SeenFile> unsent = new ArrayList<>(latest.getValue().unsent());
        offsets.values().forEach(other -> unsent.addAll(other.unfinishedUnknownTo(latest.getValue())));
        for (LogOffset.SeenFile seen : unsent) {
            Generation generation = new Generation(log, seen.location(), seen.earliestCopy());
            generation.preview = seen.fingerprint();
            generation.isGuessed = true;
            log.generations.add(generation);
        }
        boolean selected = settings.selects(key)
                || log.has(its -> GzipNames.withoutSuffix(its.location.name()).equals(key)
                        && settings.selects(its.location.name()));
        (selected && settings.reaches(key) && settings.ownsFolderOf(key) ? followed : excluded).put(key, log);
    }
}
