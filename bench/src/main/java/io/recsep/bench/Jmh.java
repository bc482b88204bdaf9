package io.recsep.bench;

import java.util.HashMap;
import java.util.Map;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH benchmarks from code, all with the same iterations. */
final class Jmh {
    private Jmh() {}

    /** Runs a class's benchmarks, and returns each one's rate by its method's name. */
    static Map<String, Double> callsPerSecond(Class<?> benchmarks) throws RunnerException {
        Options options = new OptionsBuilder()
                .include(benchmarks.getName())
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(4)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build();
        Map<String, Double> rates = new HashMap<>();
        for (RunResult run : new Runner(options).run()) {
            Result<?> rate = run.getPrimaryResult();
            rates.put(rate.getLabel(), rate.getScore());
        }
        return rates;
    }
}
