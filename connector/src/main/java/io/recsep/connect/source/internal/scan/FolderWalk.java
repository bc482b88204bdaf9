package io.recsep.connect.source.internal.scan;

import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.Stream;

/** One scan of the input folder, a few entries at a time. It reads no file, and has one open folder for each level. */
final class FolderWalk implements AutoCloseable {
    private record Level(String prefix, Path real, DirectoryStream<Path> stream, Iterator<Path> entries) {}

    private final SourceContext source;
    private final SourceSettings settings;
    private final FolderScanner scanner;
    private final Deque<Level> levels = new ArrayDeque<>();
    private final Set<Path> ownFolders = new HashSet<>();

    FolderWalk(SourceContext source, FolderScanner scanner) {
        this.source = source;
        this.settings = source.settings();
        this.scanner = scanner;
        try {
            for (Path own : Stream.concat(settings.finishedPath.stream(), settings.errorPath.stream())
                    .toList()) {
                ownFolders.add(own);
                if (source.disk().stat(own) != null) {
                    ownFolders.add(source.disk().realPath(own));
                }
            }
            enter("", settings.inputPath);
        } catch (IOException e) {
            scanner.reportFailure("", "cannot scan input.path, and waits for it: " + Printable.cause(e));
        }
    }

    /** Visits at most this many entries, and returns false once the scan has ended. */
    boolean advance(int entries) {
        for (int left = entries; left > 0 && !levels.isEmpty(); left--) {
            Level level = levels.getFirst();
            try {
                if (level.entries.hasNext()) {
                    visit(level, level.entries.next());
                    continue;
                }
            } catch (DirectoryIteratorException e) {
                scanner.reportFailure(level.prefix, "cannot be listed: " + Printable.cause(e));
            }
            leave();
        }
        return !levels.isEmpty();
    }

    @Override
    public void close() {
        while (!levels.isEmpty()) {
            leave();
        }
    }

    private void visit(Level level, Path path) {
        String name = level.prefix + FileNames.name(path);
        try {
            Stat stat = source.stat(path);
            if (stat == null) {
                return;
            } else if (!stat.isFolder()) {
                scanner.listener.file(name, path, stat);
            } else if (settings.selection.excludes(name)) {
                source.nameWarnings().folderLeftOut(name);
            } else if ((settings.maxDepth == 0 || levels.size() < settings.maxDepth)
                    && settings.ownsFolderOf(name + "/")) {
                descend(name, path);
            }
        } catch (NoSuchFileException e) {
            // It has just been moved away.
        } catch (IOException e) {
            if (!settings.selection.excludes(name)) {
                scanner.reportFailure(name, "cannot be scanned: " + Printable.cause(e));
            }
        }
    }

    private void descend(String name, Path folder) throws IOException {
        if (source.disk().stat(folder.resolve(WorkFolder.DEFAULT_NAME)) != null) {
            scanner.reportLeftOut(
                    name, "is a sink's output folder, and is left out so that no file goes round in a loop");
        } else if (!ownFolders.contains(folder)) {
            enter(name + "/", folder);
        }
    }

    private void enter(String prefix, Path folder) throws IOException {
        Path real = source.disk().realPath(folder);
        if (levels.stream().anyMatch(level -> level.real.startsWith(real))) {
            scanner.reportLeftOut(prefix, "is a link back to a folder above it, and is left out");
        } else if (!ownFolders.contains(real)) {
            DirectoryStream<Path> stream = source.disk().list(folder);
            levels.push(new Level(prefix, real, stream, stream.iterator()));
        }
    }

    private void leave() {
        DiskFiles.closeQuietly(levels.pop().stream);
    }
}
