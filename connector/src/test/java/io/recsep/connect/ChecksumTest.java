package io.recsep.connect;

import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.SourceRun;
import io.recsep.smt.ReplaceText;
import io.recsep.smt.SetEnding;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact: a file that arrives with other bytes than were sent is noticed, and no other is. */
class ChecksumTest {
    private static final String TEXT =
            IntStream.range(0, 5000).mapToObj(row -> row + ",é\r\n").collect(Collectors.joining());

    @TempDir
    Path in;

    @TempDir
    Path out;

    @Test
    void aChangedValueIsPublishedWithAWarningOrSetAside() throws Exception {
        drop(in, "a", "one\ntwo\n");
        try (SourceRun source = new SourceRun(in);
                SinkRun warns = new SinkRun(out.resolve("warn"));
                SinkRun rejects = new SinkRun(out.resolve("reject"), "on.mismatch=reject")) {
            List<Wire> records = source.run().stream()
                    .map(record -> new Wire(record.key(), record.json().replace("one", "1"), record.headers()))
                    .toList();
            assertThat(warns.write(records)).containsValue("1\ntwo\n");
            assertThat(warns.notices())
                    .singleElement()
                    .asString()
                    .contains("warning a: ", "value.converter", "on.mismatch");
            assertThat(rejects.write(records)).isEmpty();
            assertThat(rejects.notices()).singleElement().asString().contains("rejected a: ", "other bytes");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"skip.lines=0", "skip.lines=2", "record.mode=block", "end.marker=record"})
    void aRestartOfEitherSideInMidFileKeepsTheChecksum(String setting) throws Exception {
        drop(in, "plain", "\ufeff" + TEXT.repeat(setting.contains("block") ? 60 : 1));
        drop(in, "packed.gz", gzip(TEXT));
        try (SourceRun source = new SourceRun(in, setting, "file.compression=auto");
                SinkRun sound = new SinkRun(out.resolve("sound"), "on.mismatch=reject", "output.charset=UTF-16");
                SinkRun damaged = new SinkRun(out.resolve("damaged"), "on.mismatch=reject")) {
            source.pollUntilRecords();
            source.flush();
            List<Wire> before = List.copyOf(source.topic);
            assertThat(before)
                    .filteredOn(record -> record.header("last") != null)
                    .hasSizeLessThan(
                            (int) before.stream().map(Wire::key).distinct().count());
            source.restart();
            List<Wire> after = source.run();
            sound.write(before);
            sound.commit();
            sound.restart();
            assertThat(sound.write(after)).containsOnlyKeys("plain", "packed");

            damaged.write(changeLine(before));
            damaged.commit();
            damaged.restart();
            assertThat(damaged.write(changeLine(after))).isEmpty();
        }
    }

    @Test
    void onlyARecordThatOurTransformChangedTurnsTheComparisonOff() throws Exception {
        drop(in, "edited", "one\r\n");
        drop(in, "untouched", "two\n");
        try (SourceRun source = new SourceRun(in);
                SinkRun sink = new SinkRun(out, "on.mismatch=reject");
                SetEnding<SourceRecord> endings = new SetEnding<>();
                ReplaceText<SourceRecord> words = new ReplaceText<>()) {
            endings.configure(Map.of("recsep", "lf"));
            words.configure(Map.of("find", "one", "with", "1"));
            List<SourceRecord> sent = source.poll();
            assertThat(sent.stream().map(endings::apply).map(Wire::of))
                    .extracting(record -> record.key() + " " + record.header("edited"))
                    .containsExactlyInAnyOrder("edited true", "untouched null");
            assertThat(sink.write(sent.stream().map(words::apply).map(Wire::of).toList()))
                    .containsOnly(entry("edited", "1\r\n"), entry("untouched", "two\n"));
        }
    }

    @Test
    void anAllowedGapIsNoMismatch() throws Exception {
        drop(in, "a", "one\ntwo\nthree\n");
        try (SourceRun source = new SourceRun(in);
                SinkRun sink = new SinkRun(out, "on.mismatch=reject", "on.gap=allow")) {
            List<Wire> records = source.run();
            assertThat(sink.write(records.get(0), records.get(2))).containsValue("one\nthree\n");
        }
    }

    private static List<Wire> changeLine(List<Wire> records) {
        return records.stream()
                .map(record -> new Wire(record.key(), record.json().replace("10,é", "10,e"), record.headers()))
                .toList();
    }
}
