package io.recsep.cli.run;

import static io.recsep.cli.console.Amounts.count;

import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.FileNames;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** One walk of IN, for what the source does not count: the bytes that it will read, and what it leaves out. */
final class InputSurvey extends SimpleFileVisitor<Path> {
    private static final int MAX_EXAMPLES = 3;

    private final SourceSettings source;
    private final TreeSet<String> examples = new TreeSet<>();
    private long selectedBytes;
    private long filesLeftOut;
    private long foldersLeftOut;

    private InputSurvey(SourceSettings source) {
        this.source = source;
    }

    /** The settings must be valid. */
    static InputSurvey of(RunSettings settings) {
        InputSurvey survey = new InputSurvey(SourceSettings.of(settings.of(ConnectorRole.SOURCE)));
        RunFolders folders = settings.folders();
        try {
            if (folders.onlyFile() != null) {
                survey.selectedBytes = Files.size(folders.in().resolve(folders.onlyFile()));
            } else {
                long depth = survey.source.maxDepth;
                Files.walkFileTree(
                        survey.source.inputPath,
                        survey.source.followsLinks ? Set.of(FileVisitOption.FOLLOW_LINKS) : Set.of(),
                        (int) (depth == 0 ? Integer.MAX_VALUE : Math.min(depth, Integer.MAX_VALUE)),
                        survey);
            }
        } catch (IOException e) {
            // The source reports what cannot be read.
        }
        return survey;
    }

    long selectedBytes() {
        return selectedBytes;
    }

    /** Such as {@code 2 files and 1 folder (.env, .git/, a.tmp)}. */
    Optional<String> leftOut() {
        List<String> counts = new ArrayList<>();
        if (filesLeftOut > 0) {
            counts.add(count(filesLeftOut, "file"));
        }
        if (foldersLeftOut > 0) {
            counts.add(count(foldersLeftOut, "folder"));
        }
        String more = filesLeftOut + foldersLeftOut > examples.size() ? ", ..." : "";
        return counts.isEmpty()
                ? Optional.empty()
                : Optional.of(String.join(" and ", counts) + " (" + String.join(", ", examples) + more + ")");
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
        if (folder.equals(source.inputPath)) {
            return FileVisitResult.CONTINUE;
        } else if (isRecsepsOwn(folder)) {
            return FileVisitResult.SKIP_SUBTREE;
        } else if (source.selection.excludes(name(folder))) {
            foldersLeftOut++;
            remember(name(folder) + "/");
            return FileVisitResult.SKIP_SUBTREE;
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        String name = name(file);
        if (source.selects(name)) {
            selectedBytes += attributes.isRegularFile() ? attributes.size() : 0;
        } else if (!attributes.isDirectory()
                && source.readySuffix.filter(name::endsWith).isEmpty()) {
            filesLeftOut++;
            remember(name);
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) {
        return FileVisitResult.CONTINUE;
    }

    private boolean isRecsepsOwn(Path folder) {
        return folder.endsWith(WorkFolder.DEFAULT_NAME)
                || Files.exists(folder.resolve(WorkFolder.DEFAULT_NAME))
                || source.finishedPath.equals(Optional.of(folder))
                || source.errorPath.equals(Optional.of(folder));
    }

    private String name(Path path) {
        Path parent = source.inputPath.relativize(path).getParent();
        return (parent == null ? "" : parent.toString().replace(File.separatorChar, '/') + "/") + FileNames.name(path);
    }

    private void remember(String name) {
        examples.add(name);
        if (examples.size() > MAX_EXAMPLES) {
            examples.pollLast();
        }
    }
}
