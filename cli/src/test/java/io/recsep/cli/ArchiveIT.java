package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The command's archive, unpacked outside the checkout. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    @TempDir
    static Path root;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        Path tools = Files.createDirectory(root.resolve("my [tools]"));
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(Path.of("target"), "recsep-*.tar.gz")) {
            Launch.run(tools, Map.of(), "tar", "xzf", archives.iterator().next().toAbsolutePath())
                    .assertDone();
        }
        home = tools.resolve("recsep");
        Files.createSymbolicLink(root.resolve("recsep"), root.relativize(home.resolve("bin/recsep")));

        Outcome first = shell(Map.of(), "printf 'a\\r\\n' | ./recsep convert - --to lf");

        assertThat(first.assertDone().out()).isEqualTo("a\n");
        assertThat(first.err()).isEmpty();
    }

    @Test
    void theFileCommandsComeFromSharedClassesAndLoadNoneOfKafkas() throws Exception {
        new Folder(root).write("f", "a\r\nb\r\n");

        shell(Map.of("RECSEP_OPTS", "-Xlog:class+load:file=classes-%p.log"), """
                set -e
                for command in 'detect f' 'count f' 'convert f --editorconfig' 'splice f --line 0 --insert x' \\
                    'replace f --find x --with y' 'delete f --lines 1' 'status .' completion --help 'help preview'; do
                  ./recsep $command
                done
                cat classes-*.log >classes
                """)
                .assertDone();

        List<String> classes = Files.readAllLines(root.resolve("classes"));
        assertThat(classes).noneMatch(line -> line.matches(".*] (org\\.apache|org\\.eclipse|kafka|scala)\\..*"));
        // Java 17 shares no jar whose path has a space, so check a JDK class that its default archive lacks.
        assertThat(classes).anyMatch(line -> line.endsWith(".CompletableFuture source: shared objects file"));
    }

    @Test
    void namesAndArgumentsSurviveThePosixLocaleAndOneThatIsNotInstalled() throws Exception {
        for (String locale : List.of("POSIX", "xx_XX.UTF-8")) {
            Outcome outcome = shell(Map.of(), "export LC_ALL=" + locale + "\n" + """
                    e=$(printf '\\303\\251')
                    echo "caf$e" >"$e.txt"
                    ./recsep replace "$e.txt" --find "$e" --with "$e$e" && cat "$e.txt"
                    rm "$e.txt"
                    """);

            assertThat(outcome.out()).isEqualTo("é.txt: 1 replacement made\ncaféé\n");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void boundedConvertStaysUnder150MegabytesResident() throws Exception {
        Process convert = new ProcessBuilder(root.resolve("recsep").toString(), "convert", "-", "--to", "lf")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        byte[] megabyte = ("x".repeat(98) + "\r\n").repeat(10_000).getBytes(UTF_8);
        String status;
        try (OutputStream pipe = convert.getOutputStream()) {
            for (int count = 0; count < 400; count++) {
                pipe.write(megabyte);
            }
            status = String.join("\n", Files.readAllLines(Path.of("/proc/" + convert.pid() + "/status")));
        }

        assertThat(convert.waitFor()).isZero();
        assertThat(Long.parseLong(status.replaceFirst("(?s).*VmHWM:\\s*(\\d+) kB.*", "$1")))
                .isBetween(10_000L, 150_000L);
    }

    @Test
    void aJavaHomeWithoutJavaIsNamed() throws Exception {
        shell(Map.of("JAVA_HOME", root.toString()), "./recsep --version").assertOneLine(1, "JAVA_HOME");
    }

    @Test
    void everyLibraryHasItsLicenceListed() throws Exception {
        List<String> listed = Pattern.compile("`([\\w.-]+)`")
                .matcher(Files.readString(home.resolve("licenses/README.md")))
                .results()
                .map(name -> name.group(1))
                .toList();

        try (Stream<Path> files = Files.walk(home.resolve("lib"))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".jar")))
                    .isNotEmpty()
                    .allMatch(
                            jar -> jar.startsWith("recsep-") || listed.stream().anyMatch(jar::startsWith));
        }
    }

    private static Outcome shell(Map<String, String> environment, String script) throws Exception {
        return Launch.run(root, environment, "sh", "-c", script);
    }
}
