package io.recsep.connect.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Runs the real source and sink under seeded faults. The checks cite the labels of {@code PartitionWriter}.
 * docs/testing.md says how to run more seeds, or one again.
 */
class SimulationTest {
    private static final long FIRST = Long.getLong("simulation.first", 1);

    @Test
    void completeFilesStayExactWholeOnceKeptAndBounded() throws IOException {
        runSeeds(false, "complete*", 2000);
    }

    @Test
    void followedLinesComeOutWholeAndOnce() throws IOException {
        runSeeds(true, "followed*", 1000);
    }

    @Test
    void aSeedReplays() {
        for (long seed = 1; seed <= 20; seed++) {
            assertThat(trace(seed, seed % 2 == 0)).isNotEmpty().isEqualTo(trace(seed, seed % 2 == 0));
        }
    }

    private static void runSeeds(boolean follows, String test, int usualSeeds) throws IOException {
        long end = FIRST + Integer.getInteger("simulation.seeds", usualSeeds);
        for (long seed = FIRST; seed < end; seed++) {
            try {
                Simulation.run(seed, follows, null);
            } catch (RuntimeException | AssertionError e) {
                Path file = Path.of("target", "simulation-" + (follows ? "follow-" : "complete-") + seed + ".txt");
                Files.write(file, trace(seed, follows));
                String advice = """
                        seed %d: %s
                        Its trace is in %s. To run it again:
                        mvn -Dquick -pl connector -am test -Dtest='SimulationTest#%s' \
                        -Dsimulation.first=%d -Dsimulation.seeds=1""";
                throw new AssertionError(advice.formatted(seed, e.getMessage(), file.toAbsolutePath(), test, seed), e);
            }
        }
    }

    private static List<String> trace(long seed, boolean follows) {
        List<String> lines = new ArrayList<>();
        try {
            Simulation.run(seed, follows, lines::add);
        } catch (RuntimeException | AssertionError e) {
            lines.add(e.toString());
        }
        return lines;
    }
}
