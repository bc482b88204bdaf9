package io.recsep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DanglingLinkTest {
    @Test
    void writingThroughLinksToAMissingFileMakesThatFile(@TempDir Path folder) throws IOException {
        assumeTrue(Edits.POSIX);
        Path inner = Files.createDirectory(folder.resolve("in")).resolve("link");
        Files.createSymbolicLink(inner, Path.of("../target"));
        Path outer = Files.createSymbolicLink(folder.resolve("link"), Path.of("in/link"));

        TextFile.of(outer).write(List.of("a"));

        assertThat(outer).isSymbolicLink();
        assertThat(inner).isSymbolicLink();
        assertThat(folder.resolve("target")).content().isEqualTo("a\n");
    }
}
