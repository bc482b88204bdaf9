package io.recsep.connect.sink.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Detects two paths that the storage treats as one, as SMB does {@code Report.txt} and {@code report.txt}, so that one
 * file does not replace the other. It relies on a folder's listing, which has the name that a file was created with.
 */
public final class NameClashes {
    private static final int MAX_KNOWN = 100_000;
    private static final long KNOWN_MILLIS = 10_000;

    private final TaskEnvironment environment;
    private final Disk disk;
    private final SinkSettings settings;

    /** Caches listings, which are slow. Maps a folded path to its last name as the storage has it. */
    private final Map<String, String> known = new HashMap<>();

    private long knownSinceMillis;

    NameClashes(TaskEnvironment environment, SinkSettings settings) {
        this.environment = environment;
        this.disk = environment.disk();
        this.settings = settings;
        this.knownSinceMillis = environment.elapsedMillis();
    }

    /** Returns the path that the file at this target was created under, or null if that is the target itself. */
    public @Nullable String otherName(String target) throws IOException {
        String stored = asStored(target);
        int slash = target.lastIndexOf('/');
        boolean sameLastName = stored.substring(stored.lastIndexOf('/') + 1).equals(target.substring(slash + 1));
        Path spellingFile = settings.workFolder().spelling(fold(target));
        if (sameLastName && slash > 0 && disk.stat(spellingFile) != null) {
            stored = new String(DiskFiles.readAll(disk, spellingFile), UTF_8);
        }
        return stored.equals(target) ? null : stored;
    }

    /**
     * Call before creating a file at this target. If its folder exists as {@code Logs} and the target says {@code
     * logs}, no listing will show that later, so the target is recorded in the work folder.
     */
    public void beforeCreating(String target, Publisher publisher, Path scratch) throws IOException {
        known.remove(fold(target));
        String folder = target.substring(0, Math.max(0, target.lastIndexOf('/')));
        if (folder.isEmpty()) {
            return;
        }
        Path spellingFile = settings.workFolder().spelling(fold(target));
        if (!asStored(folder).equals(folder)) {
            publisher.createFolders(Publisher.parent(spellingFile));
            DiskFiles.create(disk, scratch, target.getBytes(UTF_8));
            Publisher.publish(disk, scratch, spellingFile);
        } else if (disk.stat(spellingFile) != null) {
            disk.delete(spellingFile);
        }
    }

    private String asStored(String path) throws IOException {
        if (known.size() > MAX_KNOWN || environment.elapsedMillis() - knownSinceMillis > KNOWN_MILLIS) {
            known.clear();
            knownSinceMillis = environment.elapsedMillis();
        }
        String stored = "";
        for (String name : path.split("/", -1)) {
            String folder = stored.isEmpty() ? "" : stored + "/";
            stored = folder + (name.equals(known.get(fold(folder + name))) ? name : lookUp(folder, name));
        }
        return stored;
    }

    private String lookUp(String prefix, String name) throws IOException {
        Path folder = FileNames.resolve(settings.outputPath, prefix);
        if (!existsUnderAnotherSpelling(folder, name)) {
            return name;
        }
        String folded = fold(name);
        String found = null;
        try (DirectoryStream<Path> entries = disk.list(folder)) {
            for (Path entry : entries) {
                String listed = FileNames.name(entry);
                if (known.size() <= MAX_KNOWN) {
                    known.put(fold(prefix + listed), listed);
                }
                found = !name.equals(found) && fold(listed).equals(folded) ? listed : found;
            }
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        return found == null ? name : found;
    }

    /** A cheap test that saves the listing on ordinary, case-sensitive storage. */
    private boolean existsUnderAnotherSpelling(Path folder, String name) throws IOException {
        Set<String> others = new LinkedHashSet<>(List.of(
                name.toUpperCase(Locale.ROOT),
                name.toLowerCase(Locale.ROOT),
                Normalizer.normalize(name, Normalizer.Form.NFC),
                Normalizer.normalize(name, Normalizer.Form.NFD),
                fold(name)));
        for (String other : others) {
            boolean possible = !other.isEmpty() && other.getBytes(UTF_8).length <= OutputFolder.MAX_NAME_BYTES;
            if (possible && !other.equals(name) && disk.stat(FileNames.resolve(folder, other)) != null) {
                return true;
            }
        }
        return false;
    }

    /** Removes the differences that some storage ignores: case, the Unicode form, and trailing dots and spaces. */
    private static String fold(String path) {
        return Normalizer.normalize(path, Normalizer.Form.NFC)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("[. ]+$", "");
    }
}
