package io.recsep.e2e;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Folders that a connector is at work in. */
final class Folders {
    private Folders() {}

    /** Makes a file appear whole, in one step. */
    static void drop(Path file, byte[] content) throws IOException {
        Path hidden = Files.createTempFile(Files.createDirectories(file.getParent()), ".", ".tmp");
        Files.move(Files.write(hidden, content), file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** The paths of the files below a folder, without the hidden ones. */
    static SortedSet<String> names(Path folder) throws IOException {
        SortedSet<String> names = new TreeSet<>();
        for (Path entry : entries(folder)) {
            String name = entry.getFileName().toString();
            if (name.startsWith(".")) {
                continue;
            }
            if (Files.isDirectory(entry)) {
                names(entry).forEach(below -> names.add(name + "/" + below));
            } else {
                names.add(name);
            }
        }
        return names;
    }

    static void delete(Path tree) throws IOException {
        if (Files.isDirectory(tree, LinkOption.NOFOLLOW_LINKS)) {
            for (Path entry : entries(tree)) {
                delete(entry);
            }
        }
        Files.deleteIfExists(tree);
    }

    private static List<Path> entries(Path folder) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder)) {
            listing.forEach(entries::add);
        } catch (NoSuchFileException e) {
            // Not made yet.
        }
        return entries;
    }
}
