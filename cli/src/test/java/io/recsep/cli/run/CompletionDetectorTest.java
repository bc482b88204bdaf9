package io.recsep.cli.run;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompletionDetectorTest {
    private static final ConnectorTotals ONE_DONE = files(0, 0, 1);

    private final CompletionDetector finish = new CompletionDetector(ofSeconds(30));

    @Test
    void isReachedWhenTwoSnapshotsAgreeThatAllIsDone() {
        RunSnapshot done = new RunSnapshot(ONE_DONE, 0, ONE_DONE);

        assertThat(finish.isReached(done, ofSeconds(1))).isFalse();
        assertThat(finish.isReached(done, ofSeconds(2))).isTrue();
    }

    @Test
    void isNotReachedWhileAnythingIsOnItsWay() {
        for (RunSnapshot busy : new RunSnapshot[] {
            new RunSnapshot(ConnectorTotals.NOT_STARTED, 0, ConnectorTotals.ZERO),
            new RunSnapshot(files(1, 0, 1), 0, ONE_DONE),
            new RunSnapshot(files(0, 1, 1), 0, ONE_DONE),
            new RunSnapshot(ONE_DONE, 3, ONE_DONE),
            new RunSnapshot(ONE_DONE, 0, files(1, 0, 0))
        }) {
            finish.isReached(busy, ofSeconds(1));
            assertThat(finish.isReached(busy, ofSeconds(2))).as("%s", busy).isFalse();
        }
    }

    @Test
    void loudAFileThatKeepsFailingEndsTheRun() {
        RunSnapshot stuck = new RunSnapshot(files(1, 0, 1), 0, ONE_DONE);
        finish.isReached(stuck, ofSeconds(1));

        assertThat(finish.isReached(stuck, ofSeconds(31))).isFalse();
        assertThatThrownBy(() -> finish.isReached(stuck, ofSeconds(32))).hasMessageContaining("1 file kept changing");
    }

    @Test
    void loudASinkThatWritesNothingEndsTheRunThoughTheSourceGoesOn() {
        finish.isReached(new RunSnapshot(files(0, 1, 0), 10, files(0, 1, 0)), ofSeconds(1));

        assertThatThrownBy(() -> finish.isReached(new RunSnapshot(files(0, 1, 0), 99, files(0, 1, 0)), ofSeconds(40)))
                .hasMessageContaining("the sink is not writing");
    }

    @Test
    void waitsForASourceThatIsLookingThroughAHugeFile() {
        RunSnapshot reading = new RunSnapshot(files(0, 1, 0), 0, ConnectorTotals.ZERO);
        finish.isReached(reading, ofSeconds(1));

        assertThat(finish.isReached(reading, ofSeconds(500))).isFalse();
    }

    @Test
    void loudAFileThatIsReadAgainAndAgainEndsTheRunButALongQueueDoesNot() {
        for (int waiting = 100; waiting > 1; waiting--) {
            restAndRead(waiting);
        }

        assertThatThrownBy(() -> IntStream.range(0, 20).forEach(round -> restAndRead(1)))
                .hasMessageContaining("the input keeps changing");
    }

    private void restAndRead(int waiting) {
        finish.isReached(new RunSnapshot(files(waiting, 0, 0), 0, ConnectorTotals.ZERO), ofSeconds(1));
        finish.isReached(new RunSnapshot(files(waiting - 1, 1, 0), 0, ConnectorTotals.ZERO), ofSeconds(1));
    }

    private static ConnectorTotals files(long waiting, long inFlight, long done) {
        return new ConnectorTotals(true, waiting, inFlight, done, 0, 0, 0, 0);
    }
}
