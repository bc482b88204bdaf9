package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.scan.FolderScanner;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Warns, as a task stops, of files that the next task may not find (F5). A file of which Kafka has no line may be in no
 * stored offset, so only this task knows that it existed.
 */
record StopCheck(
        SourceContext source,
        GenerationReader reader,
        LostFileReporter losses,
        FolderView view,
        FolderScanner scanner,
        long deadline) {
    /** This has to fit well into Connect's task.shutdown.graceful.timeout.ms. */
    static final long LONGEST_MILLIS = 1000;

    /** Scans without a pause while a file is missing, so that an ordinary rotation is not taken for a loss. */
    void run(Runnable afterScan) {
        reader.handles().pauseFrom(deadline);
        List<Generation> unchecked = check(generations().stream()
                .filter(its -> its.isUnacknowledged() || (its.handle != null && its.hasNoLineInKafka()))
                .toList());
        boolean searches =
                !unchecked.isEmpty() || !losses.unread().isEmpty() || !missing().isEmpty();
        boolean hasScanned = false;
        for (int round = 0; searches && round < ScanStability.MAX_SCANS_TO_WAIT && scan(); round++) {
            afterScan.run();
            hasScanned = true;
            unchecked = check(unchecked);
            searches = !unchecked.isEmpty()
                    || losses.unread().hasMissing()
                    || !missing().isEmpty();
        }
        report(unchecked, hasScanned ? 0 : losses.unread().countInSight());
    }

    /** Returns the generations whose files could not be looked at. */
    private List<Generation> check(List<Generation> generations) {
        return generations.stream()
                .filter(its -> source.now() >= deadline || !locate(its))
                .toList();
    }

    /** Checks that the generation's file is still there. The last scan may be long ago, if the task was paused. */
    private boolean locate(Generation generation) {
        try {
            if (generation.handle != null) {
                generation.size = Math.max(generation.size, generation.handle.size());
            }
            ScannedFile file = generation.file;
            Stat stat = file == null ? null : source.stat(file.path);
            if (file != null && (stat == null || stat.inode() != file.stat.inode())) {
                generation.markOutOfSight(source.now());
            }
        } catch (IOException e) {
            reader.recheck(generation); // so that a stale handle is given up
            return false;
        }
        return reader.recheck(generation);
    }

    /** Returns false if the time ran out. */
    private boolean scan() {
        reader.handles().beginStep();
        scanner.restart();
        view.forgetScan();
        while (source.now() < deadline) {
            if (scanner.step() == FolderScanner.ScanState.ENDED) {
                return source.now() < deadline;
            }
        }
        return false;
    }

    private List<Generation> generations() {
        return reader.logs().all().stream()
                .flatMap(log -> log.generations.stream())
                .toList();
    }

    private List<Generation> missing() {
        return generations().stream()
                .filter(its -> its.isUnacknowledged() && !willBeFound(its))
                .toList();
    }

    /** The next task finds a file, or its archive, that the globs match or that its log's offset leads to. */
    private boolean willBeFound(Generation generation) {
        FollowedLog log = generation.log;
        ScannedFile file = generation.file == null && generation.handle != null && generation.copyName != null
                ? view.get(generation.copyName, log)
                : generation.file;
        if (file == null || view.isHidden(file)) {
            return false;
        }
        RelatedFile related = view.related(file);
        return file.selected
                || generation.isInOffset()
                || (log.hasOffset() && related != null && related.log().equals(log) && hasKnownNamePattern(related));
    }

    /** The next task takes a name such as app.1.log for a rotated one only if the offset has one of that pattern. */
    private static boolean hasKnownNamePattern(RelatedFile related) {
        return related.relation() == RotatedName.Relation.ROTATED
                || (related.hasRotatedName()
                        && related.log()
                                .has(its -> its.isInOffset()
                                        && RotatedName.areOfOneSeries(its.location.name(), related.file().name)));
    }

    private void report(List<Generation> unchecked, int uncheckedUnread) {
        List<Generation> missing = missing();
        Map<String, String> causes = new LinkedHashMap<>();
        for (Generation generation : missing) {
            String cause = "the task stops before Kafka has the lines of the file that was at "
                    + Printable.quoted(generation.location.name()) + ", and the next task may not find that file";
            causes.put(generation.log.key, cause);
        }
        losses.warn(causes, losses.unread().giveUp(any -> true));
        long count = uncheckedUnread
                + unchecked.stream()
                        .filter(its -> its.isUnacknowledged() && !missing.contains(its))
                        .count();
        if (count > 0 && source.now() >= deadline) {
            String message = "the task stops with no time to look for " + count + " of the files that Kafka has no line"
                    + " of. If one has gone, nothing more is said of it";
            source.warn(source.settings().inputPath.toString(), message);
        }
    }
}
