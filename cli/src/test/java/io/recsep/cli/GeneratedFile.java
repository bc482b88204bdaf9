package io.recsep.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A committed file that a test makes from the code. These tests are in this module because it sees all the others.
 *
 * @param name its path in the project
 */
record GeneratedFile(String name, Class<?> test) {
    String command() {
        return "mvn -Dquick -pl cli -am test -Dtest=" + test.getSimpleName() + " -Drewrite";
    }

    /** Fails unless the file has this text, or writes it under {@code -Drewrite}. */
    void check(String current, String advice) throws IOException {
        Path path = Path.of("..", name);
        if (Boolean.getBoolean("rewrite")) {
            Files.writeString(path, current);
        }
        String committed = Files.exists(path) ? Files.readString(path) : "";
        if (!committed.equals(current)) {
            throw new AssertionError("%s is stale.%n%s%s%s Rewrite it with:%n  %s"
                    .formatted(
                            name,
                            linesOnlyIn("- ", committed, current),
                            linesOnlyIn("+ ", current, committed),
                            advice,
                            command()));
        }
    }

    private static String linesOnlyIn(String mark, String text, String other) {
        List<String> others = other.lines().toList();
        return text.lines()
                .filter(line -> !others.contains(line))
                .map(line -> mark + line + "\n")
                .collect(Collectors.joining());
    }
}
