package io.recsep.cli.preview;

import static io.recsep.cli.console.CommandException.usage;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns an argument into a path. Java puts U+FFFD in place of an argument's bytes that it cannot decode, so such a name
 * is looked up in its folder's listing, which keeps the bytes.
 */
final class TypedPaths {
    private TypedPaths() {}

    static Path parse(String argument) {
        if (argument.isEmpty()) {
            throw usage("the path is empty");
        }
        try {
            Path typed = Path.of(argument);
            Path found = typed.getRoot() == null ? Path.of("") : typed.getRoot();
            for (Path name : typed) {
                found = name.toString().contains("\uFFFD") ? lookUp(found, name) : found.resolve(name);
            }
            return found;
        } catch (InvalidPathException e) {
            throw usage(Printable.quoted(argument) + " is not a path: " + e.getReason());
        }
    }

    private static Path lookUp(Path folder, Path name) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> matches = entries.filter(
                            entry -> String.valueOf(entry.getFileName()).equals(name.toString()))
                    .toList();
            if (matches.size() > 1) {
                throw usage(Printable.quoted(folder.resolve(name)) + " could be one of " + matches.size()
                        + " files, whose names differ only in bytes that this locale cannot read; name their folder");
            }
            return matches.isEmpty() ? folder.resolve(name) : matches.get(0);
        } catch (IOException | UncheckedIOException e) {
            return folder.resolve(name); // opening it reports the cause
        }
    }
}
