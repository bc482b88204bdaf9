package io.recsep.connect.source.internal;

import java.util.concurrent.atomic.AtomicLong;

/** What Kafka has said of a run of records. Connect reports on each from whichever thread hears of it. */
public final class Receipt {
    private final AtomicLong outstanding = new AtomicLong();
    private volatile boolean anyDropped;
    private volatile boolean lastDropped;

    public void sent() {
        outstanding.incrementAndGet();
    }

    public void answered(boolean written, boolean last) {
        if (!written) {
            anyDropped = true;
            if (last) {
                lastDropped = true;
            }
        }
        outstanding.decrementAndGet();
    }

    public boolean isSettled() {
        return outstanding.get() == 0;
    }

    /** A record was filtered out, or was refused under {@code errors.tolerance=all}. Connect does not say which. */
    public boolean anyDropped() {
        return anyDropped;
    }

    public boolean lastDropped() {
        return lastDropped;
    }
}
