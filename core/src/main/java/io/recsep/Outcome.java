package io.recsep;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result or the failure of a task on one file of a {@link TextTree}.
 *
 * @param <T> the task's result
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

    /** Returns the file, or the folder or other path that the walk could not list or examine. */
    public Path path() {
        return path;
    }

    /** Returns the task's result, or throws its {@link #failure}. */
    public T get() throws TextException {
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(value);
    }

    /** Returns why the task or the walk failed here, or empty on success. */
    public Optional<TextException> failure() {
        return Optional.ofNullable(failure);
    }
}
