package io.recsep.connect.sink;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A followed record of several lines is placed by its byte position, since its number may change after a crash. */
class PlacedRecordsTest {
    @TempDir
    Path folder;

    private SinkRun sink;

    @BeforeEach
    void start() {
        sink = new SinkRun(folder);
    }

    @AfterEach
    void stop() {
        sink.close();
    }

    @Test
    void aRecordWithALowerNumberIsNotTakenForALateOne() {
        sink.write(record(1, 0, "A"), record(4, 6, "B"));
        sink.restart();

        assertThat(sink.write(record(2, 6, "B"))).containsValue("A\nB\n");
    }

    @Test
    void aLateRecordFillsItsGapOnceWhateverItsNumber() {
        sink.write(record(1, 0, "A"), record(2, 6, "C"));
        sink.restart();

        assertThat(sink.write(record(2, 2, "B"), record(3, 4, "b"), record(2, 2, "B\nb"), record(4, 6, "C")))
                .containsValue("A\nC\nB\nb\n");
    }

    @Test
    void lateRecordsFillTheirGapInAnyOrder() {
        sink.write(record(1, 0, "A"), record(5, 8, "E"), record(4, 6, "D"));
        sink.restart();

        assertThat(sink.write(record(3, 4, "C"), record(2, 2, "B"), record(3, 4, "C"), record(4, 6, "D")))
                .containsValue("A\nE\nD\nC\nB\n");
    }

    @Test
    void aLateRecordThatRunsPastItsGapIsKeptWithAWarning() {
        assertThat(sink.write(record(1, 0, "A"), record(3, 4, "b"), record(2, 2, "B\nb")))
                .containsValue("A\nb\nB\nb\n");
        assertThat(sink.notices()).last().asString().contains("line 2 has come late", "may be in it twice");
    }

    @Test
    void aRecordOfAnotherFileWithTheSameIdIsNotCut() {
        sink.write(record(1, 0, "header"), record(2, 7, "old"));
        sink.restart();

        assertThat(sink.write(record(1, 0, "header"), record(2, 7, "newer"))).containsValue("header\nold\nnewer\n");
        assertThat(sink.notices()).singleElement().asString().contains("line 2", "changed", "written whole");
    }

    private static Wire record(long line, long from, String text) {
        return Wire.line(
                "app.log", "a", line, text, "follow=growing", "from=" + from, "to=" + (from + text.length() + 1));
    }
}
