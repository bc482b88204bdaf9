package io.recsep.connect.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.simulation.Simulation.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the real source and sink under seeded faults. The checks cite the labels of {@code PartitionWriter}.
 * docs/testing.md says how to run more seeds, or one again.
 */
class SimulationTest {
    private static final long FIRST = Long.getLong("simulation.first", 1);

    @Test
    void completeFilesStayExactWholeOnceKeptAndBounded() throws IOException {
        runSeeds(Input.COMPLETE, "complete*", 2000);
    }

    @Test
    void followedLinesComeOutWholeAndOnce() throws IOException {
        runSeeds(Input.FOLLOWED, "followedLines*", 1000);
    }

    @Test
    void followedRecordsOfSeveralLinesComeOutWholeAndOnce() throws IOException {
        runSeeds(Input.FOLLOWED_RECORDS, "followedRecords*", 400);
    }

    /** These have found faults that the usual seeds miss. */
    @ParameterizedTest
    @ValueSource(longs = {18_907, 26_737})
    void rareRacesOfRotationsStayMended(long seed) throws IOException {
        runSeed(Input.FOLLOWED_RECORDS, "followedRecords*", seed);
    }

    @Test
    void aSeedReplays() {
        for (long seed = 1; seed <= 20; seed++) {
            Input input = seed % 2 == 0 ? Input.FOLLOWED : Input.COMPLETE;
            assertThat(trace(seed, input)).isNotEmpty().isEqualTo(trace(seed, input));
        }
    }

    private static void runSeeds(Input input, String test, int usualSeeds) throws IOException {
        long end = FIRST + Integer.getInteger("simulation.seeds", usualSeeds);
        for (long seed = FIRST; seed < end; seed++) {
            runSeed(input, test, seed);
        }
    }

    private static void runSeed(Input input, String test, long seed) throws IOException {
        try {
            Simulation.run(seed, input, null);
        } catch (RuntimeException | AssertionError e) {
            Path file = Path.of("target", "simulation-" + input.name().toLowerCase(Locale.ROOT) + "-" + seed + ".txt");
            Files.write(file, trace(seed, input));
            String advice = """
                        seed %d: %s
                        Its trace is in %s. To run it again:
                        mvn -Dquick -pl connector -am test -Dtest='SimulationTest#%s' \
                        -Dsimulation.first=%d -Dsimulation.seeds=1""";
            throw new AssertionError(advice.formatted(seed, e.getMessage(), file.toAbsolutePath(), test, seed), e);
        }
    }

    private static List<String> trace(long seed, Input input) {
        List<String> lines = new ArrayList<>();
        try {
            Simulation.run(seed, input, lines::add);
        } catch (RuntimeException | AssertionError e) {
            lines.add(e.toString());
        }
        return lines;
    }
}
