package io.recsep.cli.run;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompletionDetectorTest {
    private static final ConnectorTotals IDLE = files(0, 0, 0);
    private static final ConnectorTotals ONE_DONE = files(0, 0, 1);

    private final CompletionDetector detector = new CompletionDetector(ofSeconds(30));

    @Test
    void isCompleteWhenTwoSnapshotsAgreeThatAllIsDone() {
        RunSnapshot done = new RunSnapshot(ONE_DONE, 0, ONE_DONE);

        assertThat(detector.isComplete(done, ofSeconds(1))).isFalse();
        assertThat(detector.isComplete(done, ofSeconds(2))).isTrue();
    }

    @Test
    void isNotCompleteWhileAnythingIsInFlight() {
        for (RunSnapshot busy : new RunSnapshot[] {
            new RunSnapshot(ConnectorTotals.NOT_STARTED, 0, IDLE),
            new RunSnapshot(files(1, 0, 1), 0, ONE_DONE),
            new RunSnapshot(files(0, 1, 1), 0, ONE_DONE),
            new RunSnapshot(ONE_DONE, 3, ONE_DONE),
            new RunSnapshot(ONE_DONE, 0, files(1, 0, 0))
        }) {
            detector.isComplete(busy, ofSeconds(1));
            assertThat(detector.isComplete(busy, ofSeconds(2))).as("%s", busy).isFalse();
        }
    }

    @Test
    void loudAFileThatKeepsFailingEndsTheRun() {
        RunSnapshot stuck = new RunSnapshot(files(1, 0, 1), 0, ONE_DONE);
        detector.isComplete(stuck, ofSeconds(1));

        assertThat(detector.isComplete(stuck, ofSeconds(31))).isFalse();
        assertThatThrownBy(() -> detector.isComplete(stuck, ofSeconds(32)))
                .hasMessageContaining("1 file kept changing");
    }

    @Test
    void loudASinkThatWritesNothingEndsTheRunThoughTheSourceGoesOn() {
        detector.isComplete(new RunSnapshot(files(0, 1, 0), 10, files(0, 1, 0)), ofSeconds(1));

        assertThatThrownBy(
                        () -> detector.isComplete(new RunSnapshot(files(0, 1, 0), 99, files(0, 1, 0)), ofSeconds(40)))
                .hasMessageContaining("the sink is not writing");
    }

    @Test
    void waitsForASourceThatIsLookingThroughAHugeFile() {
        RunSnapshot reading = new RunSnapshot(files(0, 1, 0), 0, IDLE);
        detector.isComplete(reading, ofSeconds(1));

        assertThat(detector.isComplete(reading, ofSeconds(500))).isFalse();
    }

    @Test
    void loudAFileThatIsReadAgainAndAgainEndsTheRunButALongQueueDoesNot() {
        for (int waiting = 100; waiting > 1; waiting--) {
            idleThenRead(waiting);
        }

        assertThatThrownBy(() -> IntStream.range(0, 20).forEach(round -> idleThenRead(1)))
                .hasMessageContaining("the input keeps changing");
    }

    private void idleThenRead(int waiting) {
        detector.isComplete(new RunSnapshot(files(waiting, 0, 0), 0, IDLE), ofSeconds(1));
        detector.isComplete(new RunSnapshot(files(waiting - 1, 1, 0), 0, IDLE), ofSeconds(1));
    }

    private static ConnectorTotals files(long waiting, long inFlight, long done) {
        return new ConnectorTotals(true, waiting, inFlight, done, 0, 0, 0, 0);
    }
}
