package io.recsep.connect.source.internal.complete;

import io.recsep.connect.internal.Backoff;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.complete.InputFile.State;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Starts the jobs that take files out of the input folder, and finishes those that a crash or a failure cut short. */
final class Cleaner {
    private static final long UNDER_WAY = Long.MAX_VALUE;

    private final SourceContext source;
    private final InputFiles files;
    private final Lanes lanes;

    /** When each file that was found under a hidden name may be tried again. */
    private final Map<Claim, Long> strays = new HashMap<>();

    Cleaner(SourceContext source, InputFiles files, Lanes lanes) {
        this.source = source;
        this.files = files;
        this.lanes = lanes;
    }

    /** Kafka holds the version with this hash, and its final offset is stored. */
    void cleanUp(InputFile file, long hash) {
        files.move(file, State.CLEANING);
        lanes.add(file.name, file.stamp, () -> {
            Path path = file.path(source);
            return new CleanupJob(source, new Claim(file.name, hash), path, path, file.stamp, outcomeFor(file));
        });
    }

    /** A scan has found a file under its hidden name. */
    void found(Claim claim, Path hidden, Stat stat) {
        InputFile file = files.get(claim.name());
        Long notBefore = strays.get(claim);
        if ((file != null && file.state == State.CLEANING) || (notBefore != null && source.now() < notBefore)) {
            return;
        }
        strays.put(claim, UNDER_WAY);
        CleanupJob.Outcome outcome = new CleanupJob.Outcome() {
            @Override
            public void removed() {
                strays.remove(claim);
            }

            @Override
            public void differs() {
                strays.remove(claim);
            }

            @Override
            public void failed(IOException cause) {
                if (cause instanceof NoSuchFileException && isGone(hidden)) {
                    strays.remove(claim);
                    return;
                } else if (notBefore == null) {
                    source.metrics()
                            .warning(
                                    claim.name(),
                                    "was sent, and waits for its cleanup as " + hidden + ": " + Printable.cause(cause));
                }
                strays.put(claim, source.now() + Backoff.millisAfter(Integer.MAX_VALUE));
            }
        };
        Stamp stamp = Stamp.of(stat);
        lanes.add(
                claim.name(),
                stamp,
                () -> new CleanupJob(source, claim, source.resolve(claim.name()), hidden, stamp, outcome));
    }

    /** Moves a file that cannot be read to the error folder. */
    void setAside(InputFile file, Path errorFolder, String reason) {
        try {
            Stat stat = source.stat(file.path(source));
            if (stat == null || !Stamp.of(stat).equals(file.stamp)) {
                files.move(file, State.SETTLING);
                return;
            }
            Path moved = Relocation.run(source, file.path(source), FileNames.resolve(errorFolder, file.name));
            source.metrics().rejected(file.name, reason + ". It was moved to " + moved);
            files.remove(file);
            removeMarker(source, file.name, errorFolder);
        } catch (IOException e) {
            if (file.state != State.MISSING) {
                source.metrics()
                        .rejected(file.name, reason + ". It cannot be moved to error.path: " + Printable.cause(e));
                files.move(file, State.RESTING);
            }
        }
    }

    /** Moves a file's ready marker to a folder, or deletes it if there is no folder. */
    static void removeMarker(SourceContext source, String name, @Nullable Path folder) throws IOException {
        String marker = name + source.settings().readySuffix.orElse("");
        if (marker.equals(name) || source.disk().stat(source.resolve(marker)) == null) {
            return;
        } else if (folder == null) {
            source.disk().delete(source.resolve(marker));
        } else {
            Relocation.run(source, source.resolve(marker), FileNames.resolve(folder, marker));
        }
    }

    private CleanupJob.Outcome outcomeFor(InputFile file) {
        return new CleanupJob.Outcome() {
            @Override
            public void removed() {
                files.remove(file);
            }

            @Override
            public void differs() {
                file.suspect = true;
                files.move(file, State.SETTLING);
            }

            @Override
            public void failed(IOException cause) {
                file.mayHaveLeft = true;
                if (cause instanceof NoSuchFileException && isGone(file.path(source))) {
                    files.move(file, State.MISSING);
                } else {
                    files.retryLater(file, "cleaned up, though Kafka holds it", cause);
                }
            }
        };
    }

    private boolean isGone(Path path) {
        try {
            return source.disk().stat(path) == null;
        } catch (IOException e) {
            return false;
        }
    }
}
