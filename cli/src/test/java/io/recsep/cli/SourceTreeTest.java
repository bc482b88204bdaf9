package io.recsep.cli;

import static java.util.stream.Collectors.toCollection;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What lets a newcomer find their way, checked on the source text of all modules. */
class SourceTreeTest {
    private static final List<String> MODULES = List.of("core", "smt", "connector", "cli", "e2e", "bench");

    @Test
    void noTwoTypesShareAName() throws IOException {
        List<String> names = new ArrayList<>(
                find("(?m)^ *(?:[a-z-]+ )*(?:class|record|enum|interface) ([A-Z]\\w*)", sources("main")));
        // Released: SetEnding and ReplaceText each have a $Key and a $Value, and Edit.Splice is beside smt.Splice.
        List.of("Key", "Value", "Splice").forEach(names::remove);

        assertThat(names).contains("LineScanner", "OnGap").doesNotHaveDuplicates();
    }

    @Test
    void eachPackageSaysWhatItMayUseAndWhereToStart() throws IOException {
        assertThat(sources("main").stream().map(Path::getParent).distinct())
                .isNotEmpty()
                .allSatisfy(folder -> assertThat(
                                read(folder.resolve("package-info.java")).replaceAll("\\s*\n \\* ", " "))
                        .as(folder.toString())
                        .containsPattern("(?i)\\b(may use|uses)\\b")
                        .containsPattern("(?i)\\bstart\\b.*\\{@link"));
    }

    /** An invariant is a list item such as {@code <li>C1. ...}, and a test cites it at the start of a comment. */
    @Test
    void eachInvariantIsStatedOnceAndCitedByATest() throws IOException {
        List<String> stated = find("<li>([A-Z][0-9]{1,2})\\. ", sources("main"));
        TreeSet<String> cited =
                find("(?:/\\*\\*|//)[\\s*]*((?:[A-Z][0-9]{1,2}(?:, | and )?)+)[.:]", sources("test")).stream()
                        .flatMap(Pattern.compile(", | and ")::splitAsStream)
                        .collect(toCollection(TreeSet::new));

        assertThat(stated).isNotEmpty().doesNotHaveDuplicates().containsExactlyInAnyOrderElementsOf(cited);
    }

    /** A name in backticks that looks like a class's, such as {@code FileSink} or {@code FileSink.put}. */
    @Test
    void theArchitecturePageNamesOnlyTypesThatExist() throws IOException {
        List<Path> all = new ArrayList<>(sources("main"));
        all.addAll(sources("test"));

        assertThat(find("`([A-Z][a-z]\\w+)[`.]", List.of(Path.of("../docs/architecture.md"))))
                .isNotEmpty()
                .isSubsetOf(find("(?:class|record|enum|interface) ([A-Z]\\w*)", all));
    }

    private static List<Path> sources(String kind) throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : MODULES) {
            Path root = Path.of("..", module, "src", kind, "java");
            if (Files.isDirectory(root)) {
                try (Stream<Path> files = Files.walk(root)) {
                    files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
                }
            }
        }
        return sources;
    }

    /** The first group of every match. */
    private static List<String> find(String regex, List<Path> files) {
        Pattern pattern = Pattern.compile(regex);
        return files.stream()
                .flatMap(file -> pattern.matcher(read(file)).results())
                .map(match -> match.group(1))
                .toList();
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
