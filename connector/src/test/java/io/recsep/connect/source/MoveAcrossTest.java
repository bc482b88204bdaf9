package io.recsep.connect.source;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.ManualEnvironment;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code cleanup.policy=MOVE} to another file system, where a file is copied to a draft and then deleted. */
class MoveAcrossTest {
    @TempDir
    Path in;

    @TempDir
    Path finished;

    private Path draftFolder;

    @Test
    void theModeAndTheTimeAreKept() throws Exception {
        FileTime time = FileTime.fromMillis(1_000_000_000_000L);
        Files.setPosixFilePermissions(
                Files.setLastModifiedTime(drop(in, "a", "x\n"), time), PosixFilePermissions.fromString("rwx--x---"));
        try (SourceRun source = start()) {
            move(source, (operation, path) -> {});
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(finished.resolve("a"))))
                .isEqualTo("rwx--x---");
        assertThat(Files.getLastModifiedTime(finished.resolve("a"))).isEqualTo(time);
    }

    @Test
    void aDraftThatAnOverlappingTaskBeginsAtTheLastMomentIsCleared() throws Exception {
        drop(in, "a", "x\n");
        try (SourceRun source = start()) {
            move(source, (operation, path) -> {
                if (operation.equals("delete") && path.startsWith(in)) {
                    drop(draftFolder, "other", "x");
                }
            });
        }
        assertThat(DiskFiles.list(Disk.LOCAL, finished)).containsExactly(finished.resolve("a"));
    }

    /** K6. */
    @Test
    void theCopyAndItsNameAreSyncedBeforeTheOriginalIsDeleted() throws Exception {
        drop(in, "a", "x\n");
        List<String> steps = new ArrayList<>();
        try (SourceRun source = start()) {
            move(source, (operation, path) -> {
                if (draftFolder != null && draftFolder.equals(path.getParent())) {
                    steps.add(operation + " draft");
                } else if (path.equals(finished)) {
                    steps.add(operation + " folder");
                } else if (in.equals(path.getParent())) {
                    steps.add(operation + " original");
                }
            });
        }
        assertThat(steps).containsSubsequence("sync draft", "rename draft", "sync folder", "delete original");
    }

    /** K6: once the original is gone, no later task would look for the drafts. */
    @Test
    void theDraftsAreGoneBeforeTheOriginalIs() throws Exception {
        drop(in, "a", "x\n");
        try (SourceRun source = start()) {
            move(source, (operation, path) -> {
                if (operation.equals("rename to") && path.equals(finished.resolve("a"))) {
                    drop(draftFolder, "other", "x");
                } else if (path.startsWith(finished) && contents(in).isEmpty()) {
                    throw new IOException("Input/output error");
                }
            });
        }
        assertThat(contents(in)).isEmpty();
        assertThat(DiskFiles.list(Disk.LOCAL, finished)).containsExactly(finished.resolve("a"));
    }

    /** K6. */
    @Test
    void aFileWhoseCopyFailedIsKeptAndLeavesNoDraftWhenRenamedBack() throws Exception {
        drop(in, "a", "x\n");
        try (SourceRun source = start()) {
            move(source, (operation, path) -> {
                if (draftFolder != null && draftFolder.equals(path.getParent())) {
                    throw new IOException("Input/output error");
                }
            });
            assertThat(draftFolder).isNotEmptyDirectory();
            source.host.hook = (operation, path) -> {};
            source.restart("topic=other");
            assertThat(source.values()).containsExactly("x");
        }
        assertThat(finished).isEmptyDirectory();
    }

    private SourceRun start() {
        return new SourceRun(in, "cleanup.policy=MOVE", "finished.path=" + finished);
    }

    private void move(SourceRun source, ManualEnvironment.Hook meanwhile) throws InterruptedException {
        source.host.hook = (operation, path) -> {
            if (operation.equals("rename") && path.toString().contains(".recsep-sent")) {
                throw new AtomicMoveNotSupportedException(null, null, "Ungültiger Link über Gerätegrenzen hinweg");
            } else if (operation.equals("createFolder") && path.toString().contains(".recsep-draft")) {
                draftFolder = path;
            }
            meanwhile.before(operation, path);
        };
        source.run();
        source.flush();
        source.run();
    }
}
