package io.recsep.connect.source.internal.task;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.complete.CompleteFeed;
import io.recsep.connect.source.internal.emit.InFlightLimiter;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import io.recsep.connect.source.internal.emit.RecordFeed;
import io.recsep.connect.source.internal.follow.FollowFeed;

/** The parts of a started source task: the feed for its {@code file.mode}, and the limiter that polls that feed. */
public record SourceEngine(RecordFeed feed, InFlightLimiter limiter) {
    public static SourceEngine start(SourceContext source) {
        source.settings().cautions.forEach(caution -> source.warn(source.settings().connector, caution));
        OffsetTombstones tombstones = new OffsetTombstones(source);
        RecordFeed feed =
                source.settings().follows ? new FollowFeed(source, tombstones) : new CompleteFeed(source, tombstones);
        return new SourceEngine(feed, new InFlightLimiter(source, feed, tombstones));
    }
}
