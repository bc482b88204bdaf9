package io.recsep.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Times {@code LineScanner} against {@code readLine}, in memory. Both add up the lines' lengths, and must agree. */
@State(Scope.Thread)
@Fork(2)
public class ScanSpeed {
    private static final int ROWS = 100_000;

    private byte[] bytes = new byte[0];

    static Row run() throws IOException, RunnerException {
        ScanSpeed sample = new ScanSpeed();
        sample.setUp();
        Map<String, Double> calls = Jmh.callsPerSecond(ScanSpeed.class);
        double ours = calls.getOrDefault("scanner", 0.0) * sample.bytes.length / 1e9;
        double peer = calls.getOrDefault("readLine", 0.0) * sample.bytes.length / 1e9;
        return new Row(
                "scanning 93-byte lines for endings",
                Row.format("%.1f GB/s", ours),
                Row.format("`BufferedReader.readLine`, %.1f GB/s", peer),
                ours / peer,
                2.5);
    }

    @Setup
    public void setUp() throws IOException {
        StringWriter text = new StringWriter();
        Samples.rows(text, ROWS, "\n", false);
        bytes = text.toString().getBytes(UTF_8);
        if (scanner() != bytes.length - ROWS || readLine() != bytes.length - ROWS) {
            throw new IllegalStateException("the lines are not those that were written");
        }
    }

    @Benchmark
    public long scanner() throws IOException {
        LineScanner lines = LineScanner.of(new ByteArrayInputStream(bytes), Encoding.utf8(), SeparatorRule.AUTO, 0, 0);
        long length = 0;
        while (lines.next(1 << 20)) {
            length += lines.textLength();
        }
        return length;
    }

    @Benchmark
    public long readLine() throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8));
        long length = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            length += line.length();
        }
        return length;
    }
}
