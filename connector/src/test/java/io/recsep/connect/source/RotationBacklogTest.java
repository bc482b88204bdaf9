package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A log has been rotated many times while no task ran. */
class RotationBacklogTest extends FollowingFixture {
    private static final int ROTATIONS = 200;

    @ParameterizedTest
    @ValueSource(strings = {"", "time;level;text\n"})
    void aFileIsNotReadAnewForEachOfTheOthers(String header) throws Exception {
        Folders.append(log, logs.expect("app.log", header + logs.unwanted(100)));
        runAndStop();
        long millis = Files.getLastModifiedTime(log).toMillis();
        for (int number = ROTATIONS; number > 0; number--) {
            Files.move(log, in.resolve("app.log." + number));
            Path next = Files.writeString(log, logs.expect("app.log", header + logs.unwanted(20)));
            Files.setLastModifiedTime(next, FileTime.fromMillis(millis += 10));
        }
        int[] reads = {0};
        source.host.hook = (operation, path) -> reads[0] += operation.equals("read") ? 1 : 0;
        source.restart();

        assertAllComesQuietly();
        assertThat(reads[0]).isBetween(ROTATIONS, ROTATIONS * ROTATIONS);
    }
}
