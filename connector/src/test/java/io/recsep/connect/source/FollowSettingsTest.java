package io.recsep.connect.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.recsep.connect.Folders;
import io.recsep.connect.Wire;
import io.recsep.connect.source.LogWriter.Rotation;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings that choose and read followed logs. The current ones win over those stored with an offset. */
class FollowSettingsTest extends FollowingFixture {
    @ParameterizedTest
    @CsvSource({
        "input.file.globs=app*, input.file.globs=*.log",
        "input.file.exclude.globs=audit*, input.file.exclude.globs=none",
        "input.file.exclude.more.globs=private, input.file.exclude.more.globs=none",
        "input.max.depth=1, input.max.depth=2"
    })
    void aLogThatIsLeftOutAndIncludedAgainGoesOnFromItsOffset(String excluding, String including) throws Exception {
        logs.write("app.log", 10);
        logs.write("private/audit.log", 10);
        runAndStop();

        source.restart(excluding);
        String meanwhile = logs.unwanted(10);
        LogWriter.append(in.resolve("private/audit.log"), meanwhile);
        logs.write("app.log", 10);
        logs.write("application.log", 10);
        assertAllComesQuietly();
        assertThat(source.host.openFiles).doesNotContain(in.resolve("private/audit.log"));
        source.flush();

        source.restart(including);
        logs.expect("private/audit.log", meanwhile);
        assertAllComesQuietly();
    }

    @Test
    void aCharsetThatIsSetLaterIsObeyed() throws Exception {
        Folders.append(log, "café crème brûlée\n");
        runAndStop();

        source.restart("file.charset=ISO-8859-5");
        Files.writeString(log, "журнал\n", Charset.forName("ISO-8859-5"), StandardOpenOption.APPEND);
        source.run();
        assertThat(source.topic).extracting(Wire::value).containsExactly("café crème brûlée", "журнал");
    }

    @Test
    void aRuleThatIsSetLaterIsObeyedAndSoIsItsRemoval() throws Exception {
        Folders.append(log, "a\rb\n");
        runAndStop();

        source.restart("recsep=lf");
        Folders.append(log, "c\rd\n");
        runAndStop();

        source.restart("recsep=auto");
        Folders.append(log, "e\rf\n");
        source.run();
        assertThat(source.topic).extracting(Wire::value).containsExactly("a", "b", "c\rd", "e", "f");
    }

    @Test
    void anOldLogIsLeftAloneUntilItChangesAlsoAcrossARestart() throws Exception {
        source.restart("file.maximum.age.ms=" + Duration.ofDays(1).toMillis());
        String history = logs.unwanted(10);
        LogWriter.append(in.resolve("old.log"), history);
        setAge(in.resolve("old.log"), Duration.ofHours(25));
        logs.write("app.log", 10);
        setAge(log, Duration.ofHours(23));
        runAndStop();
        assertEachLineCameOnce();
        source.restart();
        assertThat(source.run(UNTIL_WARNED)).isEmpty();

        logs.expect("old.log", history);
        logs.write("old.log", 1);
        source.run();
        assertEachLineCameOnce();
        assertThat(source.notices())
                .singleElement()
                .asString()
                .startsWith("warning old.log: was last written longer ago");
    }

    @Test
    void aFollowedLogThatGrowsOldDuringAStopKeepsItsOffsetAndItsUnreadEnd() throws Exception {
        source.restart("file.maximum.age.ms=" + Duration.ofDays(1).toMillis());
        logs.write("app.log", 10);
        setAge(log, Duration.ofHours(2));
        runAndStop();
        logs.write("app.log", 10);
        logs.rotate("app.log", Rotation.RENAME);
        logs.write("app.log", 10);
        setAge(in.resolve("app.log.1"), Duration.ofMinutes(90));
        setAge(log, Duration.ofHours(1));
        source.host.sleep(Duration.ofDays(2).toMillis());

        source.restart();
        assertAllComesQuietly();
        logs.write("app.log", 1);
        assertAllComesQuietly();
    }

    @Test
    void topicVariablesComeFromTheLogsOwnNameAlsoAfterARotation() throws Exception {
        source.restart("topic=${dir}-${stem}-${ext}");
        logs.write("web/access.log", 3);
        logs.write("db/slow query.log", 2);
        List<String> topics = topicsOfAWhile();
        source.flush();
        logs.write("web/access.log", 1);
        logs.rotate("web/access.log", Rotation.RENAME);
        source.restart();
        topics.addAll(topicsOfAWhile());

        assertThat(topics.stream().collect(Collectors.groupingBy(topic -> topic, Collectors.counting())))
                .containsOnly(entry("web-access-log", 4L), entry("db-slow_query-log", 2L));
    }

    private List<String> topicsOfAWhile() throws InterruptedException {
        List<String> topics = new ArrayList<>();
        for (long end = source.host.elapsedMillis() + 3000; source.host.elapsedMillis() < end; ) {
            source.poll().forEach(record -> topics.add(record.topic()));
        }
        return topics;
    }

    private void setAge(Path file, Duration age) throws IOException {
        Files.setLastModifiedTime(file, FileTime.fromMillis(source.host.epochMillis() - age.toMillis()));
    }
}
