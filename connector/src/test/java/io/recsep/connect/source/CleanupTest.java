package io.recsep.connect.source;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Wire;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Kept: a file is removed only when Kafka holds all of it, and only if it is the file that was read. The labels K1 to
 * K7 are from the comment of the package {@code source.internal.complete}.
 */
class CleanupTest {
    private static final String DELETE = "cleanup.policy=DELETE";

    @TempDir
    Path in;

    @TempDir
    Path finished;

    /** K1. */
    @Test
    void aFileStaysUntilItsOffsetIsStoredAndIsCleanedUpAfterACrash() throws Exception {
        drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.run(60_000);
            assertThat(contents(in)).containsOnlyKeys("a");
            source.flush();
            source.restart();
            assertThat(source.run()).isEmpty();
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K2. */
    @Test
    void aFileWithARefusedRecordStaysAlsoAfterARestart() throws Exception {
        drop(in, "a", "one\ntwo\nthree\n");
        try (SourceRun source = new SourceRun(in, DELETE, "errors.tolerance=all")) {
            source.refused = record -> record.value().equals("two");
            for (int run = 0; run < 2; run++) {
                source.run();
                source.flush();
                source.run();
                assertThat(contents(in)).containsOnlyKeys("a");
                assertThat(source.metrics().getNotices())
                        .singleElement()
                        .asString()
                        .startsWith("rejected a: ");
                source.restart();
            }
            source.refused = record -> false;
            assertThat(source.values()).containsExactly("one", "two", "three");
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K4. */
    @Test
    void aFileThatIsReplacedAtTheLastMomentIsReadAndNotDeleted() throws Exception {
        drop(in, "a", "old\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.run();
            source.host.hook = (operation, path) -> {
                if (operation.equals("rename")) {
                    source.host.hook = (later, other) -> {};
                    drop(in, "a", "new\n");
                }
            };
            source.flush();
            assertThat(source.values()).containsExactly("new");
            assertThat(contents(in)).containsExactly(entry("a", "new\n"));
        }
    }

    /** K4. */
    @Test
    void aFileWhoseNameIsTooLongForTheCleanupPrefixIsDeletedToo() throws Exception {
        drop(in, "a".repeat(250), "one\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            sendAndStore(source);
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K5. */
    @Test
    void aCleanupThatWasCutShortIsFinishedByTheNextTask() throws Exception {
        drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("delete")) {
                    throw new IOException("Input/output error");
                }
            };
            sendAndStore(source);
            assertThat(contents(in)).hasSize(1).doesNotContainKey("a");
            source.host.hook = (operation, path) -> {};
            source.restart();
            assertThat(source.run()).isEmpty();
            assertThat(contents(in)).isEmpty();
        }
    }

    /** K6. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSameFileDroppedAgainIsSentAgainAndOverwritesNothing(boolean otherFileSystem) throws Exception {
        try (SourceRun source = new SourceRun(in, "cleanup.policy=MOVE", "finished.path=" + finished)) {
            source.host.hook = (operation, path) -> {
                if (otherFileSystem
                        && operation.equals("rename")
                        && path.toString().contains(".recsep-sent")) {
                    throw new AtomicMoveNotSupportedException(null, null, "Invalid cross-device link");
                }
            };
            for (int round = 0; round < 2; round++) {
                drop(in, "sub/a.csv", "one\n");
                sendAndStore(source);
            }
            assertThat(source.topic)
                    .extracting(record -> record.header("file"))
                    .hasSize(2)
                    .doesNotHaveDuplicates();
        }
        assertThat(contents(in)).isEmpty();
        assertThat(contents(finished)).hasSize(2).containsKey("sub/a.csv").allSatisfy((name, content) -> {
            assertThat(name).matches("sub/a.*\\.csv");
            assertThat(content).isEqualTo("one\n");
        });
    }

    @Test
    void laterLinesDeleteTheOffsetsOfCleanedFiles() throws Exception {
        drop(in, "a", "one\n");
        drop(in, "b", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE)) {
            sendAndStore(source);
            drop(in, "c", "1\n2\n3\n");
            source.pollUntilRecords();
            // The file's own offset waits until Kafka acknowledges these, or it could be stored past a refused line.
            assertThat(source.topic).extracting(Wire::value).endsWith("1", "2");
            assertThat(source.values()).containsExactly("3");
            source.flush();
            assertThat(source.stored).containsOnlyKeys(List.of(Map.of("file", "c")));
        }
    }

    /** K7. */
    @Test
    void anOffsetStaysUntilTheRemovalOfItsFileIsSynced() throws Exception {
        drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, DELETE, "offset.cleanup.topic=forgotten")) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("sync") && path.equals(in)) {
                    throw new IOException("Input/output error");
                }
            };
            sendAndStore(source);
            source.flush();
            assertThat(contents(in)).isEmpty();
            assertThat(source.stored).hasSize(1);
            source.host.hook = (operation, path) -> {};
            sendAndStore(source);
            assertThat(source.stored).isEmpty();
        }
    }

    private static void sendAndStore(SourceRun source) throws InterruptedException {
        source.run();
        source.flush();
        source.run();
    }
}
