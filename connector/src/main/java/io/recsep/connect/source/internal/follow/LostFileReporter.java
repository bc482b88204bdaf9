package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.UnreadFiles.Unread;
import io.recsep.internal.util.Printable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Ends the search for files that stay missing, and warns once for each log that lines may be lost (F5). */
record LostFileReporter(SourceContext source, FollowedLogs logs, UnreadFiles unread) {
    /** A missing file may be on its way into an archive, so its loss is reported only after this long. */
    private static final long SEARCH_MILLIS = 5000;

    /** An unreadable file beside the log may be the missing one, and delays the warning by up to this long. */
    private static final long LONGEST_SEARCH_MILLIS = 300_000;

    /** After a scan, warns of the files that have been missing for long enough. */
    void report() {
        Map<String, String> causes = new LinkedHashMap<>();
        for (FollowedLog log : logs.all()) {
            log.incompleteMillis = log.stability.isRecentlyIncomplete() ? source.now() : log.incompleteMillis;
            for (Generation generation : log.generations) {
                if (generation.isUnreachable() && isSearchOver(log, generation.changedMillis)) {
                    if (generation.isUnfinished() && !generation.binary) {
                        causes.put(log.key, describeLoss(generation));
                    }
                    generation.setState(GenerationState.GONE);
                }
            }
            if (causes.containsKey(log.key)) {
                log.stability.markUnstable(); // so that files that waited for the warning are looked at again
                unread.giveUp(known -> known.isOf(log));
            }
        }
        warn(causes, unread.giveUp(this::isSearchOver));
    }

    private static String describeLoss(Generation generation) {
        String progress = generation.sent == null
                ? "none of which was sent"
                : "which was sent up to line " + (generation.sent.cursor().line() - 1);
        return "the file that was at " + Printable.quoted(generation.location.name()) + ", " + progress
                + ", is gone or truncated, and no copy of it is in sight";
    }

    /** An unread file may be the copy of a generation that is still being looked for. One warning then covers both. */
    private boolean isSearchOver(Unread known) {
        FollowedLog log = known.rotation() != null ? known.rotation().log() : logs.get(known.key());
        return log == null
                ? source.now() - known.seenMillis() >= SEARCH_MILLIS
                : isSearchOver(log, known.seenMillis()) && !log.has(its -> its.isUnreachable() && its.isUnfinished());
    }

    private boolean isSearchOver(FollowedLog log, long missedMillis) {
        return log.stability.isRecentlyIncomplete()
                ? source.now() - missedMillis >= LONGEST_SEARCH_MILLIS && log.has(Generation::isLive)
                : source.now() - Math.max(missedMillis, log.incompleteMillis) >= SEARCH_MILLIS
                        && !log.stability.awaitsTwoStableScans();
    }

    /** Warns once for each log: with the cause that is given under its key, or else of one of its unread files. */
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
