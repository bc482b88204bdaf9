package io.recsep.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Runs real git in a test's folder, where it sees nothing of the user's or the system's configuration. */
record GitCheckouts(Path root) {
    static Map<String, String> isolatedEnvironment(Path root) {
        Path home = root.resolve("home");
        return Map.of(
                "HOME",
                home.toString(),
                "XDG_CONFIG_HOME",
                home.resolve(".config").toString(),
                "GIT_CONFIG_GLOBAL",
                home.resolve(".gitconfig").toString(),
                "GIT_CONFIG_NOSYSTEM",
                "1",
                "GIT_ATTR_NOSYSTEM",
                "1",
                "LC_ALL",
                "C.UTF-8");
    }

    /** Runs a script that must succeed, and returns its output. */
    String shell(String script) throws Exception {
        Files.createDirectories(root.resolve("home"));
        // A hook that runs these tests has variables that point git at the developer's repository.
        String prelude = """
                set -e
                unset $(git rev-parse --local-env-vars)
                git() { command git -c user.name=t -c user.email=t@example.com -c protocol.file.allow=always "$@"; }
                """;
        return Launch.run(root, isolatedEnvironment(root), "sh", "-c", prelude + script)
                .assertDone()
                .out();
    }

    Outcome recsep(Object... arguments) throws Exception {
        return new OwnProcess(root, isolatedEnvironment(root)).run(arguments);
    }
}
