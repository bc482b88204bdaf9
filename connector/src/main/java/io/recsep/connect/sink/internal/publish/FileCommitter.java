package io.recsep.connect.sink.internal.publish;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the actions that a stored checkpoint lists: publish, append or reject. Each ends with its staged file
 * leaving the owner's folder, so it can be retried after a crash (C3), and not by a former owner (C4). If one fails
 * while the storage works otherwise, it waits for a retry, and holds up only later actions on the same target.
 */
public final class FileCommitter {
    /** The same failure this many times in a row, about eight seconds' worth, counts as permanent. */
    private static final int PERMANENT_REPEATS = 6;

    /** How the tries at one action have gone. */
    private static final class Tries {
        long dueMillis = Long.MIN_VALUE;
        int failures;
        String lastFailure = "";
        int repeatsOfLastFailure;

        @Nullable
        Stat backedUp; // the old file, if an earlier try has backed it up
    }

    private final SinkContext sink;
    private final Epoch epoch;
    private final Disk disk;
    private final Publisher publisher;
    private final StorageProbe probe;
    private Map<PublishAction, Tries> queue = new LinkedHashMap<>();
    private Set<String> blockedTargets = Set.of();

    public FileCommitter(SinkContext sink, Epoch epoch) {
        this.sink = sink;
        this.epoch = epoch;
        this.disk = sink.environment.disk();
        this.publisher = new Publisher(disk);
        this.probe = new StorageProbe(disk, epoch);
    }

    /** Returns the actions of a loaded checkpoint that are not done yet, and makes the finished ones durable. */
    public List<PublishAction> outstanding(List<PublishAction> listed) throws IOException {
        List<PublishAction> outstanding = new ArrayList<>();
        Set<String> published = new HashSet<>();
        Set<String> staged = listed.isEmpty() ? Set.of() : epoch.fileNames();
        for (int index = listed.size() - 1; index >= 0; index--) {
            PublishAction action = listed.get(index);
            boolean publishes = action.kind() == PublishAction.ActionType.PUBLISH;
            if (!staged.contains(action.staged().name())) {
                resyncFoldersOf(action.target());
                if (publishes && disk.stat(rejectedPath(action)) == null) {
                    published.add(action.target());
                }
            } else if (!publishes || !published.contains(action.target())) {
                // A power cut can undo one publish and keep a later one, which the older version must not replace.
                outstanding.add(0, action);
            }
        }
        publisher.sync();
        return outstanding;
    }

    public void enqueue(Collection<PublishAction> actions) {
        actions.forEach(action -> queue.put(action, new Tries()));
    }

    /** A view of the actions that are not done yet, in order. The next checkpoint must list them. */
    public Collection<PublishAction> queued() {
        return queue.keySet();
    }

    /** Tells whether an action on this target has failed and waits for a retry. */
    public boolean isBlocked(String target) {
        return blockedTargets.contains(target);
    }

    /** Runs the queued actions in order, and syncs their folders. Those that must wait for a retry stay queued. */
    public void runDueActions() throws IOException {
        Map<PublishAction, Tries> waiting = new LinkedHashMap<>();
        Set<String> blocked = new HashSet<>();
        long now = sink.environment.elapsedMillis();
        for (Map.Entry<PublishAction, Tries> next : queue.entrySet()) {
            PublishAction action = next.getKey();
            Tries tries = next.getValue();
            if (action.kind() == PublishAction.ActionType.SET_ASIDE) {
                reject(action, action.reason());
            } else if (blocked.contains(action.target()) || now < tries.dueMillis || !attempt(action, tries)) {
                blocked.add(action.target());
                waiting.put(action, tries);
            }
        }
        publisher.sync();
        queue = waiting;
        blockedTargets = blocked;
    }

    /** Returns false if the action has to wait for a retry. */
    private boolean attempt(PublishAction action, Tries tries) throws IOException {
        String obstacle;
        try {
            obstacle = sink.output.obstacle(action.target());
            obstacle = obstacle != null ? obstacle : publishOrAppend(action, tries);
        } catch (FileSystemException e) {
            if (!isPermanent(action, tries, e)) {
                return false;
            }
            obstacle = Printable.cause(e);
        }
        if (obstacle != null) {
            reject(action, "it is whole, but cannot be published: " + obstacle);
        }
        return true;
    }

    /** Schedules a retry, and tells whether to give up instead. Throws if the storage as a whole is failing. */
    private boolean isPermanent(PublishAction action, Tries tries, FileSystemException failure) throws IOException {
        if (disk.stat(staged(action)) == null) {
            throw failure; // another task has taken over, or the rename has worked after all
        }
        probe.requireWritable();
        boolean scratchName = String.valueOf(failure.getFile()).startsWith(sink.settings.workPath.toString());
        String kind = failure.getClass() + " " + failure.getReason() + " " + (scratchName ? "" : failure.getFile());
        tries.repeatsOfLastFailure = kind.equals(tries.lastFailure) ? tries.repeatsOfLastFailure + 1 : 1;
        tries.lastFailure = kind;
        tries.dueMillis = sink.environment.elapsedMillis() + Backoff.millisAfter(++tries.failures);
        if (tries.failures == 2) {
            sink.metrics.warning(
                    action.key(),
                    "cannot be published yet: " + Printable.cause(failure)
                            + ". It stays staged and is tried again. If this is an SMB share, a program may have an older version open");
        }
        return tries.repeatsOfLastFailure == PERMANENT_REPEATS
                && (failure instanceof AtomicMoveNotSupportedException
                        || !probe.mayBeHeldByReader(sink.output.resolve(action.target())));
    }

    /** Returns null if the action is done, or else why the file cannot go to its target. */
    private @Nullable String publishOrAppend(PublishAction action, Tries tries) throws IOException {
        Path target = sink.output.resolve(action.target());
        Stat existing = disk.stat(target);
        String other = existing == null ? null : sink.output.clashes.otherName(action.target());
        if (other != null) {
            return "this storage takes its name and " + Printable.quoted(other) + " for one; rename one of them";
        } else if (existing == null) {
            sink.output.clashes.beforeCreating(action.target(), publisher, epoch.newFile("spelling"));
        }
        // An append opens the file even if it seems absent, since that may be a stale cache.
        boolean appends = action.kind() == PublishAction.ActionType.APPEND && (existing == null || existing.isFile());
        if (appends && append(action, target)) {
            return null;
        } else if (existing == null || appends || applyOnExisting(action, tries, target, existing)) {
            if (appends || (existing == null && sink.settings.onExisting != SinkSettings.OnExisting.REPLACE)) {
                requireAbsent(action, target);
            }
            publisher.createFolders(Publisher.parent(target));
            publisher.rename(staged(action), target);
            sink.metrics.done(
                    action.key(), "published " + action.staged().length() + " bytes as " + Printable.of(target));
        }
        return null;
    }

    /** Checks again that the target is absent, after seeing the staged file: an unmounted share hides every file. */
    private void requireAbsent(PublishAction action, Path target) throws IOException {
        if (disk.stat(staged(action)) == null || disk.stat(target) != null) {
            throw new IOException(Printable.quoted(target) + " comes and goes");
        }
    }

    /** Does what {@code on.existing} says, and tells whether the new file is to replace the old. */
    private boolean applyOnExisting(PublishAction action, Tries tries, Path target, Stat old) throws IOException {
        switch (sink.settings.onExisting) {
            case SKIP -> {
                if (disk.delete(staged(action))) {
                    publisher.syncLater(staged(action));
                    sink.metrics.skipped(action.key(), "the file exists, and on.existing is skip");
                }
                return false;
            }
            case FAIL -> {
                epoch.requireOwnership();
                throw new ConnectException(Printable.quoted(target) + " exists, and on.existing is fail; the new"
                        + " file stays staged. Move the old one away or change on.existing, and restart the task");
            }
            case BACKUP -> {
                Stat saved = tries.backedUp;
                if (saved == null || saved.size() != old.size() || saved.modifiedNanos() != old.modifiedNanos()) {
                    backUp(action, target);
                    tries.backedUp = old;
                }
            }
            case REPLACE -> {}
        }
        return true;
    }

    /** Returns false if there is no file to append to. */
    private boolean append(PublishAction action, Path target) throws IOException {
        // Open the target first. If the staged file then opens, this task was still the owner when it got the target.
        try (Disk.Handle to = disk.open(target, Disk.Access.UPDATE);
                Disk.Handle from = disk.open(staged(action), Disk.Access.READ)) {
            long length = action.staged().length();
            long position = AppendGuard.position(to, action.position(), from, length);
            if (position != action.position()) {
                sink.metrics.warning(
                        action.key(),
                        "the followed file was changed by another task or program, so"
                                + " its next lines go to its end. Some of them may be in it twice");
            }
            DiskFiles.copy(from, 0, to, position, length);
            to.sync();
        } catch (NoSuchFileException e) {
            return false;
        }
        disk.delete(staged(action));
        publisher.syncLater(staged(action));
        return true;
    }

    /** Links or copies the old file, which keeps its name. Going by way of the owner's folder fences a former owner. */
    private void backUp(PublishAction action, Path target) throws IOException {
        Path old = epoch.newFile("backup");
        try {
            if (!copyTo(old, target)) {
                requireAbsent(action, target);
            } else {
                String name = FileNames.name(target);
                Path backup = FileNames.resolve(Publisher.parent(target), name + ".bak");
                for (int number = 2; disk.stat(backup) != null; number++) {
                    backup = FileNames.resolve(Publisher.parent(target), name + "." + number + ".bak");
                }
                publisher.rename(old, backup);
                publisher.sync();
            }
        } catch (FileSystemException e) {
            disk.delete(old);
            throw e;
        }
    }

    /** Returns false if the file has been taken away. */
    private boolean copyTo(Path copy, Path file) throws IOException {
        try {
            disk.link(file, copy);
        } catch (NoSuchFileException e) {
            return false;
        } catch (FileSystemException e) {
            try (Disk.Handle from = disk.open(file, Disk.Access.READ);
                    Disk.Handle to = disk.open(copy, Disk.Access.CREATE)) {
                DiskFiles.input(from, 0).transferTo(DiskFiles.output(to, 0));
                to.sync();
            }
        }
        return true;
    }

    private void reject(PublishAction action, String reason) throws IOException {
        Path rejected = rejectedPath(action);
        publisher.createFolders(Publisher.parent(rejected));
        Path reasonFile = epoch.newFile("reason");
        DiskFiles.create(disk, reasonFile, WorkFolderStatus.reasonFile(action.key(), reason));
        Publisher.publish(disk, reasonFile, rejected.resolveSibling(rejected.getFileName() + WorkFolder.REASON_SUFFIX));
        // Report first: a rename can succeed and still throw, and then no retry would report this file.
        if (sink.reportedRejects.add(rejected)) {
            sink.metrics.rejected(action.key(), reason + ". It is kept as " + rejected);
        }
        publisher.rename(staged(action), rejected);
        sink.reportedRejects.remove(rejected);
    }

    /** Has the target's folders synced, since the former owner may have died between its rename and that sync. */
    private void resyncFoldersOf(String target) throws IOException {
        if (sink.output.statOrNull(target) != null) {
            Path top = sink.settings.outputPath;
            for (Path name = sink.output.resolve(target); !name.equals(top); name = Publisher.parent(name)) {
                publisher.syncLater(name);
            }
        }
    }

    private Path staged(PublishAction action) {
        return epoch.file(action.staged().name());
    }

    private Path rejectedPath(PublishAction action) {
        return sink.settings.workFolder().rejected(action.key(), action.staged().name());
    }
}
