package io.recsep.connect.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.recsep.connect.internal.work.WorkFolder;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a key's file goes, which is never outside the output folder or inside a work folder. */
final class OutputFolder {
    private static final int MAX_NAME_BYTES = 255;
    private static final int MAX_PATH_BYTES = 4000;

    private final Disk disk;
    private final SinkSettings settings;

    OutputFolder(Disk disk, SinkSettings settings) {
        this.disk = disk;
        this.settings = settings;
    }

    /** Returns the path below the output folder, or throws {@link MalformedRecordException}. */
    String target(String topic, String key) throws IOException {
        List<String> keyParts = Arrays.asList(key.split("/", -1));
        String name = keyParts.get(keyParts.size() - 1);
        refuseIf(key.startsWith("/") || keyParts.contains(".."), "would leave output.path");
        refuseIf(name.isEmpty() || name.equals("."), "names no file");
        refuseIf(
                key.startsWith("{\"schema\":") && key.contains("\"payload\":"),
                "is a JSON envelope; use the key.converter that the source uses");
        String target = Arrays.stream(settings.template.expand(topic, key).split("/", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .collect(joining("/"));
        for (String part : target.split("/", -1)) {
            refuseIf(part.isEmpty() || part.equals(".."), "would leave output.path");
            refuseIf(part.equalsIgnoreCase(WorkFolder.DEFAULT_NAME), "would enter the work folder");
            refuseIf(part.getBytes(UTF_8).length > MAX_NAME_BYTES, "has a name of more than 255 bytes");
        }
        refuseIf(
                (settings.outputPath + target).getBytes(UTF_8).length > MAX_PATH_BYTES,
                "gives a path of more than 4000 bytes");
        try {
            String escape = escape(resolve(target));
            refuseIf(escape != null, String.valueOf(escape));
        } catch (InvalidPathException e) {
            refuseIf(true, "is no path on this system: " + Printable.of(e.getReason()));
        }
        return target;
    }

    Path resolve(String target) {
        return FileNames.resolve(settings.outputPath, target).normalize();
    }

    /** Says why a file cannot be put at this path as the folders now stand, or returns null if it can. */
    @Nullable
    String obstacle(Path file) throws IOException {
        String escape = escape(file);
        if (escape != null) {
            return "its path " + escape;
        }
        for (Path path = file; path != null && !path.equals(settings.outputPath); path = path.getParent()) {
            Stat stat = visibleStat(path);
            if (stat != null) {
                boolean inTheWay =
                        path.equals(file) ? stat.isFolder() : !stat.isFolder() && stat.kind() != Stat.Kind.LINK;
                return inTheWay
                        ? Printable.quoted(path) + " is in the way, being " + (stat.isFolder() ? "a" : "no") + " folder"
                        : null;
            }
        }
        return null;
    }

    /** A link at the path itself does no harm, since publishing replaces it and never follows it. */
    private @Nullable String escape(Path file) throws IOException {
        if (!file.startsWith(settings.outputPath) || file.equals(settings.outputPath)) {
            return "would leave output.path";
        } else if (file.startsWith(settings.workPath)) {
            return "would enter the work folder";
        }
        for (Path path = file.getParent(); path != null && !path.equals(settings.outputPath); path = path.getParent()) {
            Stat stat = visibleStat(path);
            if (stat != null && stat.kind() == Stat.Kind.LINK && !leadsInside(path, file)) {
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

    /** A name below something that is no folder, or that this worker may not enter, is left to the publish to fail on. */
    private @Nullable Stat visibleStat(Path path) throws IOException {
        try {
            return disk.stat(path);
        } catch (FileSystemException e) {
            if (Deliverer.isLasting(e)) {
                return null;
            }
            throw e;
        }
    }

    private static void refuseIf(boolean wrong, String reason) {
        if (wrong) {
            throw new MalformedRecordException("the key " + reason);
        }
    }
}
