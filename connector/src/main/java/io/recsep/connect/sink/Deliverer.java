package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint.Delivery;
import io.recsep.connect.internal.work.WorkFolder;
import io.recsep.connect.internal.work.WorkFolderStatus;
import io.recsep.internal.format.Tags;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Handles;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Stat;
import io.recsep.internal.text.Printable;
import io.recsep.internal.text.UnwritableTextException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.connect.errors.ConnectException;

/**
 * Carries out the deliveries that a stored checkpoint lists. Each ends with its staged file leaving the owner's folder,
 * so it can be repeated after a crash, and cannot be made by a former owner.
 */
final class Deliverer {
    /** The C library's words for errors that waiting does not mend. The JDK has no type for them. */
    private static final List<String> LASTING_REASONS = List.of(
            "File name too long",
            "Not a directory",
            "Is a directory",
            "Invalid argument",
            "Operation not permitted",
            "Too many levels of symbolic links",
            "Invalid or incomplete multibyte");

    private final SinkContext sink;
    private final Stage stage;
    private final Disk disk;
    private final Publisher publisher;

    Deliverer(SinkContext sink, Stage stage) {
        this.sink = sink;
        this.stage = stage;
        this.disk = stage.disk;
        this.publisher = new Publisher(disk);
    }

    /** Tells whether a failure is down to the one path, and not to the storage. */
    static boolean isLasting(FileSystemException failure) {
        String reason = String.valueOf(failure.getReason());
        return failure instanceof AccessDeniedException
                || failure instanceof AtomicMoveNotSupportedException
                || LASTING_REASONS.stream().anyMatch(reason::startsWith);
    }

    static String describe(UnwritableTextException failure, Tags tags) {
        String place =
                tags.lines > 1 ? "lines " + tags.line + " to " + (tags.line + tags.lines - 1) : "line " + tags.line;
        return place + " cannot be written: " + Printable.cause(failure)
                + "; check output.charset, the transforms and the source's file.charset";
    }

    /** Returns those of a loaded checkpoint's deliveries that are still to be made. */
    List<Delivery> outstanding(List<Delivery> listed) throws IOException {
        List<Delivery> outstanding = new ArrayList<>();
        Set<String> published = new HashSet<>();
        for (int index = listed.size() - 1; index >= 0; index--) {
            Delivery delivery = listed.get(index);
            Path staged = staged(delivery);
            boolean publishes = delivery.kind() == Delivery.Kind.PUBLISH;
            if (disk.stat(staged) == null) {
                if (publishes) {
                    published.add(delivery.target());
                    touchIfThere(sink.output().resolve(delivery.target()));
                }
            } else if (!publishes || !published.contains(delivery.target())) {
                // A power cut can undo a rename and keep a later one; the older version must not come back.
                outstanding.add(0, delivery);
            }
        }
        stage.epoch.requireLatest();
        return outstanding;
    }

    void deliver(List<Delivery> deliveries) throws IOException {
        for (Delivery delivery : deliveries) {
            if (delivery.kind() == Delivery.Kind.SET_ASIDE) {
                setAside(delivery, delivery.reason());
            } else {
                deliverToTarget(delivery);
            }
        }
        publisher.sync();
    }

    private void deliverToTarget(Delivery delivery) throws IOException {
        Path target = sink.output().resolve(delivery.target());
        String obstacle = sink.output().obstacle(target);
        try {
            if (obstacle == null) {
                if (delivery.kind() != Delivery.Kind.APPEND || !append(delivery, target)) {
                    publish(delivery, target);
                }
                return;
            }
        } catch (FileSystemException e) {
            if (!isLasting(e)) {
                throw e;
            }
            obstacle = Printable.cause(e);
        }
        setAside(delivery, "it is whole, but cannot be published: " + obstacle);
    }

    private void publish(Delivery delivery, Path target) throws IOException {
        SinkSettings.OnExisting policy = sink.settings().onExisting;
        Stat existing = policy == SinkSettings.OnExisting.REPLACE ? null : disk.stat(target);
        if (existing != null) {
            switch (policy) {
                case SKIP -> {
                    if (disk.delete(staged(delivery))) {
                        publisher.touched(staged(delivery));
                        sink.metrics().skipped(delivery.key(), "the file exists, and on.existing is skip");
                    }
                    return;
                }
                case FAIL -> {
                    stage.epoch.requireLatest();
                    throw new ConnectException(Printable.quoted(target) + " exists, and on.existing is fail; the new"
                            + " file stays staged. Move the old one away or change on.existing, and restart the task");
                }
                default -> backUp(target);
            }
        }
        publisher.createFolders(Publisher.parent(target));
        publisher.rename(staged(delivery), target);
        sink.metrics()
                .done(delivery.key(), "published " + delivery.staged().length() + " bytes as " + Printable.of(target));
    }

    /** Returns false if the file has been taken away. */
    private boolean append(Delivery delivery, Path target) throws IOException {
        // The target is opened first: a former owner that gets as far as the staged file has the right target.
        try (Disk.Handle to = disk.open(target, Disk.Access.UPDATE);
                Disk.Handle from = disk.open(staged(delivery), Disk.Access.READ)) {
            Handles.copy(from, 0, to, delivery.position(), delivery.staged().length());
            to.sync();
        } catch (NoSuchFileException e) {
            return false;
        }
        disk.delete(staged(delivery));
        publisher.touched(staged(delivery));
        return true;
    }

    /** The old file keeps its name until the new one replaces it. The way through the owner's folder is the fence. */
    private void backUp(Path target) throws IOException {
        Path old = stage.epoch.file(stage.epoch.newName("backup"));
        try {
            disk.link(target, old);
        } catch (NoSuchFileException e) {
            stage.epoch.requireLatest();
            return;
        } catch (FileSystemException e) {
            try (Disk.Handle from = disk.open(target, Disk.Access.READ);
                    Disk.Handle to = disk.open(old, Disk.Access.CREATE)) {
                Handles.copy(from, 0, to, 0, from.size());
                to.sync();
            }
        }
        String name = FileNames.name(target);
        Path backup = FileNames.resolve(Publisher.parent(target), name + ".bak");
        for (int number = 2; disk.stat(backup) != null; number++) {
            backup = FileNames.resolve(Publisher.parent(target), name + "." + number + ".bak");
        }
        publisher.rename(old, backup);
        publisher.sync();
    }

    private void setAside(Delivery delivery, String reason) throws IOException {
        String key = delivery.key();
        Path aside =
                sink.settings().workFolder().rejected(key, delivery.staged().name());
        publisher.createFolders(Publisher.parent(aside));
        Path note = stage.epoch.file(stage.epoch.newName("reason"));
        Handles.create(disk, note, WorkFolderStatus.reasonFile(key, reason));
        Publisher.publish(disk, note, aside.resolveSibling(aside.getFileName() + WorkFolder.REASON_SUFFIX));
        publisher.rename(staged(delivery), aside);
        sink.metrics().rejected(key, reason + ". It is set aside as " + aside);
    }

    /** The former owner may have died between a rename and the sync of the folders above it. */
    private void touchIfThere(Path target) throws IOException {
        if (sink.output().obstacle(target) == null && disk.stat(target) != null) {
            for (Path name = target; !name.equals(sink.settings().outputPath); name = Publisher.parent(name)) {
                publisher.touched(name);
            }
        }
    }

    private Path staged(Delivery delivery) {
        return stage.epoch.file(delivery.staged().name());
    }
}
