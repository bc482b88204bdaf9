package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.recsep.connect.source.LogWriter.Rotation;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A task stops when it has found a file and Kafka has none of its lines, so that no offset tells the next task of it. */
class StopWhileFollowingTest extends FollowingFixture {
    @BeforeEach
    void findASecondFile() throws Exception {
        logs.write("app.log", 100);
        source.run(UNTIL_WARNED);
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 100);
        scanOnce();
        assertThat(source.topic).hasSize(100);
    }

    /** F5. */
    @ParameterizedTest
    @ValueSource(strings = {"deleted", "moved away", "truncated"})
    void aFileThatHasGoneSinceTheLastScanIsWarnedOf(String fate) throws Exception {
        switch (fate) {
            case "deleted" -> Files.delete(log);
            case "moved away" -> Files.move(log, elsewhere.resolve("app.log"));
            default -> Files.write(log, new byte[0]);
        }

        assertTheStopWarns();
    }

    @Test
    void aFileThatIsBeingLookedForIsWarnedOf() throws Exception {
        Files.write(log, new byte[0]);
        source.run(2000);

        assertTheStopWarns();
    }

    @Test
    void aFileThatGoesAfterAnUnfinishedScanHasListedItIsWarnedOf() throws Exception {
        for (int number = 0; number < 5000; number++) {
            Files.createFile(Files.createDirectories(in.resolve("many")).resolve(number + ".txt"));
        }
        long scans = source.metrics().getScans();
        boolean[] listed = {false};
        source.host.hook = (operation, path) -> listed[0] |= path.startsWith(in.resolve("many"));
        while (!listed[0]) {
            source.poll();
        }
        assertThat(source.metrics().getScans()).isEqualTo(scans);
        Files.delete(log);

        assertTheStopWarns();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeletedFileIsWarnedOfUnlessKafkaHasAcknowledgedIt(boolean acknowledged) throws Exception {
        Files.delete(log);
        if (acknowledged) {
            source.pollUntilRecords();
            source.close();
            assertThat(source.notices()).isEmpty();
        } else {
            while (source.task().poll() == null) {
                assertThat(source.host.elapsedMillis()).isLessThan(UNTIL_CLOSED);
            }
            assertTheStopWarns();
        }
    }

    @ParameterizedTest
    @EnumSource
    void anOrdinaryRotationIsLeftToTheNextTask(Rotation rotation) throws Exception {
        logs.makeRoom("app.log", "");
        logs.rotate("app.log", rotation);
        logs.write("app.log", 100);
        source.flush();
        source.close();
        assertThat(source.notices()).isEmpty();
        source.restart();

        assertAllComesQuietly();
    }

    @ParameterizedTest
    @ValueSource(ints = {600, 1100})
    void theSearchEndsAfterASecondOnASlowShare(int listingMillis) throws Exception {
        Files.delete(log);
        source.host.hook = (operation, path) -> source.host.sleep(operation.equals("list") ? listingMillis : 0);
        long begun = source.host.elapsedMillis();

        assertTheStopWarns();
        assertThat(source.host.elapsedMillis() - begun).isLessThan(2000);
    }

    @Test
    void theSearchEndsAfterASecondAmongManyNewLogs() throws Exception {
        Files.delete(log);
        writeManyLogs();
        source.host.hook = (operation, path) -> source.host.sleep(operation.equals("open") ? 20 : 0);
        long begun = source.host.elapsedMillis();

        assertTheStopWarns();
        assertThat(source.host.elapsedMillis() - begun).isLessThan(2000);
    }

    @Test
    void filesThatThereIsNoTimeToLookForGetOneWarning() throws Exception {
        writeManyLogs();
        scanOnce();
        source.host.hook = (operation, path) -> source.host.sleep(operation.equals("open") ? 20 : 0);
        source.close();

        assertThat(source.notices()).singleElement().asString().contains("the task stops with no time to look for");
    }

    @Test
    void theFolderIsNotScannedIfEveryFileIsInItsPlace() {
        source.host.hook = (operation, path) -> assertThat(operation).isNotEqualTo("list");
        source.close();

        assertThat(source.notices()).isEmpty();
    }

    @Test
    void aFileThatWasEmptyAtTheLastScanIsWarnedOfIfItHasBeenWrittenAndDeleted() throws Exception {
        source.run(UNTIL_WARNED);
        logs.makeRoom("app.log", "");
        Files.move(log, in.resolve("app.log.1"));
        Files.createFile(log);
        source.run(UNTIL_WARNED);
        logs.write("app.log", 100);
        Files.delete(log);

        assertTheStopWarns();
    }

    @ParameterizedTest
    @ValueSource(strings = {"app.log.done", "app.log-1"})
    void aFileUnderANameThatTheLogHasNeverRotatedToIsWarnedOf(String name) throws Exception {
        Files.move(log, in.resolve(name));

        assertTheStopWarns();
    }

    @ParameterizedTest
    @ValueSource(strings = {"job.log.done", "job.log.1", "job.log.gz"})
    void aLogWithNoOffsetIsWarnedOfUnderAnyNameThatTheGlobsLeaveOut(String name) throws Exception {
        source.run(UNTIL_WARNED);
        logs.write("job.log", 100);
        scanOnce();
        if (name.endsWith(".gz")) {
            LogWriter.compress(in.resolve("job.log"), in.resolve(name));
        } else {
            Files.move(in.resolve("job.log"), in.resolve(name));
        }

        assertTheStopWarns("job.log");
    }

    @Test
    void aFailureOfTheSearchLeavesNothingOpenOrRegistered() throws Exception {
        Files.delete(log);
        source.host.hook = (operation, path) -> {
            if (operation.equals("list")) {
                throw new IllegalStateException("a fault");
            }
        };
        int registered = registeredBeans();

        assertThatIllegalStateException().isThrownBy(source::close);
        assertThat(registeredBeans()).isEqualTo(registered - 1);
    }

    private static int registeredBeans() {
        return ManagementFactory.getPlatformMBeanServer().getMBeanCount();
    }

    private void writeManyLogs() throws Exception {
        for (int number = 0; number < 200; number++) {
            logs.write("job" + number + "x.log", 2);
        }
    }

    private void assertTheStopWarns() {
        assertTheStopWarns("app.log");
    }

    private void assertTheStopWarns(String key) {
        assertThat(source.notices()).isEmpty();
        source.close();
        assertThat(source.notices())
                .singleElement()
                .asString()
                .startsWith("warning " + key + ": lines may be lost: the task stops before Kafka has");
    }
}
