package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The script at the root of a checkout, with a stand-in for Maven that counts its builds. */
@DisabledOnOs(OS.WINDOWS)
class CheckoutLauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo "$*" >>builds
            echo chatter
            cat >/dev/null
            sleep 1
            [ ! -e broken ] || exit 1
            mkdir -p cli/target/dist/recsep/bin && cd cli/target/dist/recsep/bin
            printf '#!/bin/sh\\nprintf "[%%s]" "$@"; cat\\n' >recsep && chmod +x recsep
            """;

    @TempDir
    Path folder;

    private Path checkout;
    private Path launcher;
    private Path source;
    private Map<String, String> environment;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = Files.createDirectory(folder.resolve("my checkout"));
        launcher = script(checkout.resolve("recsep"), Files.readString(Path.of("../recsep")));
        source = Files.createDirectories(checkout.resolve("core/src/main")).resolve("A.java");
        Files.writeString(source, "one");
        Path tools = Files.createDirectory(folder.resolve("tools"));
        script(tools.resolve("mvn"), MAVEN);
        environment = Map.of("PATH", tools + ":" + System.getenv("PATH"));
    }

    @Test
    void buildsOnFirstUseThroughALinkAndLeavesThePipesToTheCommand() throws Exception {
        Files.createSymbolicLink(folder.resolve("link"), folder.relativize(launcher));

        Outcome first = Launch.run(folder, environment, "sh", "-c", "printf piped | ./link 'a b' '*' ''");

        assertThat(first.assertDone().out()).isEqualTo("[a b][*][]piped");
        assertThat(first.err()).contains("building").doesNotContain("chatter");
        assertThat(checkout.resolve("builds")).content().contains("-Dquick -DskipTests", "-pl cli -am");
    }

    @Test
    void buildsAgainOnlyWhenASourceChangesEvenIfItsTimeIsInTheFuture() throws Exception {
        Files.setLastModifiedTime(source, FileTime.from(Instant.parse("2100-01-01T00:00:00Z")));
        launch().assertDone();

        assertThat(launch().assertDone().err()).isEmpty();
        assertBuilds(1);

        Files.writeString(source, "two");
        launch().assertDone();
        assertBuilds(2);
    }

    @Test
    void twoFirstUsesShareOneBuild() throws Exception {
        try (Launch one = Launch.start(folder, environment, launcher, "one");
                Launch two = Launch.start(folder, environment, launcher, "two")) {
            assertThat(one.await().assertDone().out()).isEqualTo("[one]");
            assertThat(two.await().assertDone().out()).isEqualTo("[two]");
        }
        assertBuilds(1);
    }

    @Test
    void takesOverTheLockOfAKilledBuild() throws Exception {
        Files.createDirectories(checkout.resolve("cli/target"));
        Launch.run(checkout, environment, "sh", "-c", "echo $$ >cli/target/launcher.lock");

        launch().assertDone();

        assertThat(checkout.resolve("cli/target/launcher.lock")).doesNotExist();
    }

    @Test
    void aFailedBuildIsShownAndTriedAgain() throws Exception {
        Path broken = Files.createFile(checkout.resolve("broken"));

        Outcome failed = launch().assertStatus(1);
        assertThat(failed.out()).isEmpty();
        assertThat(failed.err()).contains("chatter", "the build failed");

        Files.delete(broken);
        launch().assertDone();
    }

    private Outcome launch() throws Exception {
        return Launch.run(folder, environment, launcher, "--version");
    }

    private void assertBuilds(int count) {
        assertThat(checkout.resolve("builds")).content().hasLineCount(count);
    }

    private static Path script(Path file, String text) throws IOException {
        Files.writeString(file, text);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
