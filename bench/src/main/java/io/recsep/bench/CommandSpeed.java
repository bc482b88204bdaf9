package io.recsep.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Times the {@code recsep} command as a whole process, including the start of Java. */
final class CommandSpeed {
    private static final String RECSEP = "cli/target/dist/recsep/bin/recsep";
    private static final int ROUNDS = 5;
    private static final long ROWS = 5_000_000;

    private record Measurement(double seconds, long residentKilobytes) {}

    private CommandSpeed() {}

    /** Uses /dev/shm if it can. recsep syncs and dos2unix does not, so on a disk this would measure the disk. */
    static List<Row> convert(Path fallback) throws IOException, InterruptedException {
        Path memory = Path.of("/dev/shm");
        Path folder = Files.createTempDirectory(Files.isWritable(memory) ? memory : fallback, "recsep-bench");
        try {
            Path crlf = Samples.table(folder.resolve("crlf"), ROWS, "\r\n", UTF_8, false);
            Path lf = Samples.table(folder.resolve("lf"), ROWS, "\n", UTF_8, false);
            List<Double> ours = new ArrayList<>();
            List<Double> peer = new ArrayList<>();
            long resident = 0;
            run(RECSEP, "detect", "pom.xml"); // the first start prepares class-data sharing
            for (int round = 0; round < ROUNDS; round++) {
                peer.add(convert(crlf, lf, "dos2unix", "-q").seconds);
                Measurement run = convert(crlf, lf, RECSEP, "convert", "--to", "lf");
                ours.add(run.seconds);
                resident = Math.max(resident, run.residentKilobytes);
            }
            return List.of(new Row(
                    "`recsep convert`, " + Math.round(Files.size(crlf) / 1e7) * 10 + " MB of CRLF to LF",
                    Row.format("%.2f s", Row.median(ours))
                            + (resident == 0 ? "" : ", " + resident / 1024 + " MB resident"),
                    Row.format("dos2unix, %.2f s", Row.median(peer)),
                    Row.medianRatio(peer, ours),
                    3));
        } finally {
            Samples.delete(folder);
        }
    }

    static List<Row> start(Path folder) throws IOException, InterruptedException {
        Path in = Samples.smallFiles(folder.resolve("in"), 1);
        List<Double> detect = new ArrayList<>();
        List<Double> pipeline = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Path out = folder.resolve("out" + round);
            detect.add(run(RECSEP, "detect", in.toString()).seconds);
            pipeline.add(run(RECSEP, "run", in.toString(), out.toString()).seconds);
            Samples.requireSame(in, out);
        }
        return List.of(
                Row.withoutPeer("`recsep detect` on one small file", Row.format("%.2f s", Row.median(detect))),
                Row.withoutPeer("`recsep run` on one small file", Row.format("%.1f s", Row.median(pipeline))));
    }

    private static Measurement convert(Path input, Path expected, String... command)
            throws IOException, InterruptedException {
        Path file = Files.copy(input, input.resolveSibling("converted"), StandardCopyOption.REPLACE_EXISTING);
        List<String> words = new ArrayList<>(List.of(command));
        words.add(file.toString());
        Measurement run = run(words.toArray(String[]::new));
        Samples.requireSame(expected, file);
        return run;
    }

    private static Measurement run(String... command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD)
                .start();
        long resident = 0;
        while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
            resident = Math.max(resident, peakResidentKilobytes(process));
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        if (process.exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " ended with status " + process.exitValue());
        }
        return new Measurement(seconds, resident);
    }

    /** Returns the process's peak resident size on Linux, or 0 on another system or once the process has ended. */
    private static long peakResidentKilobytes(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException e) {
            return 0;
        }
    }
}
