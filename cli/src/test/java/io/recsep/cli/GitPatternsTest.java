package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The patterns that JGit reads otherwise than git. Each has a folder, with the same files and both kinds of rules. */
@DisabledOnOs(OS.WINDOWS)
class GitPatternsTest extends AgainstGit {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void rowsOfStarsAndBytesBeyondAsciiMatchAsInGit(boolean ignoresCase) throws Exception {
        makeFolders("""
                *** a** **b a***b ***/b a/*** a/***/b d/**b ?**/b [*][*] \\** a//b \
                ? ?? ??? é É [é] [é][é] a[!a] [à-ü]* [[:alpha:]]* [[:upper:]]* *é/b""".split(" ", -1));
        git.shell("git -C r config core.ignoreCase " + ignoresCase);

        assertThat(notIgnored()).containsExactlyInAnyOrderElementsOf(notIgnoredByGit());
        assertThat(givenCrlf()).containsExactlyInAnyOrderElementsOf(givenCrlfByGit());
    }

    /** The manual lists these. */
    @Test
    void whatStillDiffers() throws Exception {
        makeFolders("/a**", "a**/b", "[b&&c]", "[b-a]", "**\\/b", "\"b \"");

        assertThat(givenCrlf())
                .containsExactlyInAnyOrder(
                        "r/0/ab",
                        "r/0/aé",
                        "r/1/a/b",
                        "r/1/aaé/b",
                        "r/4/a/b",
                        "r/4/aaé/b",
                        "r/5/b",
                        "r/5/a/b",
                        "r/5/a/a/b",
                        "r/5/d/a/b",
                        "r/5/aaé/b");
        assertThat(givenCrlfByGit()).contains("r/2/b", "r/3/b", "r/4/a/a/b").doesNotContain("r/5/b");
    }

    private void makeFolders(String... patterns) throws Exception {
        for (int index = 0; index < patterns.length; index++) {
            folder.write("r/" + index + "/.gitignore", patterns[index] + "\n");
            folder.write("r/" + index + "/.gitattributes", patterns[index] + " eol=crlf\n");
        }
        // The shell makes the names, since this process may not have a locale for them.
        folder.write("make.sh", """
                git init -q r
                for top in r/*; do (
                  cd $top; mkdir -p a/a d/a aaé
                  for name in b ab aé é 日 '**' a/b a/a/b a/É d/ab d/a/b d/B aaé/b; do echo >"$name"; done
                ) done
                """);
        git.shell(". ./make.sh");
    }

    private List<String> notIgnored() throws Exception {
        return taken(git.recsep("count", "r", "--gitignore"));
    }

    private List<String> notIgnoredByGit() throws Exception {
        return inRepository(listed("git -C r ls-files -z --others --exclude-standard"));
    }

    private List<String> givenCrlf() throws Exception {
        return git.recsep("convert", "r", "--gitattributes", "--dry-run")
                .assertDone()
                .out()
                .lines()
                .map(line -> line.substring(0, line.indexOf(": ")))
                .toList();
    }

    private List<String> givenCrlfByGit() throws Exception {
        return inRepository(listed("""
                cd r; git ls-files -z --others | git check-attr --stdin -z eol |
                  tr '\\0' '\\n' | paste - - - | grep 'crlf$' | cut -f1 | tr '\\n' '\\0'
                """));
    }

    private static List<String> inRepository(List<String> names) {
        return names.stream().map("r/"::concat).toList();
    }
}
