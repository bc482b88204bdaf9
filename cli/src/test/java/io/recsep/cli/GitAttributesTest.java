package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** {@code convert --gitattributes} against what real git gives when it adds the same files and checks them out. */
@DisabledOnOs(OS.WINDOWS)
class GitAttributesTest extends AgainstGit {
    private static final List<String> CONTENTS = List.of(
            "a\nb\n",
            "a\r\nb",
            "a\r\nb\nc\r\n",
            "a\rb\r\nc\n",
            "a\r\r\nb\n",
            "a\r\nb\n\032",
            "bell\007 one\r\ntwo\n",
            "");

    private static final List<String> ATTRIBUTES = List.of(
            "",
            "text",
            "-text",
            "text=auto",
            "binary",
            "eol=lf",
            "eol=crlf",
            "text=auto eol=lf",
            "text=auto eol=crlf",
            "-text eol=crlf",
            "crlf",
            "-crlf",
            "crlf=input",
            "text -crlf",
            "text=other",
            "text eol=CRLF",
            "binary text",
            "text binary",
            "dos",
            "dos -text",
            "-dos",
            "dos !eol",
            "batch");

    @Test
    void everyAttributeUnderEverySetting() throws Exception {
        List<String> settings =
                List.of("", "autocrlf = true", "autocrlf = input\n eol = crlf", "eol = crlf", "autocrlf");
        List<String> repositories = new ArrayList<>();
        for (String setting : settings) {
            String name = "r" + repositories.size();
            repositories.add(name);
            StringBuilder rules = new StringBuilder("[attr]dos text eol=crlf\n[attr]batch dos\n.gitattributes -text\n");
            for (int rule = 0; rule < ATTRIBUTES.size(); rule++) {
                rules.append("*.%d %s\n".formatted(rule, ATTRIBUTES.get(rule)));
                for (int content = 0; content < CONTENTS.size(); content++) {
                    folder.write("%s/%d.%d".formatted(name, content, rule), CONTENTS.get(content));
                }
            }
            folder.write(name + "/.gitattributes", rules.toString());
            git.shell("git init -q %1$s; printf '[core]\\n%2$s\\n' >>%1$s/.git/config".formatted(name, setting));
        }

        assertSameAsGit(repositories);
    }

    @Test
    void patternsAndTheOrderOfFiles() throws Exception {
        folder.write("home/.gitconfig", "[core]\n eol = lf\n[includeIf \"gitdir:r/\"]\n path = more\n");
        folder.write("home/more", "[include]\n path = ~/last\n[core]\n attributesFile = ~/attributes\n");
        folder.write("home/last", "[core]\n eol = crlf\n attributesFile = ~/overruled\n");
        folder.write("home/attributes", "*.user text\n*.txt -text\n[attr]dos eol=crlf\n");
        folder.write("r/.gitattributes", """
                \uFEFF*.txt text eol=lf\r
                # *.user -text
                  /top.md\tdos\r
                docs dos
                lib/ dos
                docs/*.md dos
                deep/** dos
                **/x/*.md dos
                a/**/z.md dos
                "with space.md" dos
                "caf\\303\\251.md" dos
                other[[:space:]]space.md dos
                [a-c]?.md dos
                [!a-y].cfg dos
                \\#hash.md dos
                !neg.md dos
                *.{bat,cmd} dos
                *.UP dos
                [broken dos
                neg.md dos # git takes this for attributes
                """);
        folder.write(
                "r/sub/.gitattributes",
                "*.txt eol=crlf\n/here.md dos\nplain.txt !text !eol\n[attr]no eol=lf\n*.no no\n");
        for (String name : """
                a.txt,a.user,top.md,sub/top.md,docs/a.md,docs/more/a.md,docs/a.c,lib/a.c,deep/a/b.c,x/a.md,p/q/x/a.md,\
                a/z.md,a/b/c/z.md,with space.md,other space.md,b1.md,d1.md,z.cfg,b.cfg,#hash.md,!neg.md,neg.md,a.bat,\
                a.up,[broken,sub/a.txt,sub/in/a.txt,sub/here.md,sub/in/here.md,sub/plain.txt,sub/a.no,sub/info.txt\
                """.split(",", -1)) {
            folder.write("r/" + name, "a\r\nb\n");
        }
        git.shell("""
                git init -q r; echo 'info.txt -text' >r/.git/info/attributes
                printf 'a\\r\\nb\\n' >"r/$(printf 'caf\\303\\251.md')"
                cp -R r any-case; git -C any-case config core.ignoreCase true
                """);

        assertSameAsGit(List.of("r", "any-case"));
    }

    @Test
    void utf16IsTextOnlyWithAWorkingTreeEncoding() throws Exception {
        folder.write("r/.gitattributes", """
                *.ps1 text=auto working-tree-encoding=UTF-16LE-BOM eol=crlf
                *.rc text working-tree-encoding=UTF-16LE eol=lf
                *.auto text=auto eol=crlf
                *.forced text eol=lf
                """);
        for (String name : List.of("a.ps1", "a.auto", "a.forced")) {
            folder.write("r/" + name, "\uFEFFé\r\nb\n".getBytes(UTF_16LE));
        }
        folder.write("r/a.rc", "日本\r\n語\n".getBytes(UTF_16LE));
        git.shell("git init -q r");

        assertSameAsGit(List.of("r"));
    }

    @Test
    void eachPathFindsItsOwnRepositoryAndNothingElseIsWritten() throws Exception {
        git.shell("""
                git init -q lib; echo '*.c eol=lf' >lib/.gitattributes; git -C lib add .; git -C lib commit -qm one
                git init -q main; cd main; echo '*.txt eol=crlf' >.gitattributes; echo '*.md text' >.git/info/attributes
                git config core.eol crlf; git add .; git commit -qm one
                git worktree add -q ../linked; git submodule -q add ../lib module; git init -q nested; cd ..
                mkdir main/sub main/other plain plain/sub; echo '*.txt eol=lf' >plain/.gitattributes
                for f in main/sub/a.txt main/other/a.txt main/other/b.txt main/module/a.txt main/module/a.c \\
                    main/nested/a.txt main/.git/a.txt linked/a.txt linked/a.md plain/sub/a.txt; do
                  printf 'a\\r\\nb\\n' >$f
                done
                """);
        Map<String, String> expected = files(root);
        for (String name : List.of("main/sub/a.txt", "main/other/a.txt", "linked/a.txt", "linked/a.md")) {
            expected.put(name, "a\r\nb\r\n");
        }
        expected.putAll(Map.of("main/module/a.c", "a\nb\n", "plain/sub/a.txt", "a\nb\n"));

        Outcome outcome = git.recsep(
                "convert",
                "--gitattributes",
                "-q",
                "main/sub",
                "main/other/a.txt",
                "main/module",
                "main/nested",
                "main/.git/a.txt",
                "linked",
                "plain/sub");

        outcome.assertOneLine(0, "is in no git repository");
        assertThat(files(root)).isEqualTo(expected);
    }

    @Test
    void otherEditsLeaveOutWhatIsNotText() throws Exception {
        folder.write("r/.gitattributes", "* text eol=crlf\n.gitattributes -text\n*.dat binary\n");
        folder.write("r/a.txt", "one line");
        folder.write("r/a.dat", "one line");

        git.recsep("convert", "r", "--gitattributes", "--final-ending", "add").assertDone();

        assertThat(files(root)).containsEntry("r/a.txt", "one line\r\n").containsEntry("r/a.dat", "one line");
    }

    @Test
    void optionsThatWouldAlsoSetTheEndingAreRefused() {
        for (String option : List.of("--to=lf", "--editorconfig", "--recsep=cr", "-")) {
            Outcome.of("convert", root, "--gitattributes", option).assertOneLine(2, "--gitattributes");
        }
    }

    private void assertSameAsGit(List<String> repositories) throws Exception {
        Map<String, String> before = files(root.resolve(repositories.get(0)));
        git.shell("for r in " + String.join(" ", repositories) + "; do git -C $r -c core.safecrlf=false add -A;"
                + " git -C $r checkout-index -a --prefix=\"$PWD/by-git/$r/\"; done");
        List<String> command = new ArrayList<>(List.of("convert", "--gitattributes", "--binary-as-text"));
        command.addAll(repositories);

        git.recsep(command.toArray()).assertDone();

        for (String repository : repositories) {
            Map<String, String> found = files(root.resolve(repository));
            found.keySet().removeIf(name -> name.startsWith(".git/"));
            assertThat(found)
                    .as(repository)
                    .containsExactlyInAnyOrderEntriesOf(files(root.resolve("by-git/" + repository)));
        }
        assertThat(before.entrySet()
                        .containsAll(files(root.resolve("by-git/" + repositories.get(0)))
                                .entrySet()))
                .as("git changes nothing")
                .isFalse();
    }

    /** Without the files that hold a process's output. */
    private static Map<String, String> files(Path top) throws IOException {
        Map<String, String> files = new Folder(top).contents();
        files.keySet().removeIf(name -> name.matches("\\.(out|err)[0-9]+"));
        return files;
    }
}
