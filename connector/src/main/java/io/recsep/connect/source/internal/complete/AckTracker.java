package io.recsep.connect.source.internal.complete;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.internal.record.SplitCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides when a sent file may be cleaned up. It waits until Kafka has acknowledged every record (K2, K3), and then
 * until the final offset can be read back from Connect's store (K1). Neither {@code commit} nor {@code commitRecord}
 * proves that an offset is stored.
 */
final class AckTracker {
    static final String SCATTERED = "its records are not in one partition in order, as when partitions are added or the"
            + " topic is recreated. If it is still there, it is sent again";

    private static final int LOOKUPS_PER_STEP = 2000;

    /** Ten times Connect's default {@code offset.flush.interval.ms}. */
    private static final long OFFSET_TIMEOUT_MILLIS = 600_000;

    private record UnackedFile(InputFile file, FileOffset offset, Acks acks) {}

    private final SourceContext source;
    private final SourceSettings settings;
    private final OffsetLookup lookup;
    private final Cleaner cleaner;
    private final Deque<UnackedFile> awaitingAcks = new ArrayDeque<>();
    private final Set<InputFile> awaitingOffset = new LinkedHashSet<>();
    private long nextLookupMillis;
    private boolean warnedDropped;

    AckTracker(SourceContext source, OffsetLookup lookup, Cleaner cleaner) {
        this.source = source;
        this.settings = source.settings();
        this.lookup = lookup;
        this.cleaner = cleaner;
        this.nextLookupMillis = source.now();
    }

    /** The file's last record is in the batch. */
    void sent(InputFile file) {
        awaitingAcks.add(new UnackedFile(file, requireNonNull(file.offset()), requireNonNull(file.acks())));
        file.finishReading();
    }

    /** The file is a version whose last record was sent earlier. */
    void alreadySent(InputFile file) {
        file.alreadySent();
        if (awaitsOffset(file)) {
            awaitingOffset.add(file);
        }
    }

    int inFlight() {
        return awaitingAcks.size();
    }

    /** Starts the cleanup of each file whose final offset is stored. Returns true if it started one. */
    boolean step() {
        awaitingAcks.removeIf(this::reportIfAcknowledged);
        if (awaitingOffset.isEmpty() || source.now() < nextLookupMillis) {
            return false;
        }
        List<InputFile> asked = new ArrayList<>();
        for (Iterator<InputFile> oldest = awaitingOffset.iterator();
                oldest.hasNext() && asked.size() < LOOKUPS_PER_STEP; ) {
            InputFile file = oldest.next();
            oldest.remove();
            if (awaitsOffset(file) && !file.needsResend()) {
                asked.add(file);
            }
        }
        Optional<Map<String, FileOffset>> stored =
                FileOffset.lookUp(lookup, asked.stream().map(file -> file.name).toList());
        boolean progress = false;
        for (InputFile file : asked) {
            FileOffset offset = stored.orElse(Map.of()).get(file.name);
            if (offset != null && offset.state() == FileOffset.SendState.DONE && isCurrent(file, offset)) {
                cleaner.cleanUp(file, offset.version().contents().hash());
                progress = true;
            } else if (stored.isPresent() && source.now() - file.sinceMillis() >= OFFSET_TIMEOUT_MILLIS) {
                file.warn("its offset has not been stored for ten minutes, so it is sent again before its cleanup."
                        + " A worker that froze may have overwritten it, or offset.flush.interval.ms is that long");
                file.offsetTimedOut();
            } else {
                awaitingOffset.add(file);
            }
        }
        nextLookupMillis = source.now() + (progress ? 0 : settings.scanIntervalMillis);
        return progress;
    }

    /** Returns false while records are outstanding. Otherwise reports how the sending of the file ended. */
    private boolean reportIfAcknowledged(UnackedFile sent) {
        if (!sent.acks.allAcknowledged()) {
            return false;
        }
        InputFile file = sent.file;
        boolean dropped = sent.acks.anyDropped() && settings.toleratesErrors;
        boolean refused = dropped && (settings.cleansUp() || !settings.transformsMayFilter);
        if (refused) {
            String advice = ". The file stays; to have it sent again, " + FileOffset.howToResend(settings.connector);
            source.metrics().rejected(file.name, sent.acks.describeDropped() + advice);
        } else if (sent.acks.isScattered()) {
            file.warn(SCATTERED);
        } else {
            source.metrics().done(file.name, describe(sent.offset));
        }
        if (dropped && !refused && !warnedDropped) {
            warnedDropped = true;
            file.warn("unless a transform has filtered it out, " + sent.acks.describeDropped()
                    + ". Connect does not tell the two apart, so only the first such file is reported");
        }
        if (!refused && sent.acks.lastDropped()) {
            file.warn("a transform dropped its last record, so no sink can finish it and it is not cleaned up; use"
                    + " DropLines without remove, or set end.marker=record and let the marker through");
        }
        if (isCurrent(file, sent.offset) && sent.acks.equals(file.acks())) {
            file.acknowledged(sent.acks, refused);
            if (awaitsOffset(file)) {
                awaitingOffset.add(file);
            }
        }
        return true;
    }

    private static boolean awaitsOffset(InputFile file) {
        return file.state() == InputState.SENT && file.acks() == null;
    }

    private static boolean isCurrent(InputFile file, FileOffset offset) {
        FileOffset current = file.offset();
        return current != null && current.version().id() == offset.version().id();
    }

    private static String describe(FileOffset offset) {
        ContentInfo contents = offset.version().contents();
        SplitCursor end = offset.cursor();
        String kind = contents.binary() ? " of binary" : " in " + (end.line() - 1) + " lines of " + contents.encoding();
        return "sent " + end.position() + " bytes" + kind + " as version "
                + offset.version().fileId();
    }
}
