package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.FileOrder;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Decides when a file is ready to be read, and holds the ready ones until their offsets have been looked up.
 *
 * <p>Under {@code file.order}, files that one scan found together must become ready together, or the order of the
 * folder's listing would show. So their settle time runs from the end of that scan to the start of a later one, and they
 * are handed on when that one ends.
 */
final class SettleQueue {
    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final boolean byWholeScans;
    private final List<InputFile> heldToScanEnd = new ArrayList<>();
    private final Deque<InputFile> ready = new ArrayDeque<>();
    private long scanStartMillis;

    SettleQueue(SourceContext source, InputFiles files) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.byWholeScans = settings.order != FileOrder.ANY;
    }

    void beforeScan() {
        scanStartMillis = source.now();
    }

    /** A scan has seen a file that is settling, and its stamp is up to date. */
    void seen(InputFile file) {
        long now = source.now();
        long quietMillis = Math.max(0, (byWholeScans ? scanStartMillis : now) - file.sinceMillis);
        boolean looksUnfinished = file.attributes.size() == 0 || file.endsInNuls;
        if (quietMillis >= (looksUnfinished ? settings.longSettleMillis() : settings.minimumAgeMillis)
                && now >= file.notBeforeMillis
                && isMarkedReady(file)) {
            files.move(file, InputState.QUEUED);
            (byWholeScans ? heldToScanEnd : ready).add(file);
        }
    }

    void scanEnded() {
        if (!byWholeScans) {
            return;
        }
        ready.addAll(heldToScanEnd);
        heldToScanEnd.clear();
        long now = source.now();
        for (InputFile file : files.all()) {
            if (file.state == InputState.SETTLING && file.sinceMillis >= scanStartMillis) {
                file.sinceMillis = now;
            }
        }
    }

    /** The caller removes the files that it has dealt with. */
    Deque<InputFile> ready() {
        return ready;
    }

    /** A marker that was left from the version before does not vouch for a new upload. */
    private boolean isMarkedReady(InputFile file) {
        if (settings.readySuffix.isEmpty()) {
            return true;
        }
        try {
            Stat marker = source.disk().stat(source.resolve(file.name + settings.readySuffix.get()));
            boolean uploadedAgain = file.offsetIs(FileOffset.SendState.DONE)
                    && file.offset != null
                    && file.attributes.writtenSince(file.offset.version().attributes());
            return marker != null && (!uploadedAgain || marker.changedNanos() >= file.attributes.changedNanos());
        } catch (IOException e) {
            return false;
        }
    }
}
