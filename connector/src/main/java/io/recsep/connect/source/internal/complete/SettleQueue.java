package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.FileOrder;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset.SendState;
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
 * <p>Under {@code file.order}, the files that one scan found must all become ready together, or they would be sent in
 * the order of the folder's listing. So their settle time is counted from the end of that scan to the start of a later
 * one, and they are released when the later one ends.
 */
final class SettleQueue {
    private final SourceContext source;
    private final SourceSettings settings;
    private final boolean byWholeScans;
    private final List<InputFile> heldToScanEnd = new ArrayList<>();
    private final Deque<InputFile> ready = new ArrayDeque<>();
    private long scanStartMillis;

    SettleQueue(SourceContext source) {
        this.source = source;
        this.settings = source.settings();
        this.byWholeScans = settings.order != FileOrder.ANY;
    }

    void beforeScan() {
        scanStartMillis = source.now();
    }

    /** Queues a settling file that a scan has just seen, if it is ready. */
    void seen(InputFile file) {
        if (file.hasSettled(byWholeScans ? scanStartMillis : source.now()) && isMarkedReady(file)) {
            file.settled();
            (byWholeScans ? heldToScanEnd : ready).add(file);
        }
    }

    void scanEnded(InputFiles files) {
        if (!byWholeScans) {
            return;
        }
        ready.addAll(heldToScanEnd);
        heldToScanEnd.clear();
        for (InputFile file : files.all()) {
            if (file.state() == InputState.SETTLING && file.sinceMillis() >= scanStartMillis) {
                file.settleAgain();
            }
        }
    }

    /** The caller removes the files that it has dealt with. */
    Deque<InputFile> ready() {
        return ready;
    }

    /** Tells whether the file has its ready marker, if it needs one. A new upload needs a new marker. */
    private boolean isMarkedReady(InputFile file) {
        if (settings.readySuffix.isEmpty()) {
            return true;
        }
        try {
            Stat marker = source.disk().stat(source.resolve(file.name + settings.readySuffix.get()));
            boolean uploadedAgain = file.offsetIs(SendState.DONE) && file.isWrittenSinceOffset();
            long uploadNanos = file.attributes().changedNanos();
            return marker != null && (!uploadedAgain || marker.changedNanos() >= uploadNanos);
        } catch (IOException e) {
            return false;
        }
    }
}
