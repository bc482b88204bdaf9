package io.recsep.connect.sink.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Retries;
import io.recsep.internal.io.Stat;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Maps a key to its target: a path that is never outside the output folder or inside a work folder. */
public final class OutputFolder {
    static final int MAX_NAME_BYTES = 255;
    private static final int MAX_PATH_BYTES = 4000;

    private final Disk disk;
    private final SinkSettings settings;

    public final NameClashes clashes;

    OutputFolder(TaskEnvironment environment, SinkSettings settings) {
        this.disk = environment.disk();
        this.settings = settings;
        this.clashes = new NameClashes(environment, settings);
    }

    /**
     * Returns a key's path below the output folder. {@link #obstacle} tells whether a file can be put there.
     *
     * @throws MalformedRecordException for a key that the source could not have sent, such as {@code ../x}
     */
    public String target(String topic, String key) {
        List<String> keyParts = Arrays.asList(key.split("/", -1));
        String name = keyParts.get(keyParts.size() - 1);
        refuseIf(key.startsWith("/") || keyParts.contains(".."), "would leave output.path");
        refuseIf(name.isEmpty() || name.equals("."), "names no file");
        refuseIf(
                key.startsWith("{\"schema\":") && key.contains("\"payload\":"),
                "is a JSON envelope; use the key.converter that the source uses");
        refuseIf(keyParts.contains(WorkFolder.DEFAULT_NAME), "would enter the work folder");
        refuseIf(key.indexOf(0) >= 0, "is no path: it has a NUL");
        return Arrays.stream(settings.template.expand(topic, key).split("/", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .collect(joining("/"));
    }

    /** Returns the absolute path of a target that has no {@link #obstacle}. */
    public Path resolve(String target) {
        return FileNames.resolve(settings.outputPath, target).normalize();
    }

    /** Returns null if nothing is at the target, or if its path cannot be used or examined. */
    public @Nullable Stat statOrNull(String target) throws IOException {
        @Nullable Stat[] found = {null};
        Retries.persistentFailure(() -> found[0] = obstacle(target) == null ? disk.stat(resolve(target)) : null);
        return found[0];
    }

    /** Returns why a file cannot be put at this target now, or null if nothing is seen to prevent it. */
    public @Nullable String obstacle(String target) throws IOException {
        String problem = nameProblem(target);
        problem = problem != null ? problem : linkProblem(resolve(target));
        if (problem != null) {
            return "its path " + problem;
        }
        Path file = resolve(target);
        for (Path path = file; path != null && !path.equals(settings.outputPath); path = path.getParent()) {
            Stat stat = disk.stat(path);
            if (stat != null) {
                boolean inTheWay =
                        path.equals(file) ? stat.isFolder() : !stat.isFolder() && stat.kind() != Stat.FileType.LINK;
                return inTheWay
                        ? Printable.quoted(path) + " is in the way, being " + (stat.isFolder() ? "a" : "no") + " folder"
                        : null;
            }
        }
        return null;
    }

    /** Returns what is wrong with the path itself, whatever is on disk, or null. */
    private @Nullable String nameProblem(String target) {
        for (String part : target.split("/", -1)) {
            if (part.isEmpty() || part.equals("..")) {
                return "would leave output.path";
            } else if (part.equalsIgnoreCase(WorkFolder.DEFAULT_NAME)) {
                return "would enter the work folder";
            } else if (part.getBytes(UTF_8).length > MAX_NAME_BYTES) {
                return "has a name of more than 255 bytes; rename the file, or shorten output.file.template";
            }
        }
        if ((settings.outputPath + target).getBytes(UTF_8).length > MAX_PATH_BYTES) {
            return "has more than 4000 bytes";
        }
        try {
            Path file = resolve(target);
            if (!file.startsWith(settings.outputPath) || file.equals(settings.outputPath)) {
                return "would leave output.path";
            }
            return file.startsWith(settings.workPath) ? "would enter the work folder" : null;
        } catch (InvalidPathException e) {
            return "is none on this system: " + Printable.of(e.getReason());
        }
    }

    /** Checks the links among the file's folders. A link at the path itself is replaced, and never followed. */
    private @Nullable String linkProblem(Path file) throws IOException {
        Path path = settings.outputPath;
        for (int depth = path.getNameCount(); depth < file.getNameCount() - 1; depth++) {
            path = path.resolve(file.getName(depth));
            Stat stat = disk.stat(path);
            if (stat == null || (!stat.isFolder() && stat.kind() != Stat.FileType.LINK)) {
                return null;
            } else if (stat.kind() == Stat.FileType.LINK && !leadsInside(path, file)) {
                return "passes the link " + Printable.quoted(path) + ", which leads to no folder of output.path";
            }
        }
        return null;
    }

    private boolean leadsInside(Path link, Path file) throws IOException {
        Path folder;
        try {
            folder = disk.realPath(link);
        } catch (FileSystemException e) { // it dangles or loops
            return false;
        }
        Stat stat = disk.stat(folder);
        Path real = folder.resolve(link.relativize(file));
        return stat != null
                && stat.isFolder()
                && real.startsWith(disk.realPath(settings.outputPath))
                && !real.startsWith(disk.realPath(settings.workPath));
    }

    private static void refuseIf(boolean wrong, String reason) {
        if (wrong) {
            throw new MalformedRecordException("the key " + reason);
        }
    }
}
