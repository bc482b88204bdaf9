package io.recsep;

import io.recsep.internal.edit.EditStage;
import io.recsep.internal.io.Globs;
import io.recsep.internal.rewrite.RewriteTarget;
import io.recsep.internal.rewrite.TreeWalk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The files in and below a folder. Version-control folders, recsep's own work files, symbolic links, pipes and devices
 * are skipped, and binary files are never changed. A tree is immutable, and each operation walks it afresh.
 *
 * <p>A file that fails, a folder that cannot be listed and a missing root do not stop an operation that gives {@link
 * Outcome}s: each gets one. The other operations change nothing, and throw {@link TextException} for the first such
 * path. If the calling thread is interrupted while it waits for files that are worked on in parallel, the operation
 * throws {@link java.io.InterruptedIOException}. Edits that have finished are never undone.
 */
public final class TextTree {
    /**
     * The work to do on each file.
     *
     * @param <T> its result, which must not be null
     */
    public interface Task<T> {
        /** Is called from several threads at once. An {@link IOException}, checked or not, fails only this file. */
        T run(TextFile file) throws IOException;
    }

    /** A line is held as bytes and as text, before and after the edit. */
    private static final long HEAP_PER_BYTE = 8;

    private final Path root;
    private final ReadOptions options;
    private final Globs globs;
    private final DirectoryStream.Filter<Path> filter;
    private final int maxDepth;
    private final Destination destination;

    private TextTree(
            Path root,
            ReadOptions options,
            Globs globs,
            DirectoryStream.Filter<Path> filter,
            int maxDepth,
            Destination destination) {
        this.root = root;
        this.options = options;
        this.globs = globs;
        this.filter = filter;
        this.maxDepth = maxDepth;
        this.destination = destination;
    }

    /** Returns the tree below a folder, or below a link to one. A file is a tree of itself, whatever the globs. */
    public static TextTree of(Path root) {
        return of(root, ReadOptions.defaults());
    }

    /** Like {@link #of(Path)}, with its files read with these options. */
    public static TextTree of(Path root, ReadOptions options) {
        return new TextTree(root, options, new Globs(List.of()), path -> true, 0, Destination.inPlace());
    }

    /**
     * Takes only the files that match one of these globs, or all files if none is given. Earlier globs are dropped. A
     * glob without a slash is matched with the file's name, and one with a slash with its path below the root.
     *
     * @throws IllegalArgumentException for a malformed glob
     */
    public TextTree globs(String... globs) {
        return new TextTree(root, options, new Globs(List.of(globs)), filter, maxDepth, destination);
    }

    /**
     * Leaves out each file and folder below the root that the filter does not accept; such a folder is not entered. An
     * earlier filter is dropped. It is called on the thread that walks, and its {@link IOException} fails that path.
     */
    public TextTree filter(DirectoryStream.Filter<Path> filter) {
        return new TextTree(root, options, globs, filter, maxDepth, destination);
    }

    /** Goes only this deep: 1 is the folder itself, 0 (the default) is no limit, and less is an illegal argument. */
    public TextTree maxDepth(int depth) {
        if (depth < 0) {
            throw new IllegalArgumentException("the depth cannot be negative; 0 means no limit");
        }
        return new TextTree(root, options, globs, filter, depth, destination);
    }

    /**
     * Sends edits to this destination, and not in place. Copies go to the same paths below the destination's folder.
     * The walk skips that folder, and files whose names match the destination's backup pattern.
     */
    public TextTree writingTo(Destination destination) {
        return new TextTree(root, options, globs, filter, maxDepth, destination);
    }

    /** Returns where an edit of this file goes. The path must start with the root, as those of {@link #files} do. */
    public Destination destinationOf(Path file) {
        if (destination.target instanceof RewriteTarget.Copy copy && !file.equals(root)) {
            return new Destination(
                    new RewriteTarget.Copy(copy.path().resolve(root.relativize(file)), copy.keepsTime()));
        }
        return destination;
    }

    /** Lists the files, binary ones too, depth first and sorted by name within each folder. */
    public List<Path> files() throws IOException {
        List<Path> files = new ArrayList<>();
        walk((path, failure) -> {
            if (failure != null) {
                throw TextException.of(path, failure);
            }
            files.add(path);
        });
        return files;
    }

    /** Tells whether {@link #nonconforming} is empty, as it is for an empty tree. */
    public boolean conformsTo(Separator separator) throws IOException {
        return nonconforming(separator).isEmpty();
    }

    /** Lists the files that {@link Edit#convert} with this ending would change. */
    public List<Path> nonconforming(Separator separator) throws IOException {
        List<Outcome<EditResult>> outcomes = new ArrayList<>();
        Edit convert = Edit.convert(separator);
        List<Path> found = new ArrayList<>();
        visit(file -> file.apply(convert, Destination.dryRun()), outcomes::add);
        for (Outcome<EditResult> outcome : outcomes) {
            if (outcome.get().changed()) {
                found.add(outcome.path());
            }
        }
        return found;
    }

    /** Like {@link #convert(Separator)}, with the platform's ending. */
    public List<Outcome<EditResult>> convert() throws IOException {
        return convert(Separator.platform());
    }

    /** {@linkplain #apply Applies} {@link Edit#convert} with this ending. */
    public List<Outcome<EditResult>> convert(Separator separator) throws IOException {
        return apply(Edit.convert(separator));
    }

    /** Applies an edit to every file, each in a transaction of its own, and returns the outcomes in walk order. */
    public List<Outcome<EditResult>> apply(Edit edit) throws IOException {
        List<Outcome<EditResult>> outcomes = new ArrayList<>();
        visit(file -> file.apply(edit, destinationOf(file.path())), outcomes::add);
        return outcomes;
    }

    /**
     * Runs a task on every file, on several at a time unless the destination is a stream or the files are large for the
     * heap. The listener gets each outcome on this thread, in the order of {@link #files}. An unchecked exception from
     * the listener, or one from the task other than {@link UncheckedIOException}, ends the walk and is rethrown once
     * the running tasks have finished.
     */
    public <T> void visit(Task<T> task, Consumer<? super Outcome<T>> listener) throws IOException {
        if (destination.target instanceof RewriteTarget.Stream || !Files.isDirectory(root)) {
            walk((path, failure) -> listener.accept(run(task, path, failure)));
            return;
        }
        try (OrderedExecutor<Outcome<T>> executor = new OrderedExecutor<>(listener)) {
            walk((path, failure) -> executor.submit(() -> run(task, path, failure), heapFor(path)));
            executor.finish();
        }
    }

    /** The heap that an edit may need, if the file turns out to be a single line that a regex is searched in. */
    private static long heapFor(Path file) {
        try {
            return HEAP_PER_BYTE * Math.min(Files.size(file), EditStage.MAX_LINE_BYTES);
        } catch (IOException e) {
            return 0; // the task will report it
        }
    }

    private <T> Outcome<T> run(Task<T> task, Path path, @Nullable IOException walkFailure) {
        IOException failure = walkFailure;
        if (failure == null) {
            try {
                return new Outcome<>(path, task.run(TextFile.of(path, options)), null);
            } catch (IOException e) {
                failure = e;
            } catch (UncheckedIOException e) {
                failure = Objects.requireNonNull(e.getCause());
            }
        }
        return new Outcome<>(path, null, TextException.of(path, failure));
    }

    private void walk(TreeWalk.Visitor visitor) throws IOException {
        new TreeWalk(options.settings.disk(), globs, filter, maxDepth, destination.target).walk(root, visitor);
    }
}
