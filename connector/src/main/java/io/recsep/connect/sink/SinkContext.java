package io.recsep.connect.sink;

import io.recsep.connect.internal.Host;
import io.recsep.connect.internal.metrics.SinkMetrics;
import io.recsep.connect.internal.metrics.Tally;

/** What all of a task's partitions share. */
record SinkContext(
        Host host,
        SinkSettings settings,
        OutputFolder output,
        Staging staging,
        CheckTimer checkTimer,
        SinkMetrics metrics,
        Tally tally) {
    static SinkContext of(Host host, SinkSettings settings) {
        return new SinkContext(
                host,
                settings,
                new OutputFolder(host, settings),
                new Staging(host),
                new CheckTimer(host),
                new SinkMetrics(),
                new Tally());
    }
}
