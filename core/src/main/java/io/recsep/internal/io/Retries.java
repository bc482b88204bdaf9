package io.recsep.internal.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** Tells a refusal from a passing fault by trying again, since the JDK words most file errors in the locale's language. */
public final class Retries {
    private static final int TRIES = 4;

    public interface Operation {
        void run() throws IOException;
    }

    private Retries() {}

    /**
     * Runs an operation until it works, a few times at most.
     *
     * @return null once it has worked, or the failure if every try met the same one
     * @throws IOException if the tries failed in different ways, or not on a path, which is the storage's fault
     */
    public static @Nullable FileSystemException refusalOf(Operation operation) throws IOException {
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
