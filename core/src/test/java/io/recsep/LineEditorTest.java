package io.recsep;

import static io.recsep.Edits.file;
import static io.recsep.Edits.names;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The editor changes only the lines that it is told to, and only on a commit. */
class LineEditorTest {
    private static final String TEXT = "\ufeffa,b,\r\nc\nd\re";

    @TempDir
    Path folder;

    private Path path;
    private TextFile file;

    @BeforeEach
    void makeFile() throws IOException {
        path = file(folder, "a.txt", TEXT);
        file = TextFile.of(path);
    }

    @Test
    void aCommitBeforeAllLinesWereReadKeepsTheRest() throws IOException {
        try (LineEditor editor = file.editor()) {
            editor.next();
            List<String> fields = editor.split(",");
            fields.set(2, "z");
            editor.join(";", fields);
            assertThat(editor.commit().replacements()).isEqualTo(1);
        }
        assertThat(Files.readString(path)).isEqualTo("\ufeffa;b;z\r\nc\nd\re");
    }

    /** The bytes of the read that the listener interrupted are gone, so a commit would lose them. */
    @Test
    void anExceptionFromTheProgressListenerClosesTheEditor() throws IOException {
        AtomicBoolean cancelOnce = new AtomicBoolean();
        ReadOptions cancelling = ReadOptions.defaults().progress(bytes -> {
            if (cancelOnce.getAndSet(false)) {
                throw new CancellationException("stop");
            }
        });
        try (LineEditor editor = TextFile.of(path, cancelling).editor()) {
            cancelOnce.set(true);
            assertThatThrownBy(editor::next).isInstanceOf(CancellationException.class);
            assertThatIllegalStateException().isThrownBy(editor::commit).withMessage("the editor is closed");
        }
        assertThat(Files.readString(path)).isEqualTo(TEXT);
        assertThat(names(folder)).containsExactly("a.txt");
    }

    @Test
    void linesAreDeletedAndInserted() throws IOException {
        try (LineEditor editor = file.editor()) {
            while (editor.next()) {
                if (editor.number() == 2) {
                    editor.delete();
                } else if (editor.text().equals("e")) {
                    editor.insertAfter("f", "g");
                }
            }
            editor.commit();
        }
        assertThat(Files.readString(path)).isEqualTo("\ufeffa,b,\r\nd\re\rf\rg");
    }

    @Test
    void theRestIsReplaced() throws IOException {
        try (LineEditor editor = file.editor()) {
            editor.next();
            editor.replaceRest(List.of("x", "y"));
            assertThat(editor.next()).isFalse();
            editor.commit();
        }
        assertThat(Files.readString(path)).isEqualTo("\ufeffa,b,\r\nx\r\ny");
    }

    @Test
    void closingWithoutACommitRollsBack() throws IOException {
        String large = "line\n".repeat(600_000);
        Files.writeString(path, large);
        LineEditor editor = file.editor();
        while (editor.next()) {
            editor.replace("other");
        }
        assertThat(names(folder)).hasSize(2);

        editor.close();

        assertThat(Files.readString(path).equals(large)).isTrue();
        assertThat(names(folder)).containsExactly("a.txt");
        assertThatIllegalStateException().isThrownBy(editor::commit);
    }

    @Test
    void aCommitToTheBackupLeavesTheFileAlone() throws IOException {
        try (LineEditor editor = file.editor(Destination.inPlaceWithBackup(".new"))) {
            editor.next();
            editor.replace("z");
            editor.commitToBackup();
        }
        assertThat(Files.readString(path)).isEqualTo(TEXT);
        assertThat(Files.readString(folder.resolve("a.txt.new"))).isEqualTo("\ufeffz\r\nc\nd\re");
        assertThat(names(folder)).hasSize(2);
    }

    @Test
    void visitingEveryLineChangesNothing() throws IOException {
        try (LineEditor editor = file.editor()) {
            while (editor.next()) {
                editor.replace(editor.text());
            }
            assertThat(editor.commit().changed()).isFalse();
        }
    }

    @Test
    void textThatTheCharsetLacksRollsBack() throws IOException {
        Files.writeString(path, "é\n", ISO_8859_1);
        try (LineEditor editor =
                TextFile.of(path, ReadOptions.defaults().charset(ISO_8859_1)).editor()) {
            editor.next();
            editor.replace("€");
            assertThatThrownBy(editor::commit).hasMessage(path + ": line 1: ISO-8859-1 has no character U+20AC");
        }
        assertThat(Files.readString(path, ISO_8859_1)).isEqualTo("é\n");
    }

    @Test
    void aFieldBetweenTwoThatChangeKeepsItsUndecodableBytes() throws IOException {
        Path path = Files.write(folder.resolve("a.csv"), new byte[] {'a', ',', -1, ',', 'c', '\n'});

        try (LineEditor editor = TextFile.of(path, ReadOptions.defaults().charset(StandardCharsets.UTF_8))
                .editor()) {
            editor.next();
            List<String> fields = editor.split(",");
            fields.set(0, "X");
            fields.set(2, "Y");
            editor.join(",", fields);
            assertThat(editor.commit().replacements()).isOne();
        }

        assertThat(path).hasBinaryContent(new byte[] {'X', ',', -1, ',', 'Y', '\n'});
    }
}
