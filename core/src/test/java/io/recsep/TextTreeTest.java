package io.recsep;

import static io.recsep.Edits.file;
import static io.recsep.Edits.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTreeTest {
    @TempDir
    Path folder;

    @Test
    void gitAPictureAndALinkThatLeadsOutAreUntouched() throws IOException {
        assumeTrue(Edits.POSIX);
        Path root = folder.resolve("tree");
        Path text = file(root, "src/.hidden", "a\r\n");
        Path config = file(root, ".git/config", "a\r\n");
        Path picture = file(root, "a.png", Edits.PICTURE);
        Path outside = file(folder, "outside/a.txt", "a\r\n");
        Files.createSymbolicLink(root.resolve("file"), outside);
        Files.createSymbolicLink(root.resolve("folder"), outside.getParent());
        TextTree tree = TextTree.of(root);
        assertThat(tree.nonconforming(Separator.LF)).containsExactly(text);

        tree.convert(Separator.LF);

        assertThat(tree.conformsTo(Separator.LF)).isTrue();
        assertThat(Files.readString(text)).isEqualTo("a\n");
        assertThat(Files.readString(config)).isEqualTo("a\r\n");
        assertThat(Files.readString(outside)).isEqualTo("a\r\n");
        assertThat(picture).hasBinaryContent(Edits.PICTURE);
    }

    @ParameterizedTest
    @CsvSource({
        "*,0,a.txt b.csv x/c.txt x/y/d.txt",
        "*,1,a.txt b.csv",
        "*.txt,2,a.txt x/c.txt",
        "**/*.txt,0,a.txt x/c.txt x/y/d.txt",
        "x/*,0,x/c.txt",
        "x/**,0,x/c.txt x/y/d.txt",
        "'[!a].{csv,t?t}',2,b.csv x/c.txt"
    })
    void filesAreChosenByGlobAndDepth(String glob, int depth, String expected) throws IOException {
        for (String name : List.of("x/y/d.txt", "b.csv", "x/c.txt", "a.txt")) {
            file(folder, name, "");
        }

        assertThat(names(folder, TextTree.of(folder).globs(glob).maxDepth(depth).files()))
                .containsExactly(expected.split(" "));
    }

    @Test
    void aFolderThatTheFilterRefusesIsNotEntered() throws IOException {
        for (String name : List.of("a.txt", "b.txt", "x/a.txt", "y/c.txt")) {
            file(folder, name, "");
        }
        List<Path> asked = new ArrayList<>();

        List<Path> files = TextTree.of(folder)
                .filter(path -> asked.add(path) && !path.endsWith("x") && !path.endsWith("b.txt"))
                .files();

        assertThat(names(folder, files)).containsExactly("a.txt", "y/c.txt");
        assertThat(names(folder, asked)).containsExactly("a.txt", "b.txt", "x", "y", "y/c.txt");
    }

    /** A recursive walk overflows a stack of 512 KiB in the deepest tree that Linux allows. */
    @Test
    void aDeepFileTakesNoMoreStackThanAShallowOne() throws IOException {
        file(folder, "a.txt", "");
        file(folder, "b/c/d/e.txt", "");
        TextTree onThisThread = TextTree.of(folder).writingTo(Destination.stream(OutputStream.nullOutputStream()));
        List<Outcome<Integer>> frames = new ArrayList<>();

        onThisThread.visit(file -> Thread.currentThread().getStackTrace().length, frames::add);

        assertThat(frames.get(1).get()).isEqualTo(frames.get(0).get());
    }

    @Test
    void aMalformedGlobIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TextTree.of(folder).globs("*.{a"))
                .withMessageContaining("is not a glob");
    }

    @Test
    void oneBadFileIsReportedInItsPlaceAndTheOthersGoOn() throws IOException {
        for (int number = 100; number < 200; number++) {
            file(folder, number + ".txt", number == 150 ? "a\n" : "a\nb\n");
        }

        List<Outcome<EditResult>> outcomes = TextTree.of(folder).apply(Edit.deleteLine(2));

        assertThat(outcomes).extracting(Outcome::path).hasSize(100).isSorted();
        assertThat(outcomes)
                .filteredOn(outcome -> outcome.failure().isPresent())
                .containsExactly(outcomes.get(50));
        assertThat(outcomes.get(50).failure().orElseThrow().reason())
                .isEqualTo("line 2 is past the end: there is 1 line");
        assertThat(Files.readString(folder.resolve("199.txt"))).isEqualTo("a\n");
    }

    @Test
    void aMissingRootIsAFailure() throws IOException {
        assertThat(TextTree.of(folder.resolve("none"))
                        .convert()
                        .get(0)
                        .failure()
                        .orElseThrow()
                        .reason())
                .isEqualTo("no such file or folder");
    }

    @ParameterizedTest
    @CsvSource({".bak,x/a.txt.bak", "old/*,x/old/a.txt"})
    void backupsAreNoPartOfTheTree(String pattern, String backup) throws IOException {
        file(folder, "x/a.txt", "a\n");
        TextTree tree = TextTree.of(folder).writingTo(Destination.inPlaceWithBackup(pattern));

        tree.convert(Separator.CR);
        tree.convert(Separator.CRLF);

        assertThat(names(folder)).containsExactlyInAnyOrder("x/a.txt", backup);
        assertThat(Files.readString(folder.resolve(backup))).isEqualTo("a\r");
    }

    @Test
    void copiesMirrorTheTreeEvenInsideIt() throws IOException {
        file(folder, "a/b.txt", "a\r\n");
        file(folder, "c.png", Edits.PICTURE);
        TextTree tree = TextTree.of(folder).writingTo(Destination.copy(folder.resolve("out")));

        tree.convert(Separator.LF);
        tree.convert(Separator.LF);

        assertThat(names(folder)).containsExactly("a/b.txt", "c.png", "out/a/b.txt", "out/c.png");
        assertThat(Files.readString(folder.resolve("out/a/b.txt"))).isEqualTo("a\n");
    }
}
