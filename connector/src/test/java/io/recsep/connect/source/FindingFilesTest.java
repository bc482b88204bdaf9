package io.recsep.connect.source;

import static io.recsep.connect.Folders.append;
import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.internal.io.FileNames;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loud and Bounded: which files are read, when, and what is logged of the others. */
class FindingFilesTest {
    @TempDir
    Path in;

    @TempDir
    Path errors;

    @Test
    void globsDepthAndPatternSelectFiles() throws Exception {
        for (String name :
                List.of("a.csv", "b.txt", "c.log", "x/d.csv", "x/y/e.csv", ".git/f.csv", "g.csv.part", "~$h.csv")) {
            drop(in, name, "line\n");
        }
        assertThat(keys()).containsOnly("a.csv", "b.txt", "c.log", "x/d.csv", "x/y/e.csv");
        assertThat(keys("input.file.globs=*.{csv,txt}", "input.max.depth=2")).containsOnly("a.csv", "b.txt", "x/d.csv");
        assertThat(keys("input.file.globs=x/**/*.csv, *.log")).containsOnly("c.log", "x/d.csv", "x/y/e.csv");
        assertThat(keys("input.file.pattern=[a-e]\\.csv", "input.file.exclude.globs=y/"))
                .containsOnly("a.csv", "x/d.csv");
    }

    @Test
    void moreExclusionsAddToTheDefaultOnesOrToThoseThatAreSet() throws Exception {
        for (String name : List.of("a.csv", "b.bak", "old/c.csv", ".d", "e.partial")) {
            drop(in, name, "line\n");
        }
        String more = "input.file.exclude.more.globs=*.bak,old/";
        assertThat(keys(more)).containsOnly("a.csv");
        assertThat(keys(more, "input.file.exclude.globs=*.csv")).containsOnly(".d", "e.partial");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u00e4", "a\u0308"})
    void aNameMatchesInEitherUnicodeFormAndItsKeyKeepsItsOwn(String letter) throws Exception {
        List<String> both = List.of("M\u00e4rz.1", "Ma\u0308rz.2");
        for (String name : List.of(both.get(0), both.get(1), "Mai.3")) {
            Files.writeString(FileNames.resolve(in, name), "line\n");
        }
        assertThat(keys("input.file.globs=M" + letter + "rz.*")).hasSameElementsAs(both);
        assertThat(keys("input.file.globs=M?rz.*")).hasSameElementsAs(both);
        assertThat(keys("input.file.pattern=M" + letter + "rz.*")).hasSameElementsAs(both);
        assertThat(keys("input.file.exclude.globs=*" + letter + "*")).containsOnly("Mai.3");
        assertThat(keys("input.file.exclude.more.globs=*" + letter + "*")).containsOnly("Mai.3");
        assertThat(keys("input.file.globs=Ma*")).containsOnly("Ma\u0308rz.2", "Mai.3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void aNameInAnotherLetterCaseIsLeftOutWithOneWarning(String mode) throws Exception {
        for (String name : List.of("low.csv", "UP.CSV", "other.txt", ".HIDDEN.CSV")) {
            drop(in, name, name + "\n");
        }
        for (String setting : List.of("input.file.globs=*.csv", "input.file.pattern=.*[.]csv")) {
            try (SourceRun source = new SourceRun(in, "file.mode=" + mode, setting)) {
                assertThat(source.run(5000)).extracting(Wire::key).containsOnly("low.csv");
                assertThat(source.notices())
                        .singleElement()
                        .asString()
                        .contains("UP.CSV", setting.substring(0, setting.indexOf('=')), "letter case");
            }
        }
    }

    @Test
    void manyNamesInAnotherLetterCaseDoNotFloodTheLog() throws Exception {
        for (int number = 0; number < 50; number++) {
            drop(in, number + ".CSV", "line\n");
        }
        try (SourceRun source = new SourceRun(in, "input.file.globs=*.csv")) {
            source.run();
            assertThat(source.notices()).hasSize(20).last().asString().contains("Further such files are not named");
        }
    }

    @Test
    void tasksShareTheFilesWithoutOverlap() throws Exception {
        for (int number = 0; number < 60; number++) {
            drop(in, "f" + number, "line\n");
        }
        List<String> all = new ArrayList<>();
        for (int task = 0; task < 3; task++) {
            List<String> own = keys("recsep.task.count=3", "recsep.task.number=" + task);
            assertThat(own).hasSizeBetween(10, 30);
            all.addAll(own);
        }
        assertThat(all).hasSize(60).doesNotHaveDuplicates();
    }

    @Test
    void badFilesAreReportedOnceAndTheGoodOnesAreSent() throws Exception {
        drop(in, "good", "line\n");
        drop(in, "empty", "");
        drop(in, "secret", "line\n");
        drop(in, "bin\nary", new byte[4000]);
        drop(in, "cut.gz", Arrays.copyOf(gzip("line\n".repeat(100)), 25));
        Files.createSymbolicLink(in.resolve("loop"), in);
        assertThat(new ProcessBuilder("mkfifo", in.resolve("pipe").toString())
                        .start()
                        .waitFor())
                .isZero();
        try (SourceRun source =
                new SourceRun(in, "file.compression=auto", "input.follow.links=true", "error.path=" + errors)) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("open") && path.endsWith("secret")) {
                    throw new AccessDeniedException(path.toString());
                }
            };
            assertThat(source.run(10_000)).extracting(Wire::key).containsExactlyInAnyOrder("good", "empty");
            assertThat(source.metrics().getNotices())
                    .satisfiesExactlyInAnyOrder(
                            notice -> assertThat(notice)
                                    .startsWith("skipped bin\\nary")
                                    .contains("on.binary"),
                            notice -> assertThat(notice).startsWith("skipped pipe"),
                            notice -> assertThat(notice).startsWith("warning loop"),
                            notice -> assertThat(notice)
                                    .startsWith("rejected cut.gz")
                                    .contains("truncated"),
                            notice -> assertThat(notice)
                                    .startsWith("rejected secret")
                                    .contains("permissions"));
            assertThat(source.metrics().getFilesWaiting()).isZero();
        }
        assertThat(contents(errors)).containsOnlyKeys("cut.gz", "secret");
    }

    @Test
    void aFolderThatCannotBeListedIsRejectedOnceAndReadWhenItCanBe() throws Exception {
        drop(in, "closed/a", "line\n");
        try (SourceRun source = new SourceRun(in)) {
            source.host.hook = (operation, path) -> {
                if (operation.equals("list") && path.endsWith("closed")) {
                    throw new AccessDeniedException(path.toString());
                }
            };
            assertThat(source.run()).isEmpty();
            assertThat(source.metrics().getFilesRejected()).isOne();
            source.host.hook = (operation, path) -> {};
            assertThat(source.run()).hasSize(1);
        }
    }

    @Test
    void aNameThatIsNotUtf8IsReadAndShown() throws Exception {
        Files.writeString(Path.of(URI.create(in.toUri() + "M%FCller.csv")), "line\n");
        Files.writeString(Path.of(URI.create(in.toUri() + "M%C3%BCller.csv")), "line\n");
        assertThat(keys()).containsExactlyInAnyOrder("M%FCller.csv", "Müller.csv");
    }

    @Test
    void aSinksFolderAndTheFinishedFolderAreNotReadAgain() throws Exception {
        drop(in, "a", "line\n");
        drop(in, "out/a", "line\n");
        Files.createDirectory(in.resolve("out/.recsep"));
        try (SourceRun source = new SourceRun(in, "cleanup.policy=MOVE", "finished.path=" + in.resolve("done"))) {
            source.run();
            source.flush();
            source.run();
            assertThat(source.topic).extracting(Wire::key).containsExactly("a");
        }
        assertThat(contents(in)).containsOnlyKeys("done/a", "out/a");
    }

    @Test
    void aSlowWriterIsWaitedForByTheWorkersClockWhateverTheFilesTime() throws Exception {
        Path file = in.resolve("slow");
        try (SourceRun source = new SourceRun(in, "file.minimum.age.ms=3000")) {
            for (String bytes : List.of("a\r", "\nb\r", "\n")) {
                append(file, bytes);
                Files.setLastModifiedTime(file, FileTime.fromMillis(0));
                assertThat(source.run(2000)).isEmpty();
            }
            Files.setLastModifiedTime(file, FileTime.from(Instant.now().plusSeconds(3600)));
            assertThat(source.run(2500)).isEmpty();
            assertThat(source.metrics().getOldestWaitingAgeMs()).isPositive();
            assertThat(source.run()).extracting(record -> record.header("eol")).containsExactly("crlf", "crlf");
        }
    }

    @Test
    void aFileWaitsForItsMarkerWhichGoesWithIt() throws Exception {
        drop(in, "data.csv", "line\n");
        try (SourceRun source = new SourceRun(in, "file.ready.suffix=.done", "cleanup.policy=DELETE")) {
            assertThat(source.run()).isEmpty();
            drop(in, "data.csv.done", "ok\n");
            assertThat(source.run()).extracting(Wire::key).containsExactly("data.csv");
            source.flush();
            source.run();
        }
        assertThat(contents(in)).isEmpty();
    }

    @Test
    void anOldMarkerDoesNotCountForANewUpload() throws Exception {
        drop(in, "data.csv", "old\n");
        drop(in, "data.csv.done", "");
        try (SourceRun source = new SourceRun(in, "file.ready.suffix=.done")) {
            source.run();
            Thread.sleep(20); // past the granularity of the change time
            drop(in, "data.csv", "newer\n");
            assertThat(source.run()).isEmpty();
            drop(in, "data.csv.done", "");
            assertThat(source.values()).containsExactly("newer");
        }
    }

    @Test
    void aHugeFileDoesNotStarveASmallOneAndFewAreOpen() throws Exception {
        for (int number = 0; number < 12; number++) {
            drop(in, "huge" + number, "a line of some length\n".repeat(60_000));
        }
        try (SourceRun source = new SourceRun(in)) {
            source.pollUntilRecords();
            drop(in, "small", "line\n");
            source.host.sleep(1000);
            source.poll();
            source.poll();
            assertThat(source.topic).extracting(Wire::key).contains("small");
            assertThat(source.host.mostOpenHandles).isLessThanOrEqualTo(2);
        }
    }

    @Test
    void aQuoteThatNeverClosesIsReportedWithItsLine() throws Exception {
        drop(in, "a.csv", "1,ok\n2,\"open\n3,ok\n");
        try (SourceRun source = new SourceRun(in, "quote.char=\"")) {
            assertThat(source.run()).hasSize(3);
            assertThat(source.metrics().getNotices())
                    .singleElement()
                    .asString()
                    .contains("a.csv", "line 2", "quote.char");
        }
    }

    @Test
    void aTemporaryErrorIsRetried() throws Exception {
        drop(in, "a", "line\n".repeat(10_000));
        try (SourceRun source = new SourceRun(in)) {
            source.pollUntilRecords();
            source.host.hook = (operation, path) -> {
                if (path.endsWith("a") && !operation.equals("close")) {
                    throw new IOException("Stale file handle");
                }
            };
            assertThat(source.run()).isEmpty();
            source.host.hook = (operation, path) -> {};
            source.run(10_000);
            assertThat(source.topic).hasSize(10_000);
            assertThat(source.host.openHandles).isZero();
        }
    }

    private List<String> keys(String... settings) throws InterruptedException {
        try (SourceRun source = new SourceRun(in, settings)) {
            return source.run().stream().map(Wire::key).toList();
        }
    }
}
