package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** {@code --gitignore} against the files that real git lists. */
@DisabledOnOs(OS.WINDOWS)
class GitIgnoreTest extends AgainstGit {
    @Test
    void takesWhatGitListsAsTrackedOrUntracked() throws Exception {
        folder.write("home/.config/git/ignore", "*.user\n*.mine\n");
        folder.write("r/.gitignore", """
                \uFEFF*.log\r
                !keep.log
                # a.txt
                build/
                !build/back.txt
                /top.txt
                docs/*
                !docs/kept/
                **/gen/*.c
                a/**/z
                cache/**
                trailing.txt\s\s
                space\\\s
                \\#hash
                \\!bang
                [Bb]in/
                Icon[\r]
                *.py[cod]
                [broken
                """);
        folder.write("r/sub/.gitignore", "!*.log\n/here\n*.tmp\n");
        folder.write("r/only/.gitignore", "*\n!*/\n!*.c\n");
        for (String name : """
                a.txt,a.log,keep.log,tracked.log,a.user,a.mine,a.info,build/a.txt,build/back.txt,build/in/tracked.txt,\
                build/in/other.txt,sub/build,top.txt,sub/top.txt,docs/a.md,docs/kept/a.md,docs/gone/a.md,gen/a.c,\
                p/gen/a.c,p/gen/q/a.c,a/z,a/b/c/z,cache/x/y,trailing.txt,space ,#hash,!bang,Bin/a,bin/a,BIN/a,Icon,a.pyc,\
                [broken,sub/a.log,sub/here,sub/in/here,sub/in/a.tmp,a.tmp,only/a.c,only/a.h,only/in/a.c,only/in/a.h\
                """.split(",", -1)) {
            folder.write("r/" + name, "a\n");
        }
        List<String> listed = listed("""
                git init -q r; cd r; printf '*.info\\n!*.mine\\n' >.git/info/exclude
                git add -f tracked.log build/in/tracked.txt; git update-index --index-version 4
                git ls-files -z --cached --others --exclude-standard
                """);
        List<String> expected = listed.stream().map("r/"::concat).toList();

        Outcome whole = git.recsep("count", "r", "--gitignore");

        assertThat(taken(whole)).containsExactlyInAnyOrderElementsOf(expected).contains("r/tracked.log");
        assertThat(whole.err()).isEmpty();

        Outcome parts = git.recsep("count", "--gitignore", "r/build/in", "r/docs/gone", "r/a.log", "r/sub/a.log");

        assertThat(taken(parts)).containsExactly("r/build/in/tracked.txt", "r/sub/a.log");
        assertThat(parts.err().lines())
                .containsExactly(
                        "recsep: r/docs/gone: left out by --gitignore", "recsep: r/a.log: left out by --gitignore");
    }

    @Test
    void eachRepositoryHasItsOwnRulesAndIndex() throws Exception {
        git.shell("""
                git init -q lib; echo '*.o' >lib/.gitignore; git -C lib add .; git -C lib commit -qm one
                git init -q main; cd main; printf '*.log\\nvendor/\\nmodule\\n' >.git/info/exclude
                git commit -qm one --allow-empty; git worktree add -q ../linked
                git submodule -q add -f ../lib module; git init -q nested; git init -q vendor; git init -q ../dotfiles
                touch a.log module/a.log module/a.o nested/a.log vendor/a.c ../linked/a.log ../linked/b.log
                git -C ../linked add -f b.log; cd ../dotfiles; echo '*' >.gitignore; git init -q project; touch project/a
                cd ..; mkdir plain; echo '*.o' >plain/.gitignore; touch plain/a.o
                """);

        Outcome outcome = git.recsep("count", "--gitignore", "main", "linked", "dotfiles/project", "plain");

        assertThat(taken(outcome))
                .containsExactly(
                        "main/.gitmodules",
                        "main/module/.gitignore",
                        "main/module/a.log",
                        "main/nested/a.log",
                        "linked/b.log",
                        "dotfiles/project/a",
                        "plain/.gitignore");
        outcome.assertOneLine(0, "is in no git repository");
    }

    @Test
    void anIndexWithoutAChecksumIsReadAndOneThatCannotBeReadIsReported() throws Exception {
        git.shell("""
                for r in quick split; do
                  git init -q $r; echo '*.log' >$r/.git/info/exclude; touch $r/a.log $r/b.log $r/c; git -C $r add -f a.log
                done
                git -C split update-index --split-index
                """);
        Path index = root.resolve("quick/.git/index");
        byte[] bytes = Files.readAllBytes(index);
        Arrays.fill(bytes, bytes.length - 20, bytes.length, (byte) 0); // as index.skipHash does since git 2.40
        Files.write(index, bytes);

        Outcome outcome = git.recsep("count", "--gitignore", "quick", "split");

        assertThat(taken(outcome)).containsExactly("quick/a.log", "quick/c", "split/c");
        outcome.assertOneLine(0, "split/.git/index", "even if git tracks them");
    }
}
