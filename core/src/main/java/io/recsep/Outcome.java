package io.recsep;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How the work on one file of a tree went.
 *
 * @param <T> what the work gives
 */
public final class Outcome<T> {
    private final Path path;
    private final @Nullable T value;
    private final @Nullable TextException failure;

    Outcome(Path path, @Nullable T value, @Nullable TextException failure) {
        this.path = path;
        this.value = value;
        this.failure = failure;
    }

    /** Returns the file, or a folder that could not be listed. */
    public Path path() {
        return path;
    }

    /** Returns what the work gave, or throws its failure. */
    public T get() throws TextException {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(value);
    }

    /** Returns why the work failed, if it did. */
    public Optional<TextException> failure() {
        return Optional.ofNullable(failure);
    }
}
