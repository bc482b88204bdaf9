package io.recsep.connect.source;

import static io.recsep.connect.Folders.append;
import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static io.recsep.connect.Folders.gzip;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole and Kept: a file that shows, by its name or its bytes, that it is still arriving is left alone. */
class ArrivingFilesTest {
    private static final String SETTLE = "file.minimum.age.ms=2000";
    private static final String TEXT = "id,name\n1,first\n2,second\n";
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

    @TempDir
    Path in;

    @TempDir
    Path done;

    @Test
    void aStalledDownloadIsSentOnlyUnderItsFinalName() throws Exception {
        Path download = in.resolve("x.csv.crdownload");
        append(download, "1,a\n2,");
        try (SourceRun source = archiving()) {
            assertThat(source.run(60_000)).isEmpty();
            append(download, "b\n");
            Files.move(download, in.resolve("x.csv"));
            assertThat(source.run(5000)).extracting(Wire::value).containsExactly("1,a", "2,b");
            source.flush();
            source.run();
        }
        assertThat(contents(done)).containsOnlyKeys("x.csv");
    }

    @Test
    void unfinishedNamesWaitInAnyCaseUnlessTheExclusionsAreSet() throws Exception {
        List<String> finished = List.of("download", "partial.csv", "not_temporary", "downloads/a.csv");
        List<String> unfinished = List.of(
                "Unconfirmed 81.crdownload",
                "a.csv.opdownload",
                "a.csv.download/a.csv",
                "a.csv.PART",
                "a.csv.5f3a9c1e.partial",
                "a.csv.FilePart",
                "a.csv._COPYING_",
                "job/_temporary/0/part-00000",
                "a.csv~RF1b2c.TMP");
        for (List<String> names : List.of(finished, unfinished)) {
            for (String name : names) {
                drop(in, name, "line\n");
            }
        }
        assertThat(keys()).hasSameElementsAs(finished);
        assertThat(keys("input.file.exclude.globs=.*")).containsAll(unfinished);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            input.file.globs=*.partial              ; a.csv.partial          ; true
            input.file.globs=*,*.{txt,partial}      ; a.csv.partial          ; true
            input.file.globs=*.TMP                  ; A.TMP                  ; true
            input.file.globs=*.download/*           ; a.download/a.csv       ; true
            input.file.globs=**/_temporary/**       ; job/_temporary/0/a     ; true
            input.file.pattern=.*[.](csv|partial)   ; a.csv.partial          ; true
            input.file.globs=*.csv*                 ; a.csv.partial          ; false
            input.file.globs=*.part*                ; a.csv.partial          ; false
            input.file.globs=partial*               ; partial.csv.partial    ; false
            input.file.globs=*,*.partial            ; a.csv.crdownload       ; false
            input.file.globs=download/*             ; download/a.download    ; false
            input.file.pattern=[a-z.]+              ; a.csv.partial          ; false
            input.file.globs=*.tmp                  ; a.tmp                  ; false
            """)
    void anUnfinishedNameIsReadOnlyIfItsExactSuffixIsAskedFor(String setting, String name, boolean read)
            throws Exception {
        drop(in, name, "line\n");
        assertThat(keys(setting)).isEqualTo(read ? List.of(name) : List.of());
    }

    @Test
    void anExportThatWritesLongAfterItOpensItsFileIsWaitedFor() throws Exception {
        Path export = Files.createFile(in.resolve("export.csv"));
        try (SourceRun source = archiving()) {
            assertThat(source.run(19_000)).isEmpty();
            append(export, "id\n");
            assertThat(source.run(4000)).extracting(Wire::value).containsExactly("id");
        }
    }

    @Test
    void emptyFilesAndPaddedTextSettleTenTimesAsLong() throws Exception {
        drop(in, "empty", "");
        drop(in, "zeros", new byte[20_000]);
        drop(in, "short", Arrays.copyOf(TEXT.getBytes(UTF_8), 100));
        drop(in, "long", Arrays.copyOf(TEXT.repeat(400).getBytes(UTF_8), 20_000));
        drop(in, "utf16", Arrays.copyOf(("\ufeff" + TEXT).getBytes(UTF_16LE), 200));
        drop(in, "utf16-no-bom", Arrays.copyOf(TEXT.getBytes(UTF_16LE), 200));
        drop(in, "utf16be", Arrays.copyOf(TEXT.getBytes(UTF_16BE), 200));
        drop(in, "utf32", Arrays.copyOf(("\ufeff" + TEXT).getBytes(UTF_32LE), 200));
        try (SourceRun source = new SourceRun(in, SETTLE, "on.binary=copy")) {
            assertThat(source.run(19_500)).isEmpty();
            assertThat(source.metrics().getFilesWaiting()).isEqualTo(8);
            assertThat(source.run(2000))
                    .extracting(Wire::key)
                    .hasSameElementsAs(contents(in).keySet());
            assertThat(source.host.openHandles).isZero();
        }
    }

    @Test
    void wholeFilesThatEndInZeroBytesSettleAsUsual() throws Exception {
        drop(in, "utf16", TEXT.getBytes(UTF_16LE));
        drop(in, "utf32", ("\ufeff" + TEXT).getBytes(UTF_32LE));
        drop(in, "utf32-no-bom", TEXT.getBytes(UTF_32LE));
        drop(in, "one-nul", TEXT + "\0");
        drop(in, "text.gz", gzip(TEXT));
        drop(in, "nothing.gz", gzip(""));
        byte[] tar = Arrays.copyOf("a.csv".getBytes(UTF_8), 10_240);
        System.arraycopy("ustar\00000".getBytes(UTF_8), 0, tar, 257, 8);
        System.arraycopy(TEXT.getBytes(UTF_8), 0, tar, 512, TEXT.length());
        drop(in, "a.tar", tar);
        for (String compression : List.of("none", "auto")) {
            try (SourceRun source = new SourceRun(in, SETTLE, "on.binary=copy", "file.compression=" + compression)) {
                source.run(3500);
                assertThat(source.metrics().getFilesDone()).isEqualTo(7);
            }
        }
    }

    @Test
    void filesThatWereMadeAtFullSizeAreSentSoonAfterTheyAreFilled() throws Exception {
        byte[] archive = gzip(TEXT);
        Files.write(in.resolve("a.csv"), Arrays.copyOf("id,".getBytes(UTF_8), TEXT.length()));
        Files.write(in.resolve("b.csv.gz"), Arrays.copyOf(Arrays.copyOf(archive, 12), archive.length));
        try (SourceRun source = new SourceRun(in, SETTLE, "file.compression=auto", "error.path=" + done)) {
            assertThat(source.run(10_000)).isEmpty();
            drop(in, "a.csv", TEXT);
            drop(in, "b.csv.gz", archive);
            assertThat(source.run(4000)).hasSize(6);
            assertThat(source.notices()).isEmpty();
        }
    }

    @Test
    void anEmptyFileWithAReadyMarkerSettlesAsUsual() throws Exception {
        drop(in, "a.csv", "");
        drop(in, "a.csv.done", "");
        try (SourceRun source = new SourceRun(in, SETTLE, "file.ready.suffix=.done")) {
            assertThat(source.run(3500)).hasSize(1);
        }
    }

    private SourceRun archiving() {
        return new SourceRun(in, SETTLE, "cleanup.policy=MOVE", "finished.path=" + done);
    }

    private List<String> keys(String... settings) throws InterruptedException {
        try (SourceRun source = new SourceRun(in, settings)) {
            return source.run().stream().map(Wire::key).toList();
        }
    }
}
