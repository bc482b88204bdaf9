package io.recsep.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the named benchmarks and prints Markdown tables. The working folder must be the project's root. */
public final class Bench {
    private static final List<String> SPEED = List.of("pipeline", "convert", "scan", "field", "start");
    private static final List<String> OTHERS = List.of("scale", "follow");

    private Bench() {}

    public static void main(String[] arguments) throws Exception {
        List<String> names = arguments.length == 0 ? SPEED : List.of(arguments);
        if (!names.stream().allMatch(name -> SPEED.contains(name) || OTHERS.contains(name))) {
            System.err.println("bench/run takes any of " + SPEED + " and " + OTHERS);
            System.exit(2);
        }
        Path home = Files.createTempDirectory(
                Path.of(System.getenv().getOrDefault("BENCH_DIR", System.getProperty("java.io.tmpdir"))),
                "recsep-bench");
        List<Row> rows = new ArrayList<>();
        boolean followTargetsMet = true;
        try {
            for (String name : names) {
                Path folder = Files.createDirectories(home.resolve(name));
                switch (name) {
                    case "pipeline" -> rows.addAll(PipelineSpeed.run(folder));
                    case "convert" -> rows.addAll(CommandSpeed.convert(folder));
                    case "scan" -> rows.add(ScanSpeed.run());
                    case "field" -> rows.addAll(FieldSpeed.run());
                    case "start" -> rows.addAll(CommandSpeed.start(folder));
                    case "follow" -> followTargetsMet &= FollowLoad.run(folder);
                    default -> Scale.run(folder);
                }
                Samples.delete(folder);
            }
        } finally {
            Samples.delete(home);
        }
        if (!rows.isEmpty()) {
            Row.printTable(rows);
            Path chart = Files.writeString(Path.of("bench/target/performance.svg"), Chart.of(rows));
            System.err.println("The chart is " + chart);
        }
        System.exit(followTargetsMet && rows.stream().allMatch(Row::meetsTarget) ? 0 : 1);
    }
}
