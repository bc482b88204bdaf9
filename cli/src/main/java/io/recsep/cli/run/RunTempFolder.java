package io.recsep.cli.run;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.TemporaryFiles;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** The embedded broker's temporary folder, locked while its process lives. A run deletes those left by killed runs. */
final class RunTempFolder implements AutoCloseable {
    private static final String PREFIX = "recsep-broker-";
    private static final String LOCK = "lock";
    private static final int DELETE_ATTEMPTS = 20;

    private final Path folder;
    private final FileChannel lock;

    RunTempFolder() {
        try {
            folder = Files.createTempDirectory(PREFIX).toAbsolutePath();
            deleteAbandoned(folder);
            // The file gets its name only once it is locked, so that no other run thinks this folder is abandoned.
            lock = FileChannel.open(folder.resolve("new"), CREATE_NEW, WRITE);
            lock.lock();
            Files.move(folder.resolve("new"), folder.resolve(LOCK));
        } catch (IOException e) {
            throw CommandException.failure("cannot make a folder for the embedded broker: " + Printable.cause(e)
                    + "; TMPDIR names another place");
        }
    }

    Path folder() {
        return folder;
    }

    /** Replaces the folder with an empty file until exit, so that the broker's threads cannot create it again. */
    @Override
    public void close() throws IOException {
        lock.close();
        for (int attempt = 1; !Files.isRegularFile(folder); attempt++) {
            try {
                TemporaryFiles.deleteTree(folder);
                Files.createFile(folder).toFile().deleteOnExit();
            } catch (DirectoryNotEmptyException | FileAlreadyExistsException e) {
                if (attempt == DELETE_ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    private static void deleteAbandoned(Path own) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(Publisher.parent(own), PREFIX + "*")) {
            for (Path folder : folders) {
                if (isAbandoned(folder, own)) {
                    TemporaryFiles.deleteTree(folder);
                }
            }
        }
    }

    private static boolean isAbandoned(Path folder, Path own) {
        try {
            if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                    || !Files.getOwner(folder).equals(Files.getOwner(own))) {
                return false;
            }
            try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), WRITE)) {
                return lock.tryLock() != null;
            }
        } catch (IOException e) {
            return false; // it is being made or deleted just now
        }
    }
}
