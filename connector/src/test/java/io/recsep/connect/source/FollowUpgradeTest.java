package io.recsep.connect.source;

import static io.recsep.connect.Frozen.FORMAT_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.core.type.TypeReference;
import io.recsep.connect.Wire;
import io.recsep.connect.source.FrozenSourceTest.Stored;
import io.recsep.connect.source.LogWriter.Rotation;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * No line is lost or repeated across an upgrade from release 1.0.0, whose offsets have a slot for each generation. That
 * release had sent two generations of app.log, and three lines of small.log.
 */
class FollowUpgradeTest extends FollowingFixture {
    @BeforeEach
    void leaveWhatTheReleaseLeft() throws IOException {
        List<Long> inodes = List.of(
                writeSent("app.log.1", "first", 200, 0),
                writeSent("small.log", "small", 3, 5),
                writeSent("app.log", "second", 200, 10));
        for (Stored stored :
                FORMAT_1.json("offsets/follow-rotated/offsets.json", new TypeReference<List<Stored>>() {})) {
            long inode = inodes.get(Integer.parseInt(stored.partition().get("slot")));
            stored.offset().put("inode", HexFormat.of().toHexDigits(inode));
            source.stored.put(stored.partition(), stored.offset());
        }
        source.restart();
    }

    @Test
    void eachLogGoesOnUnderItsIdAndLineNumber() throws Exception {
        logs.write("app.log", 1);
        logs.write("small.log", 1);

        assertAllComesQuietly();
        assertThat(source.topic)
                .extracting(Wire::key, record -> record.header("file"), record -> record.header("line"))
                .containsExactlyInAnyOrder(
                        tuple("app.log", "v1-552527f18f276559", "201"), tuple("small.log", "v1-e16a01951e110df9", "4"));
        assertARestartAddsNothing();
    }

    static Stream<Arguments> rotations() {
        return Stream.of(Rotation.values())
                .flatMap(rotation -> Stream.of("*.log", "*")
                        .flatMap(globs -> Stream.of(1, 2).map(times -> Arguments.of(rotation, globs, times))));
    }

    @ParameterizedTest
    @MethodSource("rotations")
    void rotationsDuringTheUpgradeLoseAndRepeatNothing(Rotation rotation, String globs, int times) throws Exception {
        if (rotation == Rotation.GZIP) {
            LogWriter.compress(in.resolve("app.log.1"), in.resolve("app.log.1.gz"));
        }
        for (String key : List.of("app.log", "small.log")) {
            for (int round = 0; round < times; round++) {
                logs.write(key, 5);
                logs.rotate(key, rotation);
            }
            logs.write(key, 5);
        }
        source.restart("input.file.globs=" + globs);

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @Test
    void linesThatARotatedFileGotLateAreSent() throws Exception {
        LogWriter.append(in.resolve("app.log.1"), logs.next("app.log", 5));

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @Test
    void aGenerationThatWasDeletedLongAgoIsNoLossAndNewLogsTakeNoOnesSlot() throws Exception {
        Files.delete(in.resolve("app.log.1"));
        for (String key : List.of("app.log", "a.log", "b.log")) {
            logs.write(key, 5);
        }

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    /** Returns the file's inode. */
    private long writeSent(String name, String word, int lines, int second) throws IOException {
        Path file = Files.write(
                in.resolve(name),
                IntStream.rangeClosed(1, lines)
                        .mapToObj(line -> word + " " + line)
                        .toList());
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_700_000_000_000L + 1000L * second));
        return Disk.LOCAL.stat(file).inode();
    }
}
