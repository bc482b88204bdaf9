package io.recsep.connect.sink;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Frozen.FORMAT_1;
import static io.recsep.connect.Frozen.FORMAT_2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.Wire;
import io.recsep.connect.sink.internal.state.WorkFolderStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.connect.errors.ConnectException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The records and the work folder of each stored format open whole, and those of a newer format are refused. */
class FrozenSinkTest {
    private static final String UPGRADE = "format version 2, and this recsep knows only version 1; upgrade the plugin";

    /** The low byte of a work file's version, which follows the word {@code recsep}. */
    private static final int VERSION_BYTE = 7;

    @TempDir
    Path out;

    /** Exact, and Only that. */
    @ParameterizedTest
    @ValueSource(strings = {"original", "crlf"})
    void recordsGiveTheirFiles(String ending) throws Exception {
        try (SinkRun sink = new SinkRun(out, "output.recsep=" + ending)) {
            assertHolds(sink.write(FORMAT_1.records("records")), "records/" + ending);
            assertThat(sink.metrics().getFilesInFlight()).isZero();
        }
    }

    /** Whole. The records before the checkpoint are not delivered again, so all that they gave is from the folder. */
    @Test
    void aSinkFinishesTheFilesOfAWorkFolder() throws IOException {
        try (SinkRun sink = takeOver()) {
            assertHolds(sink.write(FORMAT_1.records("work/after.jsonl")), "work/finished");
        }
    }

    /** Once. */
    @Test
    void versionsThatWerePublishedBeforeTheUpgradeAreKnown() throws IOException {
        try (SinkRun sink = takeOver()) {
            sink.write(FORMAT_1.records("work/after.jsonl"));
            Files.delete(out.resolve("versions.txt"));

            assertThat(sink.write(List.copyOf(sink.topic))).doesNotContainKey("versions.txt");
        }
    }

    /** Whole and Once. The folder is in mid-rebuild, and its files were begun under other settings than these. */
    @Test
    void aSinkFinishesTheFilesOfFormat2() throws IOException {
        FORMAT_2.copy("work/output", out);
        try (SinkRun sink = new SinkRun(out, "on.mismatch=reject")) {
            sink.topic.addAll(FORMAT_2.records("work/before.jsonl"));
            assertThat(sink.write(FORMAT_2.records("work/after.jsonl"))).isEqualTo(FORMAT_2.files("work/finished"));
            assertThat(WorkFolderStatus.read(out))
                    .filteredOn(entry -> entry.state() != WorkFolderStatus.FileStatus.FOLLOWED)
                    .extracting(entry -> entry.state() + " " + entry.key())
                    .containsExactlyInAnyOrder("SET_ASIDE damaged.txt", "SET_ASIDE raced.txt");
        }
    }

    /** Whole. */
    @Test
    void aSinkFinishesTheLinesThatFormat2HoldsInParts() throws IOException {
        FORMAT_2.copy("edits/output", out);
        try (SinkRun sink = new SinkRun(out, "on.gap=allow")) {
            sink.topic.addAll(FORMAT_2.records("edits/before.jsonl"));
            sink.committed = sink.topic.size();
            sink.restart();

            assertThat(sink.write(FORMAT_2.records("edits/after.jsonl")))
                    .isEqualTo(Map.of(
                            "guessed.txt", "top\r\nlong\r\nend\r\n", "held.txt", "<\r\n>\r\nlong\r\nunix\nend\r\n"));
        }
    }

    @Test
    void aNewerRecordIsRefused() {
        SinkRun sink = new SinkRun(out);

        assertThatThrownBy(() -> sink.write(Wire.line("a.txt", "", 1, "x", "file=v2-a", "last=true")))
                .isInstanceOf(ConnectException.class)
                .hasMessageContainingAll("a.txt", UPGRADE);
        assertThat(contents(out)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"checkpoint-", "ids-"})
    void aNewerWorkFileIsRefusedAndNothingIsLost(String prefix) throws IOException {
        FORMAT_1.copy("work/output", out);
        Map<String, String> published = contents(out);
        List<Wire> after = FORMAT_1.records("work/after.jsonl");
        setVersion(prefix, 3);

        assertThatThrownBy(() -> resume().write(after))
                .isInstanceOf(ConnectException.class)
                .hasMessageContainingAll(prefix, "format version 3", "upgrade the plugin");
        assertThat(contents(out)).isEqualTo(published);

        setVersion(prefix, 1);
        try (SinkRun sink = resume()) {
            assertHolds(sink.write(after), "work/finished");
        }
    }

    private SinkRun takeOver() throws IOException {
        FORMAT_1.copy("work/output", out);
        return resume();
    }

    private SinkRun resume() throws IOException {
        SinkRun sink = new SinkRun(out);
        sink.topic.addAll(FORMAT_1.records("work/before.jsonl.gz"));
        sink.committed = sink.topic.size();
        sink.restart();
        return sink;
    }

    private void setVersion(String prefix, int version) throws IOException {
        try (Stream<Path> paths = Files.walk(out)) {
            Path file = paths.filter(path -> path.getFileName().toString().startsWith(prefix))
                    .findFirst()
                    .orElseThrow();
            byte[] bytes = Files.readAllBytes(file);
            bytes[VERSION_BYTE] = (byte) version;
            Files.write(file, bytes);
        }
    }

    private static void assertHolds(Map<String, String> written, String samples) throws IOException {
        Map<String, String> expected = FORMAT_1.files(samples);
        assertThat(written.keySet()).isEqualTo(expected.keySet());
        expected.forEach((name, bytes) -> assertThat(written.get(name)).as(name).isEqualTo(bytes));
    }
}
