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

/** However writes, rotations, polls, stale handles and restarts interleave, a log whose rotated files stay in sight comes in order. */
class RotationOrderTest extends FollowingFixture {
    private static final int ROTATIONS = 6;

    private long fileMillis = 1_700_000_000_000L;
    private SplittableRandom random;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("order.seeds", 200));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void linesComeOnceAndInOrder(int seed) throws Exception {
        random = new SplittableRandom(seed);
        List<Rotation> rotations = List.of(Rotation.values());
        Rotation rotation = rotations.get(random.nextInt(rotations.size()));
        String header = random.nextInt(4) == 0 ? "" : "time;level;text\n";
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
                stamp(in.resolve("app.log.1"));
            }
            stamp(log);
            pollForAWhile();
            write(header);
            pollForAWhile();
        }
        write(logs.unwanted(2));

        assertAllComesQuietly();
    }

    private void write(String text) throws Exception {
        Folders.append(log, logs.expect("app.log", text));
        stamp(log);
    }

    /** Files are told apart by their times, and the file system's clock is too coarse for a test that never sleeps. */
    private void stamp(Path file) throws Exception {
        Files.setLastModifiedTime(file, FileTime.fromMillis(fileMillis += 10));
    }

    private void pollForAWhile() throws Exception {
        switch (random.nextInt(14)) {
            case 0, 1 -> source.run(2000);
            case 2, 3 -> source.run(random.nextInt(1000));
            case 4, 5 -> source.poll();
            case 6 -> source.host.makeHandlesStale();
            case 7 -> {
                source.flush();
                source.close();
                assertThat(source.notices()).isEmpty();
                source.restart();
            }
            default -> {}
        }
    }
}
