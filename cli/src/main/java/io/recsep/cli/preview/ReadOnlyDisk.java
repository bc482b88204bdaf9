package io.recsep.cli.preview;

import io.recsep.internal.io.Disk;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;

/** The base of every disk that a preview gives the source. Whatever the settings say, it refuses each change. */
abstract class ReadOnlyDisk implements Disk {
    abstract Handle openToRead(Path file) throws IOException;

    @Override
    public final Handle open(Path file, Access access) throws IOException {
        if (access != Access.READ) {
            throw refusal();
        }
        return openToRead(file);
    }

    @Override
    public final void createFolder(Path folder) throws IOException {
        throw refusal();
    }

    @Override
    public final void rename(Path from, Path to) throws IOException {
        throw refusal();
    }

    @Override
    public final void link(Path existing, Path name) throws IOException {
        throw refusal();
    }

    @Override
    public final boolean delete(Path path) throws IOException {
        throw refusal();
    }

    @Override
    public final void sync(Collection<Path> paths) throws IOException {
        throw refusal();
    }

    static IOException refusal() {
        return new IOException("a preview changes no file");
    }

    static DirectoryStream<Path> listing(Iterator<Path> entries, Closeable resource) {
        return new DirectoryStream<>() {
            @Override
            public Iterator<Path> iterator() {
                return entries;
            }

            @Override
            public void close() throws IOException {
                resource.close();
            }
        };
    }
}
