package io.recsep.connect.source;

import io.recsep.connect.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines are written and sent between the copying of a log and its truncation, so the copy lacks them. */
class ShortCopyTest extends FollowingFixture {
    /** F1. */
    @ParameterizedTest
    @CsvSource({"3, false", "3, true", "300, false", "300, true"})
    void itsArchiveIsKnownWithANewTimeAndTheNextNumber(int lines, boolean restarts) throws Exception {
        Path copy = rotateLeavingShortCopy(logs.next("app.log", lines));
        if (restarts) {
            source.flush();
            source.restart();
        }
        compressWithNewTime(copy, "app.log.2.gz");
        logs.rotate("app.log", LogWriter.Rotation.COPY_TRUNCATE);
        logs.write("app.log", 3);

        assertAllComesQuietly();
        assertARestartAddsNothing();
    }

    @Test
    void aLaterArchiveWithTheSameBannerAndLengthIsNotTakenForIt() throws Exception {
        String banner = "banner\n".repeat(200);
        Path copy = rotateLeavingShortCopy(logs.expect("app.log", banner + "first\n"));
        Files.delete(copy);
        Files.move(log, in.resolve("app.log.2"));
        LogWriter.append(log, logs.expect("app.log", banner + "other\n"));
        compressWithNewTime(log, "app.log.3.gz");
        logs.write("app.log", 3);

        assertAllComesQuietly();
    }

    /** Returns the copy, which has this text, once the source has finished with it. */
    private Path rotateLeavingShortCopy(String text) throws Exception {
        LogWriter.append(log, text);
        source.run();
        Path copy = Files.copy(log, in.resolve("app.log.1"));
        logs.write("app.log", 3);
        source.run();
        Files.write(log, new byte[0]);
        source.run(UNTIL_CLOSED);
        logs.write("app.log", 3);
        source.run();
        return copy;
    }

    private void compressWithNewTime(Path file, String name) throws Exception {
        FileTime later = FileTime.fromMillis(Files.getLastModifiedTime(log).toMillis() + 5);
        Files.setLastModifiedTime(Files.write(in.resolve(name), Folders.gzip(Files.readString(file))), later);
        Files.delete(file);
    }
}
