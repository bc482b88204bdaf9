package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.UnreadFiles.Unread;
import io.recsep.internal.util.Printable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives up the search for files that have gone missing, with one warning for each log that they belong to. */
record LostFileReporter(SourceContext source, FollowedLogs logs, UnreadFiles unread) {
    /** A missing file may be on its way to an archive, so its loss is told only after this long. */
    private static final long SEARCH_MILLIS = 5000;

    /** A file beside the log that can never be read does not keep the loss untold for longer than this. */
    private static final long LONGEST_SEARCH_MILLIS = 300_000;

    /** After a scan, tells of what has been looked for long enough. */
    void report() {
        Map<String, String> causes = new LinkedHashMap<>();
        for (FollowedLog log : logs.all()) {
            log.incompleteMillis = log.stability.isRecentlyIncomplete() ? source.now() : log.incompleteMillis;
            for (Generation generation : log.generations) {
                if (generation.isUnreachable() && isSearchOver(log, generation.changedMillis)) {
                    if (generation.isUnfinished() && !generation.binary) {
                        causes.put(
                                log.key,
                                generation.describe() + " is gone or truncated, and no copy of it is in sight");
                    }
                    generation.setState(GenerationState.GONE);
                }
            }
            if (causes.containsKey(log.key)) {
                log.stability.markUnstable(); // files may have waited for this
                unread.giveUp(known -> known.isOf(log));
            }
        }
        warn(causes, unread.giveUp(this::isSearchOver));
    }

    /** An unread file may be the copy of a generation that is being looked for, and then one warning does for both. */
    private boolean isSearchOver(Unread known) {
        RelatedFile rotation = known.rotation();
        return rotation == null
                ? source.now() - known.seenMillis() >= SEARCH_MILLIS
                : isSearchOver(rotation.log(), known.seenMillis())
                        && !rotation.log().has(its -> its.isUnreachable() && its.isUnfinished());
    }

    private boolean isSearchOver(FollowedLog log, long missedMillis) {
        return log.stability.isRecentlyIncomplete()
                ? source.now() - missedMillis >= LONGEST_SEARCH_MILLIS && log.has(Generation::isLive)
                : source.now() - Math.max(missedMillis, log.incompleteMillis) >= SEARCH_MILLIS
                        && !log.stability.awaitsTwoStableScans();
    }

    /** Warns of these causes, by log, and of the unread files whose logs have none. */
    void warn(Map<String, String> causes, List<Unread> unreadFiles) {
        for (Unread known : unreadFiles) {
            ScannedFile file = known.file();
            RelatedFile rotation = known.rotation();
            String cause = "the file that was at " + Printable.quoted(file.name) + " went before it could be read";
            if (rotation != null && rotation.mayFollowRotation()) {
                causes.putIfAbsent(rotation.log().key, cause);
            } else if (file.selected) {
                causes.putIfAbsent(file.name, cause);
            }
        }
        causes.forEach(source.metrics()::lost);
    }
}
