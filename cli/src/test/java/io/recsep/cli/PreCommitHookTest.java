package io.recsep.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the hooks as pre-commit does. The clone's launcher, which {@link CheckoutLauncherTest} covers, is replaced. */
@DisabledOnOs(OS.WINDOWS)
class PreCommitHookTest {
    @TempDir
    Path root;

    private Path clone;
    private Folder project;
    private Map<String, String> environment;

    @BeforeEach
    void makeClone() throws IOException {
        clone = root.resolve("hook cache");
        project = new Folder(root.resolve("project"));
        environment = GitCheckouts.isolatedEnvironment(root);
        String java = new OwnProcess(root, environment)
                .command().stream().map(word -> "'" + word + "'").collect(joining(" "));
        Path launcher = new Folder(clone).write("recsep", "#!/bin/sh\nexec " + java + " \"$@\"\n");
        Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    @Test
    void byDefaultItConvertsTheGivenFilesByGitsRulesWhateverTheirNames() throws Exception {
        List<String> names = List.of("-q", "-", "--check", "a b.txt", "--gitattributes");
        project.write(".gitattributes", "* text eol=lf\n");
        project.write("not staged.txt", "a\r\n");
        for (String name : names) {
            project.write(name, "a\r\n");
        }

        runHook("recsep-convert", List.of(), names).assertDone();

        Map<String, String> contents = project.contents();
        assertThat(names).allSatisfy(name -> assertThat(contents).containsEntry(name, "a\n"));
        assertThat(contents).containsEntry("not staged.txt", "a\r\n");
    }

    @Test
    void theCheckTakesTheUsersOptionsAndChangesNothing() throws Exception {
        Path file = project.write("-notes.txt", "a\n");

        Outcome outcome = runHook("recsep-check", List.of("--to", "crlf"), List.of("-notes.txt"));

        assertThat(outcome.assertStatus(1).out()).isEqualTo("./-notes.txt: 1 ending would be changed\n");
        assertThat(file).content().isEqualTo("a\n");
    }

    /** A script's entry starts at the clone, and runs in the project. The user's args replace the hook's own. */
    private Outcome runHook(String id, List<String> args, List<String> files) throws Exception {
        Matcher hook = Pattern.compile(
                        "(?s)- id: " + id + "\n.*?entry: (\\S+) (.*?)\n  language: script\n  args: \\[(.*?)]")
                .matcher(Files.readString(Path.of("../.pre-commit-hooks.yaml")));
        assertThat(hook.find()).isTrue();
        Path entry = clone.resolve(hook.group(1));
        Files.createDirectories(entry.getParent());
        Files.copy(Path.of("..", hook.group(1)), entry, COPY_ATTRIBUTES);
        List<String> command = new ArrayList<>(List.of(entry.toString()));
        command.addAll(List.of(hook.group(2).split(" ")));
        command.addAll(args.isEmpty() ? List.of(hook.group(3).split(", ")) : args);
        command.addAll(files);
        return Launch.run(project.root(), environment, command.toArray());
    }
}
