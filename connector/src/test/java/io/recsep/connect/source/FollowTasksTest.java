package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import io.recsep.connect.source.LogWriter.Rotation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code follow.tasks.by=folder}: a first-level subfolder has one task, whatever their number. */
class FollowTasksTest {
    private static final List<String> FOLDERS = List.of("", "a/", "b/", "c/", "d/", "e/", "f/", "g/", "h/");

    @TempDir
    Path in;

    private final Map<Map<String, ?>, Map<String, Object>> stored = new HashMap<>();
    private final List<Wire> topic = new ArrayList<>();
    private LogWriter logs;

    @BeforeEach
    void start() {
        logs = new LogWriter(in);
    }

    @Test
    void eachFolderBelongsToOneTaskWithAllThatIsBelowIt() throws Exception {
        writeInEachFolder("app.log");
        writeInEachFolder("other.log");
        logs.write("a/deep/er/app.log", 3);

        List<List<Wire>> byTask = run(3);

        assertThat(LogWriter.lines(topic)).isEqualTo(logs.written);
        assertThat(byTask).noneMatch(List::isEmpty);
        assertThat(byTask.stream()
                        .flatMap(records -> records.stream()
                                .map(record ->
                                        record.key().substring(0, record.key().indexOf('/') + 1))
                                .distinct()))
                .containsExactlyInAnyOrderElementsOf(FOLDERS);
    }

    @ParameterizedTest
    @EnumSource
    void aChangeOfTheNumberOfTasksLosesAndRepeatsNothing(Rotation rotation) throws Exception {
        int round = 0;
        for (int tasks : new int[] {1, 3, 2, 4, 1}) {
            writeInEachFolder("app.log");
            writeInEachFolder("new" + round++ + ".log");
            run(tasks);
            assertThat(LogWriter.lines(topic)).as("with %d tasks", tasks).isEqualTo(logs.written);
            writeInEachFolder("app.log");
            for (String folder : FOLDERS) {
                logs.rotate(folder + "app.log", rotation);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5})
    void everyTaskStartsAtTheEndButOnlyOnce(int tasksAfterwards) throws Exception {
        for (String folder : FOLDERS) {
            LogWriter.append(in.resolve(folder + "app.log"), logs.unwanted(5));
        }
        run(3, "follow.start=end");
        writeInEachFolder("app.log");
        writeInEachFolder("later.log");
        logs.write("later/app.log", 3);
        run(tasksAfterwards, "follow.start=end");

        assertThat(LogWriter.lines(topic)).isEqualTo(logs.written);
    }

    @ParameterizedTest
    @ValueSource(strings = {"beginning", "end"})
    void aTaskThatHasNoOffsetOfItsOwnTakesNoLaterStartForTheFirst(String firstStart) throws Exception {
        run(1, "follow.start=" + firstStart);
        logs.write("app.log", 5);
        run(1, "follow.start=" + firstStart);
        logs.write("app.log", 5);
        run(3, "follow.start=end");
        writeInEachFolder("new.log");
        run(3, "follow.start=end");

        assertThat(LogWriter.lines(topic)).isEqualTo(logs.written);
    }

    @Test
    void aTaskThatStartsAfterAnotherHasStoredItsMarkersStartsAtTheEndToo() throws Exception {
        for (String folder : FOLDERS) {
            LogWriter.append(in.resolve(folder + "app.log"), logs.unwanted(5));
        }
        for (int task = 0; task < 3; task++) {
            stored.putAll(runTask(task, 3, "follow.start=end"));
        }

        assertThat(topic).hasSameSizeAs(FOLDERS);
        assertThat(LogWriter.lines(topic)).isEmpty();
    }

    private void writeInEachFolder(String name) throws Exception {
        Thread.sleep(12);
        for (String folder : FOLDERS) {
            Files.createDirectories(in.resolve(folder));
            Folders.append(in.resolve(folder + name), logs.next(folder + name, 5));
        }
    }

    /** Runs tasks that all start from the same offsets, and returns the records of each. */
    private List<List<Wire>> run(int tasks, String... more) throws Exception {
        List<List<Wire>> byTask = new ArrayList<>();
        Map<Map<String, ?>, Map<String, Object>> changed = new HashMap<>();
        for (int task = 0; task < tasks; task++) {
            int before = topic.size();
            runTask(task, tasks, more)
                    .forEach((slot, offset) -> assertThat(changed.put(slot, offset))
                            .as("another task's offset in %s", slot)
                            .isNull());
            byTask.add(List.copyOf(topic.subList(before, topic.size())));
        }
        stored.putAll(changed);
        return byTask;
    }

    /** Returns the offsets that the task has changed. */
    private Map<Map<String, ?>, Map<String, Object>> runTask(int task, int tasks, String... more) throws Exception {
        try (SourceRun source = new SourceRun(
                in,
                "file.mode=follow",
                "input.file.globs=*.log",
                "follow.tasks.by=folder",
                "recsep.task.count=" + tasks,
                "recsep.task.number=" + task)) {
            source.stored.putAll(stored);
            source.restart(more);
            topic.addAll(source.run(FollowingFixture.UNTIL_WARNED));
            source.flush();
            assertThat(source.notices()).isEmpty();
            source.stored.entrySet().removeAll(stored.entrySet());
            return source.stored;
        }
    }
}
