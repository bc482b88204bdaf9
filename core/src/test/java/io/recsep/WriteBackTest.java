package io.recsep;

import static io.recsep.Edits.file;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteBackTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"b|c|a,a|b|c|", "c|a|b,a|b|c|", "b|a|c,a|b|c"})
    void anUnterminatedLineThatIsSortedForwardGetsTheFilesEnding(String before, String after) throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", before.replace("|", "\r\n")));
        TextFile other = TextFile.of(folder.resolve("new.txt"));

        for (TextFile target : List.of(other, file)) {
            try (Stream<Line> lines = file.linesWithEndings()) {
                target.writeWithEndings(lines.sorted(Comparator.comparing(Line::text)), Destination.inPlace());
            }
            assertThat(Files.readString(target.path())).isEqualTo(after.replace("|", "\r\n"));
        }
    }

    @Test
    void linesWithoutEndingsGetTheFiles() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\rb"));

        file.writeWithEndings(Stream.of("c", "d").map(text -> Line.of(text, Separator.NONE)), Destination.inPlace());
        try (LineEditor editor = file.editor()) {
            editor.next();
            editor.delete();
            editor.next();
            editor.insertAfter("e");
            editor.commit();
        }

        assertThat(Files.readString(file.path())).isEqualTo("d\re");
    }

    @Test
    void aLineThatAnotherProgramAppendedIsNotDropped() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\n"));
        List<String> lines = file.readLines();
        lines.add("b");
        file.write(lines);
        Files.writeString(file.path(), "theirs\n", StandardOpenOption.APPEND);

        for (TextFile same : List.of(file, TextFile.of(folder.resolve("./a.txt")))) {
            assertThatThrownBy(() -> same.write(lines))
                    .isInstanceOf(TextException.class)
                    .hasMessageContaining("changed since readLines()");
        }
        assertThat(Files.readString(file.path())).isEqualTo("a\nb\ntheirs\n");
    }

    @Test
    void aFileCanStillBeRewrittenOnPurpose() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\n"));
        List<String> saved = file.readLines();

        file.apply(Edit.splice("mine").atEnd());
        assertThat(file.write(saved).changed()).isTrue();
        assertThat(TextFile.of(file.path()).write(saved).changed()).isFalse();
        assertThat(TextFile.of(file(folder, "b.txt", "other\n")).write(saved).changed())
                .isTrue();
        Files.writeString(file.path(), "theirs\n");
        file.write(List.copyOf(saved));

        assertThat(Files.readString(file.path())).isEqualTo("a\n");
    }

    @Test
    void aLinkThatLeadsNowhereStaysAndGetsItsTarget() throws IOException {
        assumeTrue(Edits.POSIX, "skipped: symbolic links need privileges here");
        Files.createDirectory(folder.resolve("sub"));
        Files.createSymbolicLink(folder.resolve("sub/second"), Path.of("../target.txt"));
        Path link = Files.createSymbolicLink(folder.resolve("first"), Path.of("sub/second"));

        TextFile.of(link).write(List.of("a"));

        assertThat(link).isSymbolicLink();
        assertThat(folder.resolve("sub/second")).isSymbolicLink();
        assertThat(Files.readString(folder.resolve("target.txt"))).isEqualTo("a\n");
    }

    @Test
    void aScratchFileKeepsALeadingBomAndTakesNothingOnceClosed() throws IOException {
        ScratchFile scratch = ScratchFile.create();
        try (scratch) {
            scratch.add("\ufeffa");
            scratch.add("\ufeffb");
            try (Stream<String> lines = scratch.lines()) {
                assertThat(lines).containsExactly("\ufeffa", "\ufeffb");
            }
        }

        assertThatThrownBy(() -> scratch.add("c"))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("closed");
    }
}
