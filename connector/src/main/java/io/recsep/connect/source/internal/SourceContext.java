package io.recsep.connect.source.internal;

import io.recsep.Warning;
import io.recsep.connect.common.metrics.BatchCounters;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.content.ContentInspector;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.jspecify.annotations.Nullable;

/** The settings, disk, clock, offset store and metrics that all parts of a source task share. */
public record SourceContext(
        TaskEnvironment environment,
        SourceSettings settings,
        OffsetStorageReader offsets,
        SourceMetrics metrics,
        BatchCounters counters,
        NameWarnings nameWarnings) {
    public static SourceContext of(
            TaskEnvironment environment, SourceSettings settings, OffsetStorageReader offsets, SourceMetrics metrics) {
        NameWarnings warnings = new NameWarnings(settings, metrics);
        return new SourceContext(environment, settings, offsets, metrics, new BatchCounters(), warnings);
    }

    public Disk disk() {
        return environment.disk();
    }

    public long now() {
        return environment.elapsedMillis();
    }

    public Path resolve(String name) {
        return FileNames.resolve(settings.inputPath, name);
    }

    /** Logs a warning about a file, a folder or the connector, and keeps it for JMX. */
    public void warn(String name, String text) {
        metrics.warning(name, text);
    }

    /** As {@link Disk#stat}, but under {@code input.follow.links} it describes a link's target, if there is one. */
    @Nullable
    public Stat stat(Path path) throws IOException {
        Stat stat = disk().stat(path);
        if (stat == null || stat.kind() != Stat.FileType.LINK || !settings.followsLinks) {
            return stat;
        }
        try {
            return disk().stat(disk().realPath(path));
        } catch (FileSystemException e) {
            // A link that leads nowhere is described as a link. Only the message shows a loop of links, or a file in
            // place of a folder. Any other failure may be temporary, so it is thrown.
            if (e instanceof NoSuchFileException
                    || e instanceof AccessDeniedException
                    || String.valueOf(e.getReason()).matches(".*(symbolic link|Not a directory).*")) {
                return stat;
            }
            throw e;
        }
    }

    /** Tells whether the settings select a file that a scan has found. If they nearly do, that is reported once. */
    public boolean selects(String name) {
        boolean selected = settings.selects(name);
        if (!selected) {
            nameWarnings.leftOut(name);
        }
        return selected;
    }

    /** Tells whether {@code file.maximum.age.ms} leaves a file alone. */
    public boolean isTooOld(Stat stat) {
        return settings.maximumAgeMillis
                .filter(age -> environment.epochMillis() - Math.floorDiv(stat.modifiedNanos(), 1_000_000) > age)
                .isPresent();
    }

    public void reportNotRegularFile(String name, Stat stat) {
        String link = settings.followsLinks
                ? "it is a link that leads nowhere"
                : "it is a link; input.follow.links=true follows it";
        metrics.skipped(name, stat.kind() == Stat.FileType.LINK ? link : "it is a pipe, socket or device");
    }

    public void reportCharset(String name, Detection detection) {
        metrics.charset(detection.charset());
        if (detection.basis() == Detection.Basis.WEAK_GUESS) {
            warn(
                    name,
                    "read as " + detection.charset() + ", which is a weak guess; set file.charset or"
                            + " file.charset.candidates if the letters are wrong");
        } else if (detection.guessed()) {
            metrics.info(name, "read as " + detection.charset() + ", which is a guess; file.charset overrides it");
        }
    }

    /** What the user must be told about a file's text, and about how the rule fits it. */
    public static List<Warning> doubtsOf(ContentInspector inspected) {
        return Stream.concat(inspected.detection().doubts().stream(), inspected.ruleDoubts().stream())
                .toList();
    }

    /** Warns of what was doubtful in the lines just split, except of the kinds in {@code warned}, and adds to that. */
    public void reportDoubts(String name, Set<Warning.Kind> warned) {
        for (Warning doubt : counters.takeDoubts()) {
            if (warned.add(doubt.kind())) {
                warn(name, doubt.message());
            }
        }
    }
}
