package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files that one scan saw, which of them are accounted for, and what was read of them to find that out. */
final class ScanView {
    private static final int MAX_CACHED_PROBES = 4096;

    private final SourceContext source;
    private final Map<String, Sighting> files;
    private final Map<String, Stat> settledBefore;
    private final Set<String> claimed = new HashSet<>();
    private final Set<String> undecided = new HashSet<>();
    private final Map<String, Probe> probes = new HashMap<>();

    /** @param settledBefore the last view's {@link #settled} */
    ScanView(SourceContext source, Map<String, Sighting> files, Map<String, Stat> settledBefore) {
        this.source = source;
        this.files = files;
        this.settledBefore = settledBefore;
    }

    @Nullable
    Sighting get(String name) {
        return files.get(name);
    }

    boolean isEmpty() {
        return files.isEmpty();
    }

    void claim(String name) {
        claimed.add(name);
    }

    boolean isClaimed(String name) {
        return claimed.contains(name);
    }

    List<Sighting> unclaimed() {
        return files.values().stream().filter(file -> !isClaimed(file.name())).toList();
    }

    /** Tells whether the file is new, has changed, or was left undecided by the last scan. */
    boolean isFresh(Sighting file) {
        return !file.stat().equals(settledBefore.get(file.name()));
    }

    /** Tells whether the last scan saw this very file, and passed over it. */
    boolean wasThereBefore(Sighting file) {
        Stat before = settledBefore.get(file.name());
        return before != null
                && before.inode() == file.stat().inode()
                && before.size() <= file.stat().size();
    }

    /** Has the next scan look at the file again. */
    void leaveUndecided(Sighting file) {
        undecided.add(file.name());
    }

    /** The files that are no generation, and need no further look until they change. */
    Map<String, Stat> settled() {
        Map<String, Stat> settled = new HashMap<>();
        unclaimed().stream()
                .filter(file -> !undecided.contains(file.name()))
                .forEach(file -> settled.put(file.name(), file.stat()));
        return settled;
    }

    interface Test {
        boolean on(Probe file) throws IOException;
    }

    /** A file that has just gone, or an archive that is still being written, fails every test. */
    boolean test(Sighting file, long likelyOrigin, Test test) throws IOException {
        try {
            return test.on(probe(file, likelyOrigin));
        } catch (NoSuchFileException | BadArchiveException e) {
            return false;
        }
    }

    Probe probe(Sighting file, long likelyOrigin) throws IOException {
        Probe probe = probes.get(file.name());
        if (probe == null) {
            if (probes.size() == MAX_CACHED_PROBES) {
                probes.clear();
            }
            probe = new Probe(source.disk(), file.path(), likelyOrigin);
            probes.put(file.name(), probe);
        }
        return probe;
    }
}
