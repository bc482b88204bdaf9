package io.recsep.cli.console;

import static io.recsep.cli.console.CommandException.usage;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;

/** Expands the {@code ~} that a shell leaves alone, as in {@code --output=~/out} or {@code --backup '~/old/*'}. */
public final class HomeFolder {
    private HomeFolder() {}

    public static String expand(String option, String path) {
        if (path.equals("~") || path.startsWith("~/") || path.startsWith("~" + File.separator)) {
            String home = System.getenv("HOME");
            return (home == null || home.isEmpty() ? System.getProperty("user.home") : home) + path.substring(1);
        } else if (path.matches("~[a-z_][\\w.-]*/.*")
                && !Files.exists(Path.of(path).getName(0))) {
            throw usage("%s: only a shell knows the home folder in %s; give its full path, or write ./%2$s"
                    .formatted(option, path));
        }
        return path;
    }
}
