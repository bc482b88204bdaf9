package io.recsep.connect.sink;

import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.ManualEnvironment;
import io.recsep.connect.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that the sink infers replaces a followed log's output. */
class FollowedOutputTest {
    @TempDir
    Path out;

    @Test
    void aLogGoesOnInAPartitionThatWasAdded() {
        ManualEnvironment host = new ManualEnvironment();
        try (SinkRun first = new SinkRun(host, out, SinkRun.PARTITION, "output.bom=add")) {
            first.write(log("monday", 1), log("monday", 2));
            first.run(10);
        }
        try (SinkRun added = new SinkRun(host, out, new TopicPartition("lines", 1), "output.bom=add")) {
            assertThat(added.write(log("tuesday", 1))).containsValue("ï»¿monday1\nmonday2\ntuesday1\n");
            assertThat(added.notices())
                    .satisfiesExactly(
                            said -> assertThat(said).contains("lines-1: partitions were added"),
                            said -> assertThat(said).contains("log: the followed file goes on from another partition"));
        }
    }

    @Test
    void aLogThatTwoPartitionsBeginAtOnceIsWarnedOf() {
        ManualEnvironment host = new ManualEnvironment();
        try (SinkRun first = new SinkRun(host, out, SinkRun.PARTITION);
                SinkRun added = new SinkRun(host, out, new TopicPartition("lines", 1))) {
            assertThat(added.write(Wire.line("log", "tuesday", 1, "tues", "follow=growing", "eol=none", "more=1")))
                    .isEmpty();
            first.write(log("monday", 1));
            first.run(10);
            added.write(Wire.line("log", "tuesday", 1, "day", "follow=growing", "part=1"));

            assertThat(added.run(10)).containsValue("monday1\ntuesday\n");
            assertThat(added.notices())
                    .singleElement()
                    .asString()
                    .contains("log: the followed file goes on from another partition");
        }
    }

    @Test
    void aForeignFileIsReplacedOnlyByASinkThatHasReadThePartitionFromItsStart() throws IOException {
        for (int start = 0; start < 2; start++) {
            drop(out.resolve("sink" + start), "log", "there\n");
            try (SinkRun sink = new SinkRun(out.resolve("sink" + start))) {
                sink.topic.addAll(Collections.nCopies(start, log("monday", 1)));
                sink.start = start;
                sink.alterOffset(null);
                sink.restart();
                assertThat(sink.write(log("tuesday", 1))).containsValue("there\n".repeat(start) + "tuesday1\n");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGuessedResetBuildsItAgainOnlyIfItIsGone(boolean gone) throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(log("monday", 1), log("tuesday", 1));
            sink.stop();
            if (gone) {
                sink.take();
            }
            sink.start = 1;
            sink.committed = 1;
            sink.restart();
            assertThat(sink.write(log("tuesday", 2))).containsValue((gone ? "" : "monday1\n") + "tuesday1\ntuesday2\n");
            assertThat(sink.notices()).singleElement().asString().contains("taken for a reset");
        }
    }

    @ParameterizedTest
    @CsvSource({"0,monday1~tuesday1~", "1,monday1;tuesday1;"})
    void aResetThroughRestBuildsItAgainOnlyIfAllOfItComes(long start, String content) {
        try (SinkRun sink = new SinkRun(out, "output.recsep=;")) {
            sink.write(log("monday", 1), log("tuesday", 1));
            sink.stop();
            sink.start = start;
            sink.alterOffset(null);
            sink.restart("output.recsep=~");
            assertThat(sink.write()).containsValue(content);
            assertThat(sink.notices().stream().anyMatch(said -> said.contains("is not built again")))
                    .isEqualTo(start > 0);
        }
    }

    @Test
    void itKeepsItsConversionUntilItIsTakenAway() throws IOException {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(log("a", 1));
            sink.restart("output.recsep=crlf");
            assertThat(sink.write(log("a", 2), log("b", 1))).containsValue("a1\na2\nb1\n");
            assertThat(sink.notices()).singleElement().asString().contains("keeps the output.* settings");
            sink.take();
            assertThat(sink.write(log("b", 2))).containsValue("b2\r\n");
        }
    }

    @Test
    void aLineThatComesLateIsAppendedOnce() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(log("a", 1), log("a", 4));
            assertThat(sink.notices()).singleElement().asString().contains("lines 2 to 3 are missing");
            sink.restart();
            sink.write(log("a", 1), log("a", 2), log("a", 3), log("a", 4), log("a", 5));
            assertThat(sink.write(log("a", 2), log("a", 3))).containsValue("a1\na4\na2\na3\na5\n");
        }
    }

    @Test
    void anAppendNeverOverwritesAnotherWritersLines() {
        try (SinkRun sink = new SinkRun(out)) {
            sink.write(log("a", 1));
            sink.host.hook = (operation, path) -> {
                if (operation.equals("open") && path.endsWith("log")) {
                    sink.host.hook = (later, other) -> {};
                    Folders.append(path, "other\n");
                }
            };
            assertThat(sink.write(log("a", 2))).containsValue("a1\nother\na2\n");
            assertThat(sink.notices()).singleElement().asString().contains("changed by another task or program");
        }
    }

    private static Wire log(String generation, int line) {
        return Wire.line("log", generation, line, generation + line, "follow=growing");
    }
}
