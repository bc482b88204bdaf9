package io.recsep.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.SmbDisk;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Publisher;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The way in which a file is replaced on an SMB mount. */
class FileReplacerTest {
    @TempDir
    Path folder;

    private Path staged;
    private Path target;

    @BeforeEach
    void makeFiles() throws IOException {
        staged = Files.writeString(folder.resolve("staged"), "new");
        target = Files.writeString(folder.resolve("Target"), "old");
    }

    @Test
    void aFileThatAReaderHasOpenIsReplaced() throws IOException {
        Disk disk = SmbDisk.create();

        try (Disk.Handle reader = disk.open(target, Disk.Access.READ)) {
            on(disk).inTwoSteps(staged, target);
            assertThat(DiskFiles.input(reader, 0)).hasContent("old");
        }

        assertThat(target).hasContent("new");
        assertThat(DiskFiles.list(disk, folder)).containsExactly(target);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aFailureOfEitherRenameLeavesTheFileAsItWas(int step) throws IOException {
        assertThatThrownBy(() -> on(refusingRenames(step)).inTwoSteps(staged, target))
                .isInstanceOf(IOException.class);

        assertThat(target).hasContent("old");
        assertThat(DiskFiles.list(Disk.LOCAL, folder)).containsExactlyInAnyOrder(staged, target);
    }

    @Test
    void anOldVersionThatCannotBePutBackIsKeptAndNamed() throws IOException {
        assertThatThrownBy(() -> on(refusingRenames(2, 3)).inTwoSteps(staged, target))
                .hasMessageMatching("it could not be replaced, and is left as .*\\.Target\\.old: .*");

        assertThat(DiskFiles.list(Disk.LOCAL, folder).get(0)).hasContent("old");
    }

    @Test
    void aFileWithTheLongestNameIsReplaced() throws IOException {
        Path longest = Files.move(target, folder.resolve("n".repeat(255)));

        on(Disk.LOCAL).inTwoSteps(staged, longest);

        assertThat(longest).hasContent("new");
    }

    @Test
    void aNameKeepsTheLetterCaseThatItIsListedIn() throws IOException {
        assertThat(on(Disk.LOCAL).asListed(folder.resolve("TARGET"))).isEqualTo(target);
    }

    private static FileReplacer on(Disk disk) {
        return new FileReplacer(disk, new Publisher(disk));
    }

    private static Disk refusingRenames(Integer... numbers) {
        AtomicInteger renames = new AtomicInteger();
        return (Disk) Proxy.newProxyInstance(
                Disk.class.getClassLoader(), new Class<?>[] {Disk.class}, (proxy, method, args) -> {
                    if (method.getName().equals("rename") && Set.of(numbers).contains(renames.incrementAndGet())) {
                        throw new AccessDeniedException(args[0].toString());
                    }
                    return method.invoke(Disk.LOCAL, args);
                });
    }
}
