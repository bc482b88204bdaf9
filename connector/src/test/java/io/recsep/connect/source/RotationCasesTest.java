package io.recsep.connect.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The guarantees Whole and Once, under the ways in which real programs write and rotate their logs. */
class RotationCasesTest extends FollowingFixture {
    @ParameterizedTest
    @EnumSource
    void twoLogsWithLikeNamesRotateTogetherAndKeepTheirOwnLines(Rotation rotation) throws Exception {
        List<String> keys = List.of("app.log", "app-2.log");
        for (int round = 0; round < 3; round++) {
            for (String key : keys) {
                logs.write(key, 20);
            }
            source.run();
            for (String key : keys) {
                logs.write(key, 2);
                logs.rotate(key, rotation);
            }
        }
        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLinksTargetRotatesInAnotherFolder(boolean stopped) throws Exception {
        source.restart("input.follow.links=true");
        Path target = elsewhere.resolve("0.log");
        LogWriter.append(target, logs.next("app.log", 100));
        Files.createSymbolicLink(log, target);
        for (int round = 1; round <= 3; round++) {
            source.run();
            source.flush();
            if (stopped) {
                source.restart();
            }
            LogWriter.append(target, logs.next("app.log", 5));
            Path rotated = Files.move(target, elsewhere.resolve("0.log.20260301-10000" + round));
            if (round == 2) {
                LogWriter.compress(rotated, Path.of(rotated + ".gz"));
            }
            LogWriter.append(target, logs.next("app.log", 100));
        }
        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "header\n"})
    void aLinksTargetIsFilledCopiedAndTruncatedBetweenTwoScans(String header) throws Exception {
        source.restart("input.follow.links=true");
        Path target = Files.writeString(elsewhere.resolve("0.log"), logs.expect("app.log", header));
        Files.createSymbolicLink(log, target);
        source.run(UNTIL_WARNED);
        LogWriter.append(target, logs.next("app.log", 4));
        Files.copy(target, elsewhere.resolve("0.log.1"));
        Files.write(target, new byte[0]);
        LogWriter.append(target, logs.expect("app.log", header));
        source.run(UNTIL_WARNED);
        LogWriter.append(target, logs.next("app.log", 4));

        assertAllComesQuietly();
    }

    @Test
    void aWriterThatKeepsItsPositionIsFollowedThroughCopiesThatAreCompressed() throws Exception {
        try (OutputStream writer = Files.newOutputStream(log)) {
            write(writer, 100);
            source.run();
            copyTruncateAndCompress();
            source.run();
            write(writer, 100);
            runAndStop();
            write(writer, 100);
            copyTruncateAndCompress();
            write(writer, 200);
        }
        source.restart();

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @EnumSource
    void generationsThatShareAWideHeaderAreToldApartAfterAStop(Rotation rotation) throws Exception {
        String header = IntStream.range(0, 150)
                .mapToObj(column -> "measure" + column)
                .collect(Collectors.joining(";", "", "\n"));
        String padding = "x".repeat(4000) + "\n";
        LogWriter.append(log, logs.expect("app.log", header + logs.unwanted(300).replace("\n", padding)));
        runAndStop();
        logs.write("app.log", 10);
        logs.rotate("app.log", rotation);
        LogWriter.append(log, logs.expect("app.log", header + logs.unwanted(400).replace("\n", padding)));
        logs.rotate("app.log", rotation);
        LogWriter.append(log, logs.expect("app.log", header + logs.unwanted(5)));
        source.restart();
        source.run(UNTIL_CLOSED);

        assertThat(LogWriter.lines(source.topic).get("app.log").stream().map(RotationCasesTest::start))
                .containsExactlyElementsOf(logs.written.get("app.log").stream()
                        .map(RotationCasesTest::start)
                        .toList());
        assertThat(source.notices()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-03/app-2026-03-0#-1.log.gz", "2026-03-0#/app.log", "archive/app.log.2026-03-0#"})
    void twoRolloversIntoASubfolderDuringAStopAreBothRead(String pattern) throws Exception {
        logs.write("app.log", 100);
        runAndStop();
        for (String day : List.of("1", "2")) {
            logs.write("app.log", 100);
            Path rotated = in.resolve(pattern.replace("#", day));
            Files.createDirectories(rotated.getParent());
            if (pattern.endsWith(".gz")) {
                LogWriter.compress(log, rotated);
            } else {
                Files.move(log, rotated);
            }
        }
        logs.write("app.log", 5);
        source.restart();

        assertAllComesQuietly();
    }

    @Test
    void aGzipThatGrowsByMembersIsFollowedAlsoAcrossARestart() throws Exception {
        source.restart("input.file.globs=*.gz", "file.compression=auto");
        for (int member = 0; member < 4; member++) {
            Files.write(
                    in.resolve("app.log.gz"),
                    Folders.gzip(logs.next("app.log", 60)),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
            source.run();
            assertEachLineCameOnce();
            if (member == 2) {
                assertARestartAddsNothing();
            }
        }
        assertAllComesQuietly();
    }

    @Test
    void aGzipThatGrowsInsideOneMemberIsFollowedAlsoAcrossARestart() throws Exception {
        source.restart("input.file.globs=*.gz", "file.compression=auto");
        try (OutputStream writer = new GZIPOutputStream(Files.newOutputStream(in.resolve("app.log.gz")), true)) {
            source.run();
            for (int flush = 0; flush < 4; flush++) {
                write(writer, 40);
                source.run();
                assertEachLineCameOnce();
                if (flush == 2) {
                    assertARestartAddsNothing();
                }
            }
            source.run(UNTIL_CLOSED);
            write(writer, 1);
        }
        assertAllComesQuietly();
    }

    @Test
    void aGzipThatGrowsByTheByteIsFollowedThroughItsHeadersAndTrailers() throws Exception {
        source.restart("input.file.globs=*.gz", "file.compression=auto");
        for (char next : Folders.shown(Folders.gzip(logs.next("app.log", 2), logs.next("app.log", 2)))
                .toCharArray()) {
            Folders.append(in.resolve("app.log.gz"), String.valueOf(next));
            source.run(1100);
        }
        assertAllComesQuietly();
    }

    @ParameterizedTest
    @CsvSource({"hard, app.log", "hard, app.log*", "symbolic, app.log", "symbolic, app.log*"})
    void aLinkToTheDaysFileIsSwapped(String kind, String globs) throws Exception {
        source.restart("input.file.globs=" + globs, "input.follow.links=true");
        for (int day = 1; day <= 3; day++) {
            Path file = in.resolve("app.log.2026030" + day);
            LogWriter.append(file, logs.next("app.log", 30));
            Files.deleteIfExists(log);
            if (kind.equals("hard")) {
                Files.createLink(log, file);
            } else {
                Files.createSymbolicLink(log, file);
            }
            source.run();
            LogWriter.append(file, logs.next("app.log", 2));
        }
        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @ParameterizedTest
    @CsvSource({"3, false", "3, true", "100, false", "100, true"})
    void aLogThatIsReplacedByALongerVersionOfItselfGoesOn(int lines, boolean stopped) throws Exception {
        String content = "";
        for (int version = 0; version < 3; version++) {
            content += logs.next("app.log", lines);
            Thread.sleep(12);
            Folders.drop(in, "app.log", content);
            source.run();
            source.flush();
            if (stopped) {
                source.restart();
            }
        }
        assertAllComesQuietly();
        assertThat(source.topic.stream().map(record -> record.header("file")).distinct())
                .hasSize(1);
    }

    /** F2: the kubelet compresses a rotated file just before the next rotation, and the archive gets a new time. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void theKubeletsRotationsDuringAStopAreSentInOrder(int rotations) throws Exception {
        Path target = elsewhere.resolve("0.log");
        LogWriter.append(target, logs.next("app.log", 100));
        Files.createSymbolicLink(log, target);
        source.restart("input.follow.links=true");
        runAndStop();
        for (int second = 1; second <= rotations; second++) {
            Path before = Path.of(target + ".20260105-12000" + (second - 1));
            if (second > 1) {
                LogWriter.compress(before, Path.of(before + ".gz"));
                Files.setLastModifiedTime(Path.of(before + ".gz"), FileTime.from(Instant.now()));
            }
            Files.move(target, Path.of(target + ".20260105-12000" + second));
            LogWriter.append(target, logs.next("app.log", 100));
        }
        source.restart();

        assertAllComesQuietly();
    }

    private void write(OutputStream writer, int lines) throws Exception {
        Thread.sleep(12);
        writer.write(logs.next("app.log", lines).getBytes(UTF_8));
        writer.flush();
    }

    private void copyTruncateAndCompress() throws IOException {
        logs.rotate("app.log", Rotation.COPY_TRUNCATE);
        LogWriter.compress(in.resolve("app.log.1"), logs.makeRoom("app.log", ".gz"));
    }

    /** Keeps a failure's message short. */
    private static String start(String line) {
        return line.substring(0, Math.min(line.length(), 20));
    }
}
