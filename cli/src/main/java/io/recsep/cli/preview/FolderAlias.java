package io.recsep.cli.preview;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The real disk, with a folder under a path that {@code input.path} can hold. That is its own path, unless this has
 * bytes that no string stands for.
 */
final class FolderAlias extends ReadOnlyDisk {
    private final Path folder;
    private final Path alias;

    /** @param folder a real path */
    FolderAlias(Path folder) {
        this.folder = folder;
        this.alias = FileNames.absolute(folder.toString());
    }

    Path alias() {
        return alias;
    }

    @Override
    public @Nullable Stat stat(Path path) throws IOException {
        return Disk.LOCAL.stat(actual(path));
    }

    @Override
    public DirectoryStream<Path> list(Path path) throws IOException {
        DirectoryStream<Path> entries = Disk.LOCAL.list(actual(path));
        return listing(
                StreamSupport.stream(entries.spliterator(), false)
                        .map(entry -> path.resolve(entry.getFileName()))
                        .iterator(),
                entries);
    }

    @Override
    public Path realPath(Path path) throws IOException {
        return Disk.LOCAL.realPath(actual(path));
    }

    @Override
    Handle openToRead(Path file) throws IOException {
        return Disk.LOCAL.open(actual(file), Access.READ);
    }

    private Path actual(Path path) {
        return !alias.equals(folder) && path.startsWith(alias) ? folder.resolve(alias.relativize(path)) : path;
    }
}
