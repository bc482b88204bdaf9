package io.recsep.connect.source;

import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code file.order}: one file at a time, in order among those that are ready. */
class FileOrderTest {
    /** Too long for one poll, and in another tier by size than a small file. */
    private static final String LARGE = ("x".repeat(299) + "\n").repeat(4000);

    @TempDir
    Path in;

    @ParameterizedTest
    @CsvSource({"name, a b c sub/a", "modified, c sub/a b a"})
    void filesGoOneAtATimeWhateverTheirSize(String order, String expected) throws Exception {
        dropAt("a", LARGE, 4000);
        dropAt("b", "line\n", 3000);
        dropAt("c", LARGE, 1000);
        dropAt("sub/a", "line\n", 1000);
        try (SourceRun source = new SourceRun(in, "file.order=" + order)) {
            assertThat(turns(source.run())).containsExactly(expected.split(" "));
        }
    }

    /** The first scan is slow, as on a cold share, so by the next some of its files have been known for much longer. */
    @Test
    void theOrderHoldsInAFolderThatTakesManyStepsToScanAndLookUp() throws Exception {
        for (int number = 0; number < 4100; number++) {
            Files.writeString(in.resolve("f" + number), "line\n");
        }
        try (SourceRun source =
                new SourceRun(in, "file.order=name", "file.minimum.age.ms=18000", "offset.cleanup=never")) {
            source.host.hook = (operation, path) -> source.host.sleep(source.host.elapsedMillis() < 4000 ? 1 : 0);
            assertThat(turns(source.run(23_000))).hasSize(4100).isSorted();
        }
    }

    @Test
    void afterARestartTheFileThatWasBegunGoesOnFirst() throws Exception {
        drop(in, "b", "line\n");
        drop(in, "c", LARGE);
        drop(in, "d", "line\n");
        try (SourceRun source = new SourceRun(in, "file.order=name")) {
            while (!turns(source.topic).contains("c")) {
                source.pollUntilRecords();
            }
            source.flush();
            drop(in, "a", "line\n");
            source.restart();
            source.run();
            assertThat(turns(source.topic)).containsExactly("b", "c", "a", "d");
            assertThat(source.topic).hasSize(4003);
        }
    }

    @Test
    void filesThatAreBadOrNotReadyHoldUpNoOthers() throws Exception {
        for (String name : List.of("a-failing", "c-unmarked", "d", "e")) {
            drop(in, name, "line\n");
        }
        drop(in, "b-binary", new byte[4000]);
        for (String name : List.of("a-failing", "b-binary", "d", "e")) {
            drop(in, name + ".done", "");
        }
        try (SourceRun source = new SourceRun(in, "file.order=name", "file.ready.suffix=.done")) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("read") && path.endsWith("a-failing")) {
                    throw new IOException("Input/output error");
                }
            };
            assertThat(turns(source.run())).containsExactly("d", "e");
            source.host.hook = (operation, path) -> {};
            assertThat(turns(source.run(10_000))).containsExactly("a-failing");
        }
    }

    @Test
    void linesThatDropTheOffsetsOfRemovedFilesKeepTheirPlace() throws Exception {
        try (SourceRun source = new SourceRun(in, "file.order=name", "cleanup.policy=DELETE")) {
            for (String round : List.of("1", "2")) {
                for (String name : List.of("a", "b", "c")) {
                    drop(in, round + name, "first\nlast\n");
                }
                source.run();
                source.flush();
                source.run();
            }
            assertThat(turns(source.topic)).containsExactly("1a", "1b", "1c", "2a", "2b", "2c");
            assertThat(source.stored).doesNotContainKeys(Map.of("file", "1a"), Map.of("file", "1c"));
        }
    }

    private void dropAt(String name, String content, long modifiedMillis) throws IOException {
        Files.setLastModifiedTime(drop(in, name, content), FileTime.fromMillis(modifiedMillis));
    }

    /** The key of each run of records. */
    private static List<String> turns(List<Wire> records) {
        List<String> keys = new ArrayList<>();
        for (Wire record : records) {
            if (keys.isEmpty() || !keys.get(keys.size() - 1).equals(record.key())) {
                keys.add(record.key());
            }
        }
        return keys;
    }
}
