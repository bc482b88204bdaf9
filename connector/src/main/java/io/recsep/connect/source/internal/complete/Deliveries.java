package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.Receipt;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Follows a file from its last record to its cleanup. That needs Kafka's answer for every record, and then the final
 * offset read back from Connect's store: neither {@code commit} nor {@code commitRecord} proves that it is stored.
 */
final class Deliveries {
    private static final int LOOKUPS_PER_STEP = 2000;

    private record Unanswered(InputFile file, FileOffset offset, Receipt receipt) {}

    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final OffsetLookup lookup;
    private final Cleaner cleaner;
    private final Deque<Unanswered> unanswered = new ArrayDeque<>();
    private final Set<InputFile> unstored = new LinkedHashSet<>();
    private long nextLookupMillis;

    Deliveries(SourceContext source, InputFiles files, OffsetLookup lookup, Cleaner cleaner) {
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

    /**
     * Under {@code errors.tolerance=all} an offset advances past a record that the broker refused, so one from before a
     * restart is no ground for cleanup.
     */
    boolean distrusts(InputFile file) {
        return file.inherited && settings.toleratesErrors && settings.cleansUp();
    }

    /** The file's last record is in the batch. */
    void sent(InputFile file) {
        if (file.offset != null && file.receipt != null) {
            unanswered.add(new Unanswered(file, file.offset, file.receipt));
        }
        files.move(file, State.SENT);
    }

    /** The file is a version whose last record was sent earlier. */
    void alreadySent(InputFile file) {
        boolean answered = file.receipt == null;
        files.move(file, answered && !settings.cleansUp() ? State.RESTING : State.SENT);
        if (answered && settings.cleansUp()) {
            unstored.add(file);
        }
    }

    int inFlight() {
        return unanswered.size();
    }

    /** Tells whether it has more to do at once. */
    boolean step() {
        unanswered.removeIf(sent -> sent.receipt.isSettled() && answered(sent));
        if (unstored.isEmpty() || source.now() < nextLookupMillis) {
            return false;
        }
        List<InputFile> asked = new ArrayList<>();
        for (Iterator<InputFile> oldest = unstored.iterator(); oldest.hasNext() && asked.size() < LOOKUPS_PER_STEP; ) {
            InputFile file = oldest.next();
            oldest.remove();
            if (file.state == State.SENT && file.receipt == null) {
                asked.add(file);
            }
        }
        Map<String, FileOffset> stored = FileOffset.lookUp(lookup, asked).orElse(Map.of());
        boolean progress = false;
        for (InputFile file : asked) {
            FileOffset offset = stored.get(file.name);
            if (offset != null && offset.state() == FileOffset.State.DONE && isCurrent(file, offset)) {
                cleaner.cleanUp(file, offset.version().contents().hash());
                progress = true;
            } else {
                unstored.add(file);
            }
        }
        nextLookupMillis = source.now() + (progress ? 0 : settings.scanIntervalMillis);
        return progress;
    }

    private boolean answered(Unanswered sent) {
        InputFile file = sent.file;
        boolean current = isCurrent(file, sent.offset) && sent.receipt.equals(file.receipt);
        boolean refused = sent.receipt.anyDropped()
                && settings.toleratesErrors
                && (settings.cleansUp() || !settings.hasTransforms);
        if (refused) {
            source.metrics()
                    .rejected(
                            file.name,
                            "not all of its records reached Kafka, and errors.tolerance=all let the task go on; the"
                                    + " worker's log has the cause. The file stays; to have it sent again, give it the offset {\"resend\": WORD}");
        } else {
            FileVersion version = sent.offset.version();
            source.metrics().done(file.name, describe(sent.offset) + " as version " + version.fileId());
        }
        boolean neverStored = !refused && sent.receipt.lastDropped();
        if (neverStored) {
            source.metrics()
                    .warning(
                            file.name,
                            "a transform dropped its last record, so no sink can finish it and it is not cleaned up; use"
                                    + " DropLines, or set end.marker=record and let the marker through");
        }
        if (current) {
            file.receipt = null;
            if (refused) {
                file.offset = sent.offset.closed();
            }
            if (file.state == State.SENT && (refused || neverStored)) {
                files.move(file, State.RESTING);
            } else if (file.state == State.SENT) {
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
        Contents contents = offset.version().contents();
        return "sent " + offset.cursor().position() + " bytes"
                + (contents.binary()
                        ? " of binary"
                        : " in " + (offset.cursor().line() - 1) + " lines of " + contents.encoding());
    }
}
