package io.recsep.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Measures a worker's heap and open files as lines, files and backlogs grow. Source and sink both run on it. */
final class Scale {
    private static final int OPEN_FILES = 10_000;
    private static final int LINES_OF_OPEN_FILES = 20;

    private Scale() {}

    /** The many small files come last, since Connect keeps their offsets in the worker's heap. */
    static void run(Path home) throws Exception {
        try (Testbed testbed = new Testbed(home)) {
            Row.print("work", "time", "peak live heap", "peak handles");
            System.out.println("|---|--:|--:|--:|");
            Path folder = home.resolve("input");
            send(testbed, "one small file", Samples.smallFiles(folder, 1), "line");
            Files.createDirectories(folder);
            try (Writer line = Files.newBufferedWriter(folder.resolve("line"))) {
                for (int piece = 0; piece < 50_000; piece++) {
                    line.write("0123456é\"".repeat(1000));
                }
            }
            send(testbed, "a 500 MB line", folder, "line");
            Samples.table(folder.resolve("rows"), 53_000_000, "\r\n", UTF_8, false);
            send(testbed, "a 5 GB file, block mode", folder, "block");
            interleave(testbed);
            send(testbed, "20,000 files", Samples.smallFiles(folder, 20_000), "line");
            send(testbed, "200,000 files", Samples.smallFiles(folder, 200_000), "line");
        }
    }

    private static void send(Testbed testbed, String work, Path folder, String mode) throws Exception {
        try (PeakMonitor peaks = new PeakMonitor(testbed.beans)) {
            print(work, testbed.recsep(folder, 1, Map.of("record.mode", mode), peaks::sample), peaks);
        }
        Samples.delete(folder);
    }

    /** Interleaves many files' lines in one partition. A source reads few files at a time, so a producer does it. */
    @SuppressWarnings("FutureReturnValueIgnored") // a lost record shows in the output
    private static void interleave(Testbed testbed) throws Exception {
        String topic = testbed.newTopic(1);
        Path out = testbed.startSink(topic, 1, Map.of());
        Map<String, Object> settings = Map.of("bootstrap.servers", testbed.cluster.bootstrapServers());
        try (PeakMonitor peaks = new PeakMonitor(testbed.beans);
                Producer<String, String> producer =
                        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            long start = System.nanoTime();
            for (int line = 1; line <= LINES_OF_OPEN_FILES; line++) {
                for (int file = 0; file < OPEN_FILES; file++) {
                    ProducerRecord<String, String> record = new ProducerRecord<>(topic, "f" + file, "file " + file);
                    Map.of("eol", "lf", "line", line, "file", "v1-a", "last", line == LINES_OF_OPEN_FILES)
                            .forEach((name, value) -> record.headers()
                                    .add("recsep." + name, value.toString().getBytes(UTF_8)));
                    producer.send(record);
                }
                if (line == LINES_OF_OPEN_FILES - 1) {
                    producer.flush();
                    peaks.sample();
                }
            }
            testbed.awaitPublished(topic, OPEN_FILES);
            print("10,000 files open in one partition", Testbed.secondsSince(start), peaks);
        }
        for (int file = 0; file < OPEN_FILES; file++) {
            if (!Files.readString(out.resolve("f" + file))
                    .equals(("file " + file + "\n").repeat(LINES_OF_OPEN_FILES))) {
                throw new IllegalStateException("the output differs in file " + file);
            }
        }
        testbed.removeSink(topic, out);
    }

    private static void print(String work, double seconds, PeakMonitor peaks) {
        Row.print(work, Row.format("%.1f s", seconds), peaks.cells());
    }
}
