package io.recsep.connect.source;

import java.util.concurrent.atomic.AtomicLong;

/** What Kafka has said of a run of records. Connect reports on each from whichever thread hears of it. */
final class Receipt {
    private final AtomicLong outstanding = new AtomicLong();
    private volatile boolean anyDropped;
    private volatile boolean lastDropped;

    void sent() {
        outstanding.incrementAndGet();
    }

    void answered(boolean written, boolean last) {
        if (!written) {
            anyDropped = true;
            if (last) {
                lastDropped = true;
            }
        }
        outstanding.decrementAndGet();
    }

    boolean isSettled() {
        return outstanding.get() == 0;
    }

    /** A record was filtered out, or was refused under {@code errors.tolerance=all}. Connect does not say which. */
    boolean anyDropped() {
        return anyDropped;
    }

    boolean lastDropped() {
        return lastDropped;
    }
}
