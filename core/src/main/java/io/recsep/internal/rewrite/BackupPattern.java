package io.recsep.internal.rewrite;

import io.recsep.internal.io.FileNames;
import io.recsep.internal.util.Printable;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Names a file's backup by a suffix, or by a pattern in which {@code *} is the file's name. It builds the name in the
 * file's URI, which keeps bytes that a string would lose in the POSIX locale.
 */
public final class BackupPattern {
    private final String pattern;
    private final Pattern backupPaths;

    public BackupPattern(String suffixOrPattern) {
        pattern =
                (suffixOrPattern.contains("*") ? suffixOrPattern : "*" + suffixOrPattern).replaceFirst("^(\\./)+", "");
        if (pattern.equals("*") || pattern.startsWith("*/") || pattern.endsWith("/") || pattern.contains("\0")) {
            throw new IllegalArgumentException(
                    Printable.quoted(suffixOrPattern)
                            + " names no backup; give a suffix such as .bak, or a pattern such as old/* in which * is the name");
        }
        backupPaths = Pattern.compile(
                Arrays.stream(pattern.replaceFirst("^(\\.\\./|/)+", "").split("\\*", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("[^/]+", "(?s)(.*/)?", "")));
    }

    /** Returns the file's backup. A relative pattern starts from the file's own folder. */
    Path of(Path file) {
        if (!file.getFileSystem().equals(FileSystems.getDefault())) {
            return file.resolveSibling(pattern.replace("*", String.valueOf(file.getFileName())));
        }
        String uri = file.toUri().toASCIIString();
        int nameStart = uri.lastIndexOf('/') + 1;
        String backup = Arrays.stream(pattern.split("\\*", -1))
                .map(FileNames::escapeForUri)
                .collect(Collectors.joining(uri.substring(nameStart)));
        return Path.of(URI.create((pattern.startsWith("/") ? "file://" : uri.substring(0, nameStart)) + backup))
                .normalize();
    }

    /** Tells whether a path, relative and with slashes, could be a backup by this pattern. */
    public boolean matches(String path) {
        return !pattern.matches("(\\.\\./)+\\*") && backupPaths.matcher(path).matches();
    }
}
