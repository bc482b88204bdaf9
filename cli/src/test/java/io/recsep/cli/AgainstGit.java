package io.recsep.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Base of the tests that give the same files to recsep and to real git. */
abstract class AgainstGit {
    @TempDir
    Path root;

    GitCheckouts git;
    Folder folder;

    @BeforeEach
    void prepare() {
        git = new GitCheckouts(root);
        folder = new Folder(root);
    }

    /** The files that {@code count} has taken. */
    static List<String> taken(Outcome count) {
        return count.assertDone()
                .out()
                .lines()
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .filter(name -> !name.equals("total"))
                .toList();
    }

    /** The names that a script prints, each with a NUL after it. */
    List<String> listed(String script) throws Exception {
        return Arrays.asList(git.shell(script).split("\0"));
    }
}
