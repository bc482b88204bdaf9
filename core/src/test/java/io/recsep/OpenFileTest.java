package io.recsep;

import static io.recsep.Edits.file;
import static io.recsep.Edits.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Edits on a file system that refuses a rename over an open file, and whose type does not say so. */
class OpenFileTest {
    private static final Edit TO_LF = Edit.convert(Separator.LF);

    private final Disk disk = SmbDisk.create();
    private final ReadOptions options = ReadOptions.defaults().disk(disk);
    private Path folder;
    private Path file;

    @BeforeEach
    void makeFile(@TempDir Path temporary) throws IOException {
        folder = temporary.toRealPath();
        file = file(folder, "a.txt", "a\r\n");
    }

    @Test
    void everyKindOfEditClosesTheFileBeforeReplacingIt() throws IOException {
        TextFile text = TextFile.of(file, options);

        text.apply(TO_LF);
        text.write(List.of("b"));
        text.apply(Edit.replace("b", "c"), Destination.copy(file));
        try (LineEditor editor = text.editor(Destination.inPlaceWithBackup(".bak"))) {
            editor.replaceRest(List.of("d"));
            editor.commit();
        }

        assertThat(Files.readString(file)).isEqualTo("d\n");
        assertThat(Files.readString(folder.resolve("a.txt.bak"))).isEqualTo("c\n");
        assertThat(names(folder)).containsExactly("a.txt", "a.txt.bak");
    }

    @Test
    void withoutHardLinksTheBackupIsACopy() throws IOException {
        ReadOptions noLinks = WatchedDisk.options(operation -> {
            if (operation.equals("link")) {
                throw new AccessDeniedException("link");
            }
        });

        TextFile.of(file, noLinks).apply(TO_LF, Destination.inPlaceWithBackup(".bak"));

        assertThat(Files.readString(file)).isEqualTo("a\n");
        assertThat(Files.readString(folder.resolve("a.txt.bak"))).isEqualTo("a\r\n");
    }

    @Test
    void theNewVersionIsKeptWhenAFailedRenameDeletesTheFile() throws IOException {
        Disk.Handle reader = disk.open(file, Disk.Access.READ);
        Throwable failure = catchThrowable(() -> TextFile.of(file, options).apply(TO_LF));
        reader.close();

        assertThat(names(folder)).singleElement().asString().endsWith(".a.txt.new");
        Path kept = folder.resolve(names(folder).get(0));
        assertThat(Files.readString(kept)).isEqualTo("a\n");
        assertThat(failure).hasMessageContaining("the new version is kept as " + kept);
        assertThat(TextTree.of(folder).files()).isEmpty();
    }

    @Test
    void aFailedRenameThatLeavesTheFileIntactLeavesNoStagedFile() throws IOException {
        ReadOptions refusing = WatchedDisk.options(operation -> {
            if (operation.equals("rename")) {
                throw new AccessDeniedException(file.toString());
            }
        });

        assertThatThrownBy(() -> TextFile.of(file, refusing).apply(TO_LF)).hasMessageEndingWith("permission denied");
        assertThat(names(folder)).containsExactly("a.txt");
    }
}
