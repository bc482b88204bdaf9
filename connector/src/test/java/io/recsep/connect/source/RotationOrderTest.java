package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.source.LogWriter.Rotation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A log's lines come in order, however writes, rotations, polls, stale handles and restarts interleave. */
class RotationOrderTest extends FollowingFixture {
    private static final int ROTATIONS = 6;
    private static final String HEADER = "time;level;text\n";
    private static final List<String> HEADERS =
            List.of(HEADER, "#Version: 1.0\n#Fields: time text\n", "column;".repeat(2600) + "\n");

    private long fileMillis = 1_700_000_000_000L;
    private SplittableRandom random;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("order.seeds", 200));
    }

    /** F1, F2. */
    @ParameterizedTest
    @MethodSource("seeds")
    void linesComeOnceAndInOrder(int seed) throws Exception {
        random = new SplittableRandom(seed);
        List<Rotation> rotations = List.of(Rotation.values());
        Rotation rotation = rotations.get(random.nextInt(rotations.size()));
        String header = random.nextInt(4) == 0 ? "" : HEADER;
        source.restart("follow.max.open.files=" + (random.nextInt(4) == 0 ? 0 : 512));
        write(header.isEmpty() ? logs.unwanted(1) : header);
        source.run();
        for (int round = 0; round < ROTATIONS; round++) {
            for (int left = 1 + random.nextInt(2); left > 0; left--) {
                write(logs.unwanted(random.nextBoolean() ? 2 : 100));
                pollForAWhile();
            }
            logs.rotate("app.log", rotation);
            if (rotation == Rotation.COPY_TRUNCATE) {
                setNextTime(in.resolve("app.log.1"));
            }
            setNextTime(log);
            pollForAWhile();
            write(header);
            pollForAWhile();
        }
        write(logs.unwanted(2));

        assertAllComesQuietly();
    }

    /** F2: several generations wait for a stable scan at once, and some have nothing but the header. */
    @ParameterizedTest
    @MethodSource("seeds")
    void linesComeInOrderThoughTheLogIsRotatedAtEveryScan(int seed) throws Exception {
        random = new SplittableRandom(seed);
        boolean copies = random.nextBoolean();
        String header = HEADERS.get(seed % HEADERS.size());
        source.restart("scan.interval.ms=200");
        write(header + logs.unwanted(1));
        source.run();
        for (int round = 0; round < 25; round++) {
            for (int left = List.of(0, 1, 3, 10).get(random.nextInt(4)); left > 0; left--) {
                write(logs.unwanted(1));
                pollOrRestart(30);
            }
            pollOrRestart(100);
            Path rotated = in.resolve("app.log-20260101-%06d".formatted(round));
            if (copies) {
                setNextTime(Files.copy(log, rotated));
                Files.write(log, new byte[0]);
            } else {
                Files.move(log, rotated);
            }
            write(header);
        }
        source.run(UNTIL_WARNED);

        assertThat(source.notices()).isEmpty();
        assertThat(withoutHeaders(LogWriter.lines(source.topic).get("app.log")))
                .isEqualTo(withoutHeaders(logs.written.get("app.log")));
    }

    /** Headers are left out, since a generation that has only a header and was never seen live is taken for a copy. */
    private static List<String> withoutHeaders(List<String> lines) {
        return lines.stream()
                .filter(line -> HEADERS.stream().noneMatch(header -> header.contains(line.strip())))
                .toList();
    }

    private void pollOrRestart(long millis) throws Exception {
        if (random.nextInt(25) == 0) {
            restartQuietly();
        } else {
            source.run(millis);
        }
    }

    private void restartQuietly() {
        source.flush();
        source.close();
        assertThat(source.notices()).isEmpty();
        source.restart();
    }

    private void write(String text) throws Exception {
        Folders.append(log, logs.expect("app.log", text));
        setNextTime(log);
    }

    /** Files are told apart by their times, and the file system's clock is too coarse for a test that never sleeps. */
    private void setNextTime(Path file) throws Exception {
        Files.setLastModifiedTime(file, FileTime.fromMillis(fileMillis += 10));
    }

    private void pollForAWhile() throws Exception {
        switch (random.nextInt(14)) {
            case 0, 1 -> source.run(2000);
            case 2, 3 -> source.run(random.nextInt(1000));
            case 4, 5 -> source.poll();
            case 6 -> source.host.makeHandlesStale();
            case 7 -> restartQuietly();
            default -> {}
        }
    }
}
