package io.recsep.connect.sink;

import static io.recsep.connect.Wire.file;
import static io.recsep.connect.Wire.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Folders;
import io.recsep.connect.ManualEnvironment;
import io.recsep.connect.Wire;
import io.recsep.connect.sink.internal.offsets.SeekController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checkpoint decides where the sink goes on. The labels are those of {@link SeekController}. */
class PlaceTest {
    private static final String LAST = "last=true";

    @TempDir
    Path home;

    private Path out;
    private SinkRun sink;

    @BeforeEach
    void publishAndTakeOneFile() throws IOException {
        out = Files.createDirectory(home.resolve("mount")).resolve("out");
        sink = new SinkRun(out);
        sink.write(file("a"));
        sink.run(10);
        assertThat(sink.take()).containsExactly("a");
    }

    @AfterEach
    void stop() {
        sink.close();
    }

    /** P1. */
    @Test
    void anEmptyMountPointLosesNothing() throws IOException {
        sink.stop();
        Path share = Files.move(out.getParent(), home.resolve("share"));
        Files.createDirectory(out.getParent());
        sink.restart();
        sink.write(file("b"));
        assertThat(sink.notices()).singleElement().asString().contains("no checkpoint here", "is mounted");
        sink.stop();
        Files.move(out.getParent(), home.resolve("hidden"));
        Files.move(share, out.getParent());
        sink.restart();
        assertThat(sink.write(file("c"))).containsOnlyKeys("b", "c");
        assertThat(sink.notices()).singleElement().asString().contains("sent back", "PATCH /connectors/sink/offsets");
    }

    /** P1. */
    @Test
    void aPartitionWithNoRecordKeepsItsPlaceOnlyOnceAnotherHasHadOne() throws IOException {
        for (Path folder : List.of(out, home.resolve("unused"))) {
            try (SinkRun idle = new SinkRun(new ManualEnvironment(), folder, new TopicPartition("lines", 1))) {
                idle.run(3);
                idle.stop();
                idle.topic.add(file("passed"));
                idle.committed = 1;
                idle.restart();
                assertThat(idle.write(file("next")).containsKey("passed")).isEqualTo(folder.equals(out));
                assertThat(idle.notices()).hasSize(1);
            }
        }
    }

    /** P1. */
    @Test
    void aPartitionWithNoRecordKeepsItsPlaceWhenAnotherKnowsOnlyItsOffset() {
        sink.stop();
        sink.alterOffset(2L);
        try (SinkRun idle = new SinkRun(new ManualEnvironment(), out, new TopicPartition("lines", 1))) {
            idle.run(3);
            idle.stop();
            idle.topic.add(file("passed"));
            idle.committed = 1;
            idle.restart();
            assertThat(idle.write(file("next"))).containsOnlyKeys("passed", "next");
        }
    }

    @Test
    void theRestApiMovesTheCheckpointEitherWay() throws IOException {
        sink.stop();
        sink.topic.addAll(List.of(file("skipped"), file("b")));
        sink.alterOffset(2L);
        sink.restart("on.rewind=ignore");
        assertThat(sink.write(file("a"))).containsOnlyKeys("b");
        assertThat(sink.notices()).isEmpty();
        sink.stop();
        sink.take();
        sink.alterOffset(1L);
        sink.restart();
        assertThat(sink.write()).containsOnlyKeys("skipped", "b", "a");
    }

    /** P2. */
    @ParameterizedTest
    @CsvSource({"false,false", "true,false", "false,true"})
    void recordsThatExpiredUnreadAreReported(boolean whileRunning, boolean latest) {
        sink.resetsToLatest = latest;
        sink.topic.addAll(List.of(file("lost"), file("lost too")));
        sink.start = 3;
        if (!whileRunning) {
            sink.restart();
        }
        sink.run(3);
        sink.topic.add(file("b"));
        assertThat(sink.run(latest ? 100 : 10)).containsOnlyKeys("b");
        assertThat(sink.notices()).singleElement().asString().contains("offsets 1 to 2", "expired unread");
    }

    /** P2. The record that began the check expires during it, and one more comes. */
    @Test
    void aCheckUnderLatestEndsAtTheRecordThatIsLeft() {
        sink.resetsToLatest = true;
        sink.topic.add(file("lost"));
        sink.run(1);
        sink.start = 2;
        sink.run(25);
        sink.topic.add(file("b"));
        assertThat(sink.run(100)).containsOnlyKeys("b");
        assertThat(sink.notices()).singleElement().asString().contains("offset 1 is missing");
    }

    /** P1. The seek lands at the topic's end, and no record is known that a check could look for. */
    @Test
    void aPlaceThatHasExpiredUnderLatestIsReportedThoughNoRecordComes() {
        sink.stop();
        sink.alterOffset(0L);
        sink.topic.add(file("b"));
        sink.committed = sink.start = 1;
        sink.resetsToLatest = true;
        sink.restart();
        assertThat(sink.run(15)).isEmpty();
        assertThat(sink.notices()).singleElement().asString().contains("sent back to offset 0", "expired unread");
    }

    /** P2. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void recordsThatExpiredAfterTheyWereReadAreNotReported(boolean latest) {
        sink.resetsToLatest = latest;
        sink.topic.add(file("b"));
        sink.start = 1;
        sink.restart("on.gap=fail");
        assertThat(sink.run(30)).containsOnlyKeys("b");
        assertThat(sink.notices()).isEmpty();
    }

    /** P2. */
    @Test
    void onlyAHoleThatIsNoMarkerFailsTheTask() {
        sink.restart("on.gap=fail");
        sink.topic.addAll(Arrays.asList(null, null, null, file("after an aborted transaction"), null));
        sink.run(5);
        assertThat(sink.notices()).isEmpty();
        sink.start = sink.topic.size();
        sink.write(file("after a marker"));
        sink.run(20);
        assertThat(sink.notices()).singleElement().asString().contains("offset 5 is missing", "marker");

        sink.topic.addAll(List.of(file("lost"), file("lost too"), file("b")));
        sink.start = 9;
        for (int start = 0; start < 2; start++) {
            sink.restart();
            assertThatThrownBy(() -> sink.run(10)).hasMessageContainingAll("offsets 7 to 8", "set the offset 9");
        }
        sink.alterOffset(9L);
        sink.restart();
        assertThat(sink.write()).containsOnlyKeys("after an aborted transaction", "after a marker", "b");
    }

    /** P2. */
    @Test
    void aHoleWhoseCheckWasPutOffIsReportedAfterACrash() {
        sink.topic.addAll(Arrays.asList(null, null, file("b")));
        sink.write();
        sink.topic.addAll(List.of(file("lost"), file("lost too")));
        sink.start = sink.topic.size();
        assertThat(sink.write(file("c"))).containsOnlyKeys("b", "c");
        assertThat(sink.notices()).isEmpty();
        sink.restart();
        sink.run(5);
        assertThat(sink.notices()).singleElement().asString().contains("to 5 are missing");
    }

    /** P2. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void recordsThatATransformDropsAreCommittedAndRaiseNoAlarm(boolean restarts) {
        sink.filtered = record -> record.key().startsWith("dropped");
        if (restarts) {
            sink.restart("transforms=filter");
            sink.run(3);
        }
        sink.write(file("dropped"), file("dropped too"));
        for (int round = 0; round < 2; round++) {
            sink.commit();
            sink.run(20);
        }
        assertThat(sink.committed).isEqualTo(3);
        assertThat(sink.write(file("dropped again"), file("b"))).containsOnlyKeys("b");
        sink.run(20);
        assertThat(sink.notices()).isEmpty();
    }

    /** P2. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSlowConsumerGetsPastAHole(boolean stated) {
        sink.slowTurns = 30;
        if (stated) {
            sink.restart("consumer.override.fetch.max.wait.ms=15000");
        }
        sink.topic.addAll(Arrays.asList(null, null, file("b")));
        assertThat(sink.run(400)).containsOnlyKeys("b");
        assertThat(sink.notices()).hasSize(stated ? 0 : 1).allMatch(notice -> notice.contains("fetch.max.wait.ms"));
    }

    /** P3. */
    @Test
    void aSlowConsumerThatStartsEarlyIsNoNewTopic() {
        sink.write(file("b"), file("c"));
        sink.slowTurns = 30;
        sink.committed = 0;
        sink.restart("on.rewind=ignore");
        sink.topic.add(file("d"));
        assertThat(sink.run(400)).containsKey("d");
        assertThat(sink.notices()).noneMatch(notice -> notice.contains("made anew"));
    }

    /** P3. No seek to the old end is answered. */
    @Test
    void aShorterTopicIsSeenByAConsumerThatResetsToTheEnd() {
        sink.write(file("b"), file("c"), file("d"));
        sink.topic.clear();
        sink.topic.add(file("new"));
        sink.resetsToLatest = true;
        sink.committed = 0;
        sink.restart();
        assertThat(sink.run(40)).containsKey("new");
        assertThat(sink.notices()).singleElement().asString().contains("made anew");
    }

    /** P3. */
    @Test
    void aNewFilterThatHidesTheLastRecordIsNoNewTopic() {
        sink.write(file("dropped later"));
        sink.stop();
        sink.filtered = record -> record.key().startsWith("dropped");
        sink.restart("transforms=filter");
        sink.topic.add(file("b"));
        assertThat(sink.run(20)).containsKey("b");
        assertThat(sink.notices()).isEmpty();
    }

    @Test
    void aConsumerThatFailsOnAMissingOffsetIsNotSentToOne() {
        sink.stop();
        sink.start = 1;
        sink.restart("consumer.override.auto.offset.reset=none");
        sink.write(file("b"));
        sink.start = 2;
        sink.run(20);
        assertThat(sink.write(file("c"))).containsOnlyKeys("b", "c");
        assertThat(sink.notices()).isEmpty();
    }

    /** A partition that was added gets the end of a file, and then all of it. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFileThatBeganLateIsBuiltOnceMoreFromItsStart(boolean ended) throws IOException {
        sink.restart("on.gap=allow");
        List<Wire> whole = List.of(line("f", "v", 1, "1"), line("f", "v", 2, "2"), line("f", "v", 3, "3", LAST));
        sink.write(whole.subList(1, ended ? 3 : 2));
        sink.stop();
        sink.restart();
        assertThat(sink.write(whole)).containsOnly(entry("f", "1\n2\n3\n"));
        sink.take();
        assertThat(sink.write(whole)).isEmpty();
    }

    /** P1. Connect counts the batch as consumed, whether the partition is then revoked or the storage comes back. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBatchThatCouldNotBeWrittenIsNeverCommitted(boolean revoked) throws IOException {
        Path share = Files.move(out.getParent(), home.resolve("share"));
        sink.write(file("b"), file("c"));
        Files.move(share, out.getParent());
        if (revoked) {
            sink.stop();
            sink.restart();
        }
        for (int turn = 0; turn < 3 && Folders.contents(out).isEmpty(); turn++) {
            sink.commit();
            assertThat(sink.committed).isOne();
            sink.run(1);
        }
        assertThat(sink.run(10)).containsOnlyKeys("b", "c");
    }

    /** P3. A longer topic shows nothing in its offsets, and a shorter one does so with no {@code open}. */
    @ParameterizedTest
    @CsvSource({"2,false", "2,true", "9,false", "9,true"})
    void aTopicThatWasMadeAnewIsReadFromItsStart(int records, boolean restarts) throws IOException {
        sink.write(file("b"), file("c"), line("half", "a", 1, "1"));
        sink.commit();
        sink.take();
        sink.topic.clear();
        sink.committed = 0;
        sink.topic.addAll(List.of(line("half", "a", 2, "2", LAST), file("a")));
        IntStream.range(2, records).forEach(number -> sink.topic.add(file("new" + number)));
        sink.host.sleep(20_000);
        if (restarts) {
            sink.restart();
        }
        assertThat(sink.run(5))
                .hasSize(records - 1)
                .containsEntry("half", "1\n2\n")
                .doesNotContainKey("a");
        assertThat(sink.notices()).singleElement().asString().contains("made anew");
    }

    /** P3. The consumer's own offset has outlived the old topic, so only a look at the start shows the new one. */
    @Test
    void aNewTopicWithAMarkerWhereTheLastRecordWasIsNoExpiry() throws IOException {
        sink.write(file("b"));
        sink.stop();
        sink.take();
        sink.topic.clear();
        sink.topic.addAll(Arrays.asList(file("c"), null, file("d")));
        sink.restart();
        assertThat(sink.run(6)).containsOnlyKeys("c", "d");
    }

    /** P3. No seek finds the start of a topic that has lost records, but the last record's offset is still there. */
    @Test
    void aPartlyExpiredNewTopicWithSuchAMarkerIsNoticedUnderLatest() throws IOException {
        sink.write(file("b"));
        sink.write(file("b2"));
        sink.stop();
        sink.take();
        sink.topic.clear();
        sink.topic.addAll(Arrays.asList(file("expired"), file("c"), null, file("d")));
        sink.start = 1;
        sink.resetsToLatest = true;
        sink.restart();
        sink.run(100);
        assertThat(sink.notices()).anyMatch(notice -> notice.contains("made anew"));
    }

    /** P2. The last record is of the new topic already, since the check was put off. */
    @Test
    void aNewTopicWithAMarkerWhereTheRecordBeforeAPauseWasIsNoExpiry() {
        sink.write(file("b"));
        sink.topic.clear();
        sink.topic.addAll(Arrays.asList(file("c"), null, file("d")));
        sink.host.sleep(1000);
        assertThat(sink.write()).containsOnlyKeys("b", "d");
        assertThat(sink.run(30)).containsOnlyKeys("b", "c", "d");
        assertThat(sink.notices()).singleElement().asString().contains("made anew");
    }

    /** P3. The new topic's silence about the last record looks like an expiry. */
    @ParameterizedTest
    @CsvSource({"0,0", "1,0", "0,1"})
    void aTopicThatIsMadeAnewDuringACheckIsNoExpiry(int oldMarkers, int newMarkers) {
        sink.topic.addAll(Collections.nCopies(oldMarkers, null));
        sink.topic.add(file("old"));
        sink.slowTurns = 100;
        sink.run(2);
        sink.slowTurns = 0;
        sink.topic.clear();
        sink.topic.add(file("b"));
        sink.topic.addAll(Collections.nCopies(newMarkers, null));
        sink.topic.addAll(List.of(file("c"), file("d")));
        assertThat(sink.run(30)).containsOnlyKeys("b", "c", "d");
        assertThat(sink.notices()).singleElement().asString().contains("made anew");
    }

    /** P3. A seek waits for the fetch that is under way, which a worker's fetch.max.wait.ms can make long. */
    @ParameterizedTest
    @CsvSource({"15,false", "15,true", "30,false", "30,true"})
    void aStallAtTheLastRecordIsNoExpiry(int seconds, boolean madeAnew) {
        sink.stop();
        sink.stallTurns = seconds;
        if (madeAnew) {
            sink.topic.set(0, file("b"));
        }
        sink.topic.addAll(Arrays.asList(madeAnew ? file("c") : null, file("d")));
        sink.restart();
        assertThat(sink.run(200)).containsOnlyKeys(madeAnew ? List.of("b", "c", "d") : List.of("d"));
        assertThat(sink.notices())
                .filteredOn(notice -> !notice.matches(".* (gave|has given) no record .*"))
                .hasSize(madeAnew ? 1 : 0)
                .allMatch(notice -> notice.contains("made anew"));
    }

    /** P3. With no record to know the topic by, only the consumer's start shows that it is a new one. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSinkWithNoRecordSaysWhatANewTopicMayHaveLost(int expired) {
        try (SinkRun idle = new SinkRun(home.resolve("idle"), "name=idle")) {
            idle.stop();
            idle.topic.addAll(Collections.nCopies(5, file("old")));
            idle.committed = idle.start = 5;
            idle.restart();
            idle.run(30);
            idle.stop();
            idle.topic.clear();
            idle.topic.addAll(List.of(file("b"), file("c")));
            idle.committed = idle.start = expired;
            idle.restart();
            assertThat(idle.run(30)).hasSize(2 - expired).containsKey("c");
            assertThat(idle.notices()).hasSize(expired).allMatch(notice -> notice.contains("expired unread"));
        }
    }

    /** P2. Only the record before the pause can still show that the topic is a new one. */
    @ParameterizedTest
    @ValueSource(ints = {15, 30, 100})
    void aStallAtTheRecordBeforeAPauseHidesNoNewTopic(int seconds) {
        sink.write(file("b"));
        sink.topic.clear();
        sink.topic.addAll(List.of(file("c"), file("d"), file("e")));
        sink.host.sleep(1000);
        assertThat(sink.write()).containsOnlyKeys("b", "e");
        sink.stop();
        sink.topic.add(file("f"));
        sink.restart();
        sink.run(1);
        sink.stall(seconds);
        assertThat(sink.run(200)).containsOnlyKeys("b", "c", "d", "e", "f");
        assertThat(sink.notices()).singleElement().asString().contains("made anew");
    }

    /** P2. A slow consumer stalls at every seek. */
    @ParameterizedTest
    @CsvSource({"15,0", "30,0", "100,0", "0,30"})
    void aStallAtTheRecordBeforeAHoleIsNoExpiry(int seconds, int slowTurns) {
        sink.topic.addAll(Arrays.asList(null, null, file("b")));
        sink.write();
        sink.topic.addAll(Arrays.asList(null, null, file("c")));
        sink.write();
        sink.stop();
        sink.topic.add(file("d"));
        sink.slowTurns = slowTurns;
        sink.restart("on.gap=fail");
        sink.run(1);
        sink.stall(seconds);
        assertThat(sink.run(600)).containsOnlyKeys("b", "c", "d");
        assertThat(sink.notices()).allMatch(notice -> slowTurns > 0 && notice.contains("fetch.max.wait.ms"));
    }

    /** P3. */
    @Test
    void connectGoingBackToItsLastCommitIsNoNewTopic() {
        sink.write(file("b"), file("c"));
        sink.offset(SinkRun.PARTITION, 1);
        assertThat(sink.write(file("d"))).containsOnlyKeys("b", "c", "d");
        assertThat(sink.notices()).isEmpty();
    }

    /** P3. No pause comes before it, and the topic has just been checked. */
    @Test
    void offsetsThatGoBackUnaskedAreANewTopicAtOnce() {
        sink.write(file("b"), file("c"));
        sink.topic.clear();
        assertThat(sink.write(file("d"))).containsKey("d");
    }

    /** P3. */
    @ParameterizedTest
    @CsvSource({"rebuild,1,taken for a reset", "ignore,0,on.rewind=ignore"})
    void aGroupThatIsGoneIsReported(String policy, int files, String said) {
        sink.committed = 0;
        sink.restart("on.rewind=" + policy);
        assertThat(sink.write()).hasSize(files);
        assertThat(sink.notices()).singleElement().asString().contains("started at offset 0", said);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRebuildThatHasTakenNoRecordYetKnowsItsTopicAtARestart(boolean madeAnew) {
        stopAsARebuildBegins();
        if (madeAnew) {
            sink.topic.set(0, file("b"));
        }
        sink.restart();

        assertThat(sink.write()).containsOnlyKeys(madeAnew ? "b" : "a");
        assertThat(sink.notices()).hasSize(madeAnew ? 1 : 0).allMatch(notice -> notice.contains("made anew"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRebuildThatHasTakenNoRecordYetNoticesANewTopicThatIsEmptyAtFirst(boolean latest) {
        sink.write(file("b"), file("c"));
        stopAsARebuildBegins();
        sink.topic.clear();

        assertALateFileComesWithOneNotice(latest, "made anew");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRebuildWhoseRecordsExpireDuringAStopSaysSoAndTakesTheNextFile(boolean latest) {
        sink.write(file("b"), file("c"));
        stopAsARebuildBegins();
        sink.start = sink.topic.size();

        assertALateFileComesWithOneNotice(latest, "offsets 0 to 2 are missing");
    }

    private void assertALateFileComesWithOneNotice(boolean latest, String words) {
        sink.resetsToLatest = latest;
        sink.restart();
        sink.run(120);
        sink.topic.add(file("d"));

        assertThat(sink.run(120)).containsKey("d");
        assertThat(sink.notices()).singleElement().asString().contains(words);
    }

    private void stopAsARebuildBegins() {
        sink.committed = 0;
        sink.restart();
        while (sink.notices().isEmpty()) {
            sink.run(1);
        }
        sink.stop();
    }

    @Test
    void aNewTopicIsNoticedThoughTheStorageFailsAsItsOnlyRecordComes() {
        sink.stop();
        sink.topic.clear();
        sink.restart();
        sink.run(60);
        sink.topic.add(file("b"));
        sink.host.hook = (operation, path) -> {
            throw new IOException("Input/output error");
        };
        sink.run(10);
        sink.host.hook = (operation, path) -> {};

        assertThat(sink.run(120)).containsKey("b");
        assertThat(sink.notices()).anyMatch(notice -> notice.contains("made anew"));
    }

    @Test
    void aGuessedResetLosesNoFileThatIsUnderWay() {
        sink.write(
                line("whole", "a", 1, "1"),
                line("whole", "a", 2, "2", LAST),
                line("f", "old", 1, "old", LAST),
                line("f", "new", 1, "1"));
        commitForAMinute();
        sink.committed = 2;
        sink.restart("on.gap=allow");
        sink.write();
        assertThat(sink.notices()).singleElement().asString().contains("taken for a reset");
        assertThat(sink.write(line("f", "new", 2, "2", LAST)))
                .containsOnly(entry("whole", "1\n2\n"), entry("f", "1\n2\n"));
    }

    @Test
    void aVersionThatOnlyARebuildHasPublishedIsNotPublishedAgain() throws IOException {
        try (SinkRun late = new SinkRun(home.resolve("late"), "name=late")) {
            skipAndThenReset(late, file("passed"));
            assertThat(late.write()).containsKey("passed");
            late.take();
            assertThat(late.write(file("passed"))).isEmpty();
        }
    }

    @Test
    void aVersionWhoseEndAloneARebuildHasPublishedIsPublishedWhenItComesWhole() throws IOException {
        try (SinkRun late = new SinkRun(home.resolve("late"), "name=late", "on.gap=allow")) {
            skipAndThenReset(late, line("passed", "a", 2, "2", LAST));
            assertThat(late.write()).containsEntry("passed", "2\n");
            assertThat(late.write(line("passed", "a", 1, "1"), line("passed", "a", 2, "2", LAST)))
                    .containsEntry("passed", "1\n2\n");
        }
    }

    @Test
    void commitsThatFailAroundAStopAreNoReset() throws IOException {
        sink.commitsFail = true;
        sink.write(file("b"));
        sink.commit();
        sink.run(1);
        sink.commit();
        sink.run(1);
        sink.stop();
        sink.take();
        sink.restart();
        assertThat(sink.write()).isEmpty();
        assertThat(sink.notices()).singleElement().asString().contains("commits may have failed", "PATCH");
    }

    @Test
    void aSinkThatStopsRightAfterItsFirstCommitCanBeReset() throws IOException {
        try (SinkRun young = new SinkRun(home.resolve("young"), "name=young")) {
            young.topic.add(file("a"));
            young.run(1);
            young.commit();
            young.stop();
            assertThat(young.take()).containsExactly("a");
            young.committed = 0;
            young.restart();
            assertThat(young.run(5)).containsOnlyKeys("a");
        }
    }

    @Test
    void aResetToAStartThatHasMovedRebuilds() throws IOException {
        sink.write(file("b"), file("c"));
        commitForAMinute();
        sink.take();
        sink.start = sink.committed = 2;
        sink.restart();
        assertThat(sink.write()).containsOnlyKeys("c");
    }

    /** The sink starts past this record and commits for a minute. Then its group is reset to the record. */
    private static void skipAndThenReset(SinkRun late, Wire skipped) {
        late.stop();
        late.topic.addAll(List.of(skipped, file("b")));
        late.alterOffset(1L);
        late.restart();
        for (int round = 0; round < 12; round++) {
            late.write(file("more" + round));
            late.commit();
            late.run(5);
        }
        late.committed = 0;
        late.restart();
    }

    private void commitForAMinute() {
        for (int round = 0; round < 2; round++) {
            sink.commit();
            sink.run(30);
        }
        sink.stop();
    }
}
