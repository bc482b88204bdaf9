package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.ManualEnvironment;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A folder of logs, and a source that follows {@code *.log} in it. The source looks at nothing until it is polled. */
abstract class FollowingFixture {
    /** Long enough for a rotated file to be closed, and then for its loss to be reported. */
    static final long UNTIL_CLOSED = 70_000;

    /** Long enough for a loss to be reported. */
    static final long UNTIL_WARNED = 9000;

    @TempDir
    Path in;

    @TempDir
    Path elsewhere;

    Path log;
    LogWriter logs;
    SourceRun source;

    @BeforeEach
    void startSource() {
        log = in.resolve("app.log");
        logs = new LogWriter(in);
        source = new SourceRun(in, "file.mode=follow", "input.file.globs=*.log");
    }

    @AfterEach
    void stopSource() {
        source.close();
        assertThat(source.host.openFiles)
                .as("files left open by a stopped task")
                .isEmpty();
    }

    /** Sends what there is, stores the offsets and stops, so that the files can change unseen. */
    void runAndStop() throws InterruptedException {
        source.run(UNTIL_WARNED);
        source.flush();
        source.close();
    }

    /** Runs the hook once, just before the source opens the file for the n-th time. */
    void beforeOpening(Path file, int opening, ManualEnvironment.Hook act) {
        int[] openings = {0};
        source.host.hook = (operation, path) -> {
            if (operation.equals("open") && path.equals(file) && ++openings[0] == opening) {
                act.before(operation, path);
            }
        };
    }

    void scanOnce() throws Exception {
        long before = source.metrics().getScans();
        while (source.metrics().getScans() == before) {
            source.poll();
        }
    }

    void assertEachLineCameOnce() {
        assertThat(LogWriter.lines(source.topic)).isEqualTo(logs.written);
    }

    /** Runs until all rotated files are closed. Each line must have come once and in order, with no warning. */
    void assertAllComesQuietly() throws InterruptedException {
        source.run(UNTIL_CLOSED);
        assertEachLineCameOnce();
        assertThat(source.notices()).isEmpty();
    }

    /** After a clean restart there must be no record and no warning. */
    void assertARestartAddsNothing() throws InterruptedException {
        source.flush();
        source.restart();
        assertThat(source.run(UNTIL_WARNED)).isEmpty();
        assertThat(source.notices()).isEmpty();
    }

    void assertOneLoss() throws Exception {
        assertThat(source.notices()).singleElement().asString().startsWith("warning app.log: lines may be lost");
        assertThat(source.metrics().getLogEndsLost()).isOne();
    }
}
