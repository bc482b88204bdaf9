package io.recsep.connect.source.internal;

import io.recsep.connect.common.metrics.BatchCounters;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import io.recsep.internal.lines.LineScanner;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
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

    /** Tells whether the lines just split had a quote that never closes, and warns of it if {@code warn} is set. */
    public boolean reportUnclosedQuote(String name, boolean warn) {
        long line = counters.takeUnclosedQuote();
        if (line > 0 && warn) {
            warn(
                    name,
                    "line " + line + " has a quote that does not close its cell within " + LineScanner.MAX_QUOTED_UNITS
                            + " characters, so it is read as data; check quote.char");
        }
        return line > 0;
    }
}
