package io.recsep.internal.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/**
 * Tells a persistent file error, such as a name that is too long, from a transient one by trying again. The exception
 * itself does not tell: for most errors the JDK gives only a message in the locale's language.
 */
public final class Retries {
    private static final int TRIES = 4;

    public interface Operation {
        void run() throws IOException;
    }

    private Retries() {}

    /**
     * Runs an operation until it succeeds, four times at most.
     *
     * @return null once it has succeeded, or the failure if every try failed in the same way
     * @throws IOException if the failures differ or one is not about a path: the storage is at fault, not the file
     */
    public static @Nullable FileSystemException persistentFailure(Operation operation) throws IOException {
        FileSystemException failure = null;
        for (int tried = 0; tried < TRIES; tried++) {
            try {
                operation.run();
                return null;
            } catch (FileSystemException e) {
                if (failure != null && !failure.toString().equals(e.toString())) {
                    throw e;
                }
                failure = e;
            }
        }
        return failure;
    }
}
