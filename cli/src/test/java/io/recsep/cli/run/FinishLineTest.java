package io.recsep.cli.run;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FinishLineTest {
    private static final Totals ONE_DONE = files(0, 0, 1);

    private final FinishLine finish = new FinishLine(ofSeconds(30));

    @Test
    void isReachedWhenTwoSnapshotsAgreeThatAllIsDone() {
        Snapshot done = new Snapshot(ONE_DONE, 0, ONE_DONE);

        assertThat(finish.isReached(done, ofSeconds(1))).isFalse();
        assertThat(finish.isReached(done, ofSeconds(2))).isTrue();
    }

    @Test
    void isNotReachedWhileAnythingIsOnItsWay() {
        for (Snapshot busy : new Snapshot[] {
            new Snapshot(Totals.NOT_STARTED, 0, Totals.ZERO),
            new Snapshot(files(1, 0, 1), 0, ONE_DONE),
            new Snapshot(files(0, 1, 1), 0, ONE_DONE),
            new Snapshot(ONE_DONE, 3, ONE_DONE),
            new Snapshot(ONE_DONE, 0, files(1, 0, 0))
        }) {
            finish.isReached(busy, ofSeconds(1));
            assertThat(finish.isReached(busy, ofSeconds(2))).as("%s", busy).isFalse();
        }
    }

    @Test
    void loudAFileThatKeepsFailingEndsTheRun() {
        Snapshot stuck = new Snapshot(files(1, 0, 1), 0, ONE_DONE);
        finish.isReached(stuck, ofSeconds(1));

        assertThat(finish.isReached(stuck, ofSeconds(31))).isFalse();
        assertThatThrownBy(() -> finish.isReached(stuck, ofSeconds(32))).hasMessageContaining("1 file kept changing");
    }

    @Test
    void loudASinkThatWritesNothingEndsTheRunThoughTheSourceGoesOn() {
        finish.isReached(new Snapshot(files(0, 1, 0), 10, files(0, 1, 0)), ofSeconds(1));

        assertThatThrownBy(() -> finish.isReached(new Snapshot(files(0, 1, 0), 99, files(0, 1, 0)), ofSeconds(40)))
                .hasMessageContaining("the sink is not writing");
    }

    @Test
    void waitsForASourceThatIsLookingThroughAHugeFile() {
        Snapshot reading = new Snapshot(files(0, 1, 0), 0, Totals.ZERO);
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
        finish.isReached(new Snapshot(files(waiting, 0, 0), 0, Totals.ZERO), ofSeconds(1));
        finish.isReached(new Snapshot(files(waiting - 1, 1, 0), 0, Totals.ZERO), ofSeconds(1));
    }

    private static Totals files(long waiting, long inFlight, long done) {
        return new Totals(true, waiting, inFlight, done, 0, 0, 0, 0);
    }
}
