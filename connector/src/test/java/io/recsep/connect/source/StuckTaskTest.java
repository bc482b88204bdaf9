package io.recsep.connect.source;

import static io.recsep.connect.Folders.drop;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loud: a task that fails or hangs inside Connect still logs the cause. */
class StuckTaskTest {
    @TempDir
    Path in;

    @Test
    void aRefusedRecordThatFailsTheTaskIsNamed() throws Exception {
        drop(in, "a", "one\n" + "x".repeat(50_000) + "\nthree\n");
        SourceRun source = new SourceRun(in);
        List<SourceRecord> records = source.task().poll();
        source.task().commitRecord(records.get(0), new RecordMetadata(new TopicPartition("lines", 0), 0, 0, 0, 0, 0));
        source.task().commit();
        source.close();
        assertThat(source.notices())
                .singleElement()
                .asString()
                .contains("a: ", "acknowledged line 2", "max.record.bytes");
    }

    @ParameterizedTest
    @CsvSource({"auto,false,false,1,1", "auto,true,false,1,1", "auto,true,true,1,0", "never,false,false,0,0"})
    void aTombstoneThatStopsOffsetsIsWarnedOf(
            String cleanup, boolean commits, boolean stores, int tombstones, int warnings) throws Exception {
        drop(in, "a", "one\n");
        try (SourceRun source = new SourceRun(in, "cleanup.policy=DELETE", "offset.cleanup=" + cleanup)) {
            source.run();
            source.task().commit(); // on the polling thread, as an exactly-once worker does
            source.flush();
            source.run();
            drop(in, "b", "one\ntwo\n");
            source.pollUntilRecords();
            if (commits) {
                source.task().commit();
            }
            if (stores) {
                source.flush();
            }
            source.host.sleep(6000);
            source.task().poll();
            source.host.sleep(23_000);
            assertThat(source.notices()).isEmpty();
            source.host.sleep(600_000);
            assertThat(source.notices())
                    .hasSize(warnings)
                    .allSatisfy(said -> assertThat(said).contains("source: ", "offset.cleanup=never"));
            source.flush();
            assertThat(source.stored).hasSize(2 - tombstones);
        }
    }
}
