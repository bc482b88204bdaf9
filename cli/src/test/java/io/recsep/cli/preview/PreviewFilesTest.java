package io.recsep.cli.preview;

import static io.recsep.cli.preview.Shown.preview;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.recsep.cli.Folder;
import io.recsep.cli.Outcome;
import io.recsep.cli.console.Console;
import io.recsep.internal.io.Disk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Which files a preview shows, in what order, and that it ends and leaves them alone. */
class PreviewFilesTest {
    private final Path root;
    private final Folder folder;

    PreviewFilesTest(@TempDir Path root) {
        this.root = root;
        this.folder = new Folder(root);
    }

    @Test
    void keysArePathsBelowAFolderAndTheDefaultExclusionsApply() throws IOException {
        folder.write("b.txt", "one\r\ntwo");
        folder.write("a/z.txt", "né\n".getBytes(UTF_16));
        folder.write("empty.txt", "");
        folder.write(".hidden", "no\n");
        folder.write("c.txt.part", "no\n");

        Shown shown = preview(root).withStatus(0);

        assertThat(shown.lines()).containsExactly("a/z.txt=né", "b.txt=one", "b.txt=two", "empty.txt=");
        assertThat(shown.at("/headers/recsep.eol")).startsWith("lf", "crlf", "none");
        assertThat(shown.records().get(0).fieldNames()).toIterable().containsExactly("key", "value", "headers");
        assertThat(shown.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {".hidden", "a.tmp", "a.crdownload", "[a]{b,c}.txt", "${env;x}", "100%41.txt"})
    void aNamedFileIsShownWhateverItsName(String name) throws IOException {
        folder.write("neighbour.txt", "no\n");

        Shown shown = preview(folder.write(name, "x\n")).withStatus(0);

        assertThat(shown.lines()).containsExactly(name + "=x");
        assertThat(shown.err()).isEmpty();
    }

    @Test
    void aNamedFileThatTheSettingsLeaveOutIsShownWithAWarning() throws IOException {
        Shown shown = preview(folder.write("a.txt", "x\n"), "--source=input.file.globs=*.csv");

        assertThat(shown.lines()).containsExactly("a.txt=x");
        shown.outcome().assertOneLine(0, "would leave it out");
        preview(root, "--source=input.file.globs=*.csv").outcome().assertOneLine(0, "would send no file");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aNameThatIsNotUtf8IsShownWithItsBytesAndACollisionIsReported() throws IOException {
        Files.writeString(Path.of(URI.create(root.toUri() + "lat%E9.txt")), "odd\n");

        assertThat(preview(root).withStatus(0).lines()).containsExactly("lat%E9.txt=odd");

        folder.write("lat%E9.txt", "plain\n");
        Shown both = preview(root).withStatus(1);

        assertThat(both.lines()).containsExactly("lat%E9.txt=plain");
        assertThat(both.err()).contains("two files have this key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void largeFilesComeOneAfterAnother(String mode) throws IOException {
        String lines = ("x".repeat(999) + "\n").repeat(1500);
        folder.write("a.log", lines + "tail");
        folder.write("b.log", lines);
        folder.write("c.log", "small\n");

        Shown shown = preview(root, "--source=file.mode=" + mode).withStatus(0);

        assertThat(shown.at("/key")).hasSize(3002).isSorted();
        assertThat(shown.lines().get(1500)).isEqualTo("a.log=tail");
    }

    @Test
    void theOrderByTimeAndTheGreatestAgeApply() throws IOException {
        long now = System.currentTimeMillis();
        Files.setLastModifiedTime(folder.write("a", "1"), FileTime.fromMillis(now - 1000));
        Files.setLastModifiedTime(folder.write("b", "2"), FileTime.fromMillis(now - 9000));
        Files.setLastModifiedTime(folder.write("old", "3"), FileTime.fromMillis(0));

        Shown shown = preview(root, "--source=file.order=modified", "--source=file.maximum.age.ms=86400000");

        assertThat(shown.lines()).containsExactly("b=2", "a=1");
        shown.outcome().assertOneLine(0, "old", "file.maximum.age.ms");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MOVE", "DELETE"})
    void keptNoSettingChangesAFileAndABadFileDoesNotStopTheOthers(String policy) throws IOException {
        byte[] gzip = gzip("lost\n".repeat(100));
        folder.write("a.gz", Arrays.copyOf(gzip, gzip.length - 6));
        folder.write("a.gz.done", "");
        folder.write("b.png", Folder.PICTURE);
        folder.write("b.png.done", "");
        folder.write("c.txt", "unmarked\n");
        folder.write("d.txt.gz", gzip("packed\n"));
        folder.write("d.txt.gz.done", "");
        folder.write("finished/e.txt", "earlier\n");
        Map<String, String> before = folder.contents();

        Shown shown = preview(
                        root.resolve("missing"),
                        root,
                        "--source=cleanup.policy=" + policy,
                        "--source=finished.path=" + root.resolve("finished"),
                        "--source=error.path=" + root.resolve("errors/here"),
                        "--source=file.ready.suffix=.done",
                        "--source=file.minimum.age.ms=3600000",
                        "--source=file.compression=auto")
                .withStatus(1);

        assertThat(shown.lines()).containsExactly("c.txt=unmarked", "d.txt=packed");
        assertThat(shown.err())
                .hasLineCount(4)
                .contains("missing: no such file", "c.txt.done")
                .containsPattern("rejected .*a\\.gz: ")
                .containsPattern("skipped .*b\\.png: it is binary");
        assertThat(folder.contents()).isEqualTo(before);
        assertThat(root.resolve("errors")).doesNotExist();
    }

    @Test
    void theFinishedFolderItselfCanBeShown() throws IOException {
        folder.write("a", "x\n");

        Shown shown = preview(root, "--source=cleanup.policy=MOVE", "--source=finished.path=" + root);

        assertThat(shown.withStatus(0).lines()).containsExactly("a=x");
    }

    @Test
    void keptTheDiskRefusesEveryChange() throws IOException {
        Path file = folder.write("a", "x");
        Path other = root.resolve("b");
        Disk disk = new FolderAlias(root);

        assertThatIOException().isThrownBy(() -> disk.delete(file));
        assertThatIOException().isThrownBy(() -> disk.rename(file, other));
        assertThatIOException().isThrownBy(() -> disk.link(file, other));
        assertThatIOException().isThrownBy(() -> disk.createFolder(other));
        assertThatIOException().isThrownBy(() -> disk.open(file, Disk.Access.UPDATE));
        assertThat(folder.contents()).isEqualTo(Map.of("a", "x"));
    }

    @Test
    void theLimitCountsAcrossFilesAndLaterOnesAreNotOpened() throws IOException {
        folder.write("a", "1\n2\n");
        folder.write("b", "3\n4\n");
        folder.write("c", Folder.PICTURE);

        Shown shown = preview(root, root.resolve("missing"), "--limit=3").withStatus(0);

        assertThat(shown.lines()).containsExactly("a=1", "a=2", "b=3");
        assertThat(shown.err()).isEmpty();
    }

    @Test
    void standardInputIsAFile() throws IOException {
        Shown shown = Shown.of(Outcome.piping("a\r\nb".getBytes(UTF_8), "preview", "-"));

        assertThat(shown.withStatus(0).lines()).containsExactly("stdin=a", "stdin=b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void aGrowingFileIsShownAsItWas(String mode) throws IOException {
        Path file = folder.write("a.log", "a line\n".repeat(20_000));

        Shown shown = whilePrinting(file, mode, () -> Files.writeString(file, "more\n", StandardOpenOption.APPEND));

        assertThat(shown.withStatus(0).lines()).hasSize(20_000).containsOnly("a.log=a line");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "follow"})
    void loudAFileThatIsCutShortMeanwhileFails(String mode) throws IOException {
        Path file = folder.write("a.log", ("x".repeat(999) + "\n").repeat(8000));

        Shown shown = whilePrinting(file, mode, () -> Files.writeString(file, ""));

        assertThat(shown.withStatus(1).err()).contains("a.log", "has become shorter");
    }

    private interface Change {
        void make() throws IOException;
    }

    /** Makes a change each time that the preview writes to standard output. */
    private static Shown whilePrinting(Path file, String mode, Change change) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                super.write(bytes, offset, length);
                try {
                    change.make();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        PreviewCommand command = new PreviewCommand(new Console(InputStream.nullInputStream(), out, err, UTF_8, false));
        new CommandLine(command).parseArgs(file.toString(), "--source=file.mode=" + mode);
        int status = command.execute();
        return Shown.of(new Outcome(status, out.toByteArray(), err.toString(UTF_8)));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
