package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.Acks;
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
 * Follows a file from its last record to its cleanup. That needs Kafka's answer for every record, and then the final
 * offset read back from Connect's store: neither {@code commit} nor {@code commitRecord} proves that it is stored.
 */
final class AckTracker {
    static final String SCATTERED = "its records are not in one partition in order, as when partitions are added or the"
            + " topic is made anew. If it is still there, it is sent again";

    private static final int LOOKUPS_PER_STEP = 2000;

    /** Ten of Connect's usual flush intervals. */
    private static final long OFFSET_TIMEOUT_MILLIS = 600_000;

    private record UnackedFile(InputFile file, FileOffset offset, Acks acks) {}

    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final OffsetLookup lookup;
    private final Cleaner cleaner;
    private final Deque<UnackedFile> awaitingAcks = new ArrayDeque<>();
    private final Set<InputFile> awaitingOffset = new LinkedHashSet<>();
    private long nextLookupMillis;
    private boolean warnedDropped;

    AckTracker(SourceContext source, InputFiles files, OffsetLookup lookup, Cleaner cleaner) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.lookup = lookup;
        this.cleaner = cleaner;
        this.nextLookupMillis = source.now();
    }

    Cleaner cleaner() {
        return cleaner;
    }

    /** Tells whether what was sent of the version in the file's offset has to be sent again. */
    boolean needsResend(InputFile file) {
        if (file.offset == null) {
            return false;
        }
        AckEvidence evidence = file.offset.evidence();
        boolean elsewhere = !evidence.destination().equals(settings.destination);
        return evidence.scattered()
                || file.mustResend
                || (elsewhere && (settings.cleansUp() || file.offsetIs(FileOffset.SendState.READING)))
                || (file.offsetFromStore && !evidence.strict() && settings.cleansUp());
    }

    /** The file's last record is in the batch. */
    void sent(InputFile file) {
        if (file.offset != null && file.acks != null) {
            awaitingAcks.add(new UnackedFile(file, file.offset, file.acks));
        }
        files.move(file, InputState.SENT);
    }

    /** The file is a version whose last record was sent earlier. */
    void alreadySent(InputFile file) {
        boolean acknowledged = file.acks == null;
        files.move(file, acknowledged && !settings.cleansUp() ? InputState.IDLE : InputState.SENT);
        if (acknowledged && settings.cleansUp()) {
            awaitingOffset.add(file);
        }
    }

    int inFlight() {
        return awaitingAcks.size();
    }

    /** Tells whether it has more to do at once. */
    boolean step() {
        awaitingAcks.removeIf(sent -> sent.acks.isSettled() && acknowledged(sent));
        if (awaitingOffset.isEmpty() || source.now() < nextLookupMillis) {
            return false;
        }
        List<InputFile> asked = new ArrayList<>();
        for (Iterator<InputFile> oldest = awaitingOffset.iterator();
                oldest.hasNext() && asked.size() < LOOKUPS_PER_STEP; ) {
            InputFile file = oldest.next();
            oldest.remove();
            if (file.state == InputState.SENT && file.acks == null && !needsResend(file)) {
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
            } else if (stored.isPresent() && source.now() - file.sinceMillis >= OFFSET_TIMEOUT_MILLIS) {
                source.metrics()
                        .warning(
                                file.name,
                                "its offset has not been stored for ten minutes, so it is sent again"
                                        + " before its cleanup. A worker that froze may have overwritten it, or offset.flush.interval.ms is that long");
                file.mustResend = true;
                files.move(file, InputState.SETTLING);
            } else {
                awaitingOffset.add(file);
            }
        }
        nextLookupMillis = source.now() + (progress ? 0 : settings.scanIntervalMillis);
        return progress;
    }

    private boolean acknowledged(UnackedFile sent) {
        InputFile file = sent.file;
        boolean current = isCurrent(file, sent.offset) && sent.acks.equals(file.acks);
        boolean dropped = sent.acks.anyDropped() && settings.toleratesErrors;
        boolean refused = dropped && (settings.cleansUp() || !settings.transformsMayFilter);
        boolean scattered = !refused && sent.acks.isScattered();
        if (refused) {
            source.metrics()
                    .rejected(
                            file.name,
                            sent.acks.describeDropped() + ". The file stays; to have it sent again, "
                                    + FileOffset.howToResend(settings.connector));
        } else if (scattered) {
            source.metrics().warning(file.name, SCATTERED);
        } else {
            FileVersion version = sent.offset.version();
            source.metrics().done(file.name, describe(sent.offset) + " as version " + version.fileId());
        }
        if (dropped && !refused && !warnedDropped) {
            warnedDropped = true;
            source.metrics()
                    .warning(
                            file.name,
                            "unless a transform has filtered it out, " + sent.acks.describeDropped()
                                    + ". Connect does not tell the two apart, so this is said of the first such file only");
        }
        boolean neverStored = !refused && sent.acks.lastDropped();
        if (neverStored) {
            source.metrics()
                    .warning(
                            file.name,
                            "a transform dropped its last record, so no sink can finish it and it is not cleaned up; use"
                                    + " DropLines without remove, or set end.marker=record and let the marker through");
        }
        if (current) {
            file.acks = null;
            file.mustResend = refused;
            if (scattered && file.offset != null) {
                file.offset = file.offset.withEvidence(file.offset.evidence().with(sent.acks));
            }
            if (file.state == InputState.SENT && (scattered || (refused && file.touched))) {
                files.move(file, InputState.SETTLING);
            } else if (file.state == InputState.SENT && (refused || neverStored)) {
                files.move(file, InputState.IDLE);
            } else if (file.state == InputState.SENT) {
                alreadySent(file);
            }
        }
        return true;
    }

    private static boolean isCurrent(InputFile file, FileOffset offset) {
        return file.offset != null
                && file.offset.version().id() == offset.version().id();
    }

    private static String describe(FileOffset offset) {
        ContentInfo contents = offset.version().contents();
        return "sent " + offset.cursor().position() + " bytes"
                + (contents.binary()
                        ? " of binary"
                        : " in " + (offset.cursor().line() - 1) + " lines of " + contents.encoding());
    }
}
