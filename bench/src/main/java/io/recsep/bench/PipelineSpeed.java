package io.recsep.bench;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** Times file to topic to file. The pipelines take turns on one worker, and the first round only warms it up. */
final class PipelineSpeed {
    private static final long ROWS = 2_000_000;
    private static final int SMALL_FILES = 20_000;
    private static final int ROUNDS = 3;
    private static final String FILE_STREAM = "FileStream pair";
    private static final Map<String, String> LINE = Map.of("record.mode", "line");
    private static final Map<String, String> BLOCK = Map.of("record.mode", "block");
    private static final String BYTES_CONVERTER = "org.apache.kafka.connect.converters.ByteArrayConverter";
    private static final Map<String, String> BLOCK_OF_BYTES =
            Map.of("record.mode", "block", "value.format", "bytes", "value.converter", BYTES_CONVERTER);

    private PipelineSpeed() {}

    static List<Row> run(Path home) throws Exception {
        Path plain = home.resolve("plain");
        Path file = Samples.table(plain.resolve("rows"), ROWS, "\n", UTF_8, false);
        Path utf16 = home.resolve("utf16");
        Samples.table(utf16.resolve("rows"), ROWS, "\r\n", UTF_16, true);
        Path windows1252 = home.resolve("windows1252");
        Samples.table(windows1252.resolve("rows"), ROWS, "\r\n", Charset.forName("windows-1252"), true);
        Path several = home.resolve("several");
        for (int part = 0; part < 16; part++) {
            Samples.table(several.resolve("part-" + part), ROWS / 16, "\n", UTF_8, false);
        }
        Path small = Samples.smallFiles(home.resolve("small"), SMALL_FILES);

        try (Testbed testbed = new Testbed(home)) {
            List<List<Double>> main = timeRounds(List.of(
                    () -> testbed.fileStream(file),
                    () -> testbed.recsep(plain, 1, LINE),
                    () -> testbed.recsep(plain, 1, BLOCK),
                    () -> testbed.recsep(plain, 1, BLOCK_OF_BYTES),
                    () -> testbed.bare(file, ROWS)));
            List<List<Double>> more = timeRounds(List.of(
                    () -> testbed.recsep(utf16, 1, LINE),
                    () -> testbed.recsep(windows1252, 1, LINE),
                    () -> testbed.recsep(several, 1, LINE),
                    () -> testbed.recsep(several, 2, LINE),
                    () -> testbed.recsep(small, 1, LINE)));
            return List.of(
                    row("file to topic to file, line mode", main.get(1), FILE_STREAM, main.get(0), 1),
                    row("the same, block mode", main.get(2), FILE_STREAM, main.get(0), 4),
                    row("the same, blocks of bytes", main.get(3), FILE_STREAM, main.get(0), 0),
                    row("the bare pair, with line mode's records", main.get(4), FILE_STREAM, main.get(0), 0),
                    Row.withoutPeer("line mode, UTF-16", rate(more.get(0))),
                    Row.withoutPeer("line mode, windows-1252", rate(more.get(1))),
                    row("line mode, 16 files, two tasks", more.get(3), "one task", more.get(2), 0),
                    Row.withoutPeer(
                            "20,000 files of two lines",
                            Row.format("%,.0f files/s", SMALL_FILES / Row.median(more.get(4)))));
        }
    }

    /** Returns each pipeline's seconds in each round after the warm-up. */
    private static List<List<Double>> timeRounds(List<Callable<Double>> pipelines) throws Exception {
        Map<Callable<Double>, List<Double>> seconds = new LinkedHashMap<>();
        for (int round = 0; round <= ROUNDS; round++) {
            StringBuilder progress = new StringBuilder("round " + round + ":");
            for (Callable<Double> pipeline : pipelines) {
                double taken = pipeline.call();
                progress.append(Row.format(" %.2f s", taken));
                if (round > 0) {
                    seconds.computeIfAbsent(pipeline, first -> new ArrayList<>())
                            .add(taken);
                }
            }
            System.err.println(progress);
        }
        return List.copyOf(seconds.values());
    }

    private static Row row(String work, List<Double> seconds, String peer, List<Double> peerSeconds, double target) {
        return new Row(
                work, rate(seconds), peer + ", " + rate(peerSeconds), Row.medianRatio(peerSeconds, seconds), target);
    }

    private static String rate(List<Double> seconds) {
        return Row.format("%,.0fk lines/s", ROWS / Row.median(seconds) / 1000);
    }
}
