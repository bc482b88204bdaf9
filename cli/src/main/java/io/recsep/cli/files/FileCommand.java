package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;

import io.recsep.Destination;
import io.recsep.Outcome;
import io.recsep.ReadOptions;
import io.recsep.Text;
import io.recsep.TextException;
import io.recsep.TextFile;
import io.recsep.TextTree;
import io.recsep.Warning;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.StopSignal;
import io.recsep.cli.console.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Base of the commands that process each file named on the command line. A file that fails is reported, and the others
 * are still processed.
 *
 * @param <T> the result for one file
 */
abstract class FileCommand<T> implements Subcommand {
    /** The path that stands for standard input or output. */
    static final Path STANDARD_STREAM = Path.of("-");

    /** After Ctrl-C: enough for an edit to delete its temporary file, and short since a pipe may block for ever. */
    private static final Duration CLEANUP_LIMIT = Duration.ofSeconds(2);

    final Console console;

    @Parameters(paramLabel = "PATH", arity = "1..*", description = "A file, a folder, or - for standard input.")
    List<Path> paths = new ArrayList<>();

    @Option(order = 2, names = "--json", description = "Print a line of JSON for each file.")
    boolean json;

    @Option(
            order = 2,
            names = "--glob",
            paramLabel = "GLOB",
            description = "In folders, only the files that match. Repeatable.")
    private List<String> globs = new ArrayList<>();

    @Option(
            order = 2,
            names = "--max-depth",
            paramLabel = "N",
            description = "In folders, go at most N levels deep; 1 is the folder itself. Default: 0, no limit.")
    private int maxDepth;

    @Mixin
    private ReadFlags readFlags = new ReadFlags();

    /** Whether the command was given just one file, so that a result can be printed without the file's name. */
    boolean singleFile;

    /** Whether the edited text goes to standard output, where progress on the same terminal would garble it. */
    boolean printsText;

    private long files;
    private long failures;

    FileCommand(Console console) {
        this.console = console;
    }

    /** Processes one file, or standard input. Called from several threads at once. */
    abstract T process(Text text, Destination destination) throws IOException;

    /** Prints one file's result. Called on the main thread, in the order of the files. */
    abstract void report(Path path, T result);

    /** Refuses wrong options, before any file is touched. */
    void prepare() {}

    /** Returns where the edits of a PATH go. */
    Destination destination(Path path) {
        return Destination.dryRun();
    }

    /** Returns false to leave out a file that an earlier PATH has covered. Called from several threads at once. */
    boolean isFirstVisit(TextFile file) throws IOException {
        return true;
    }

    /** Prints any summary after the last file. Returns false to fail the command. */
    boolean finish() {
        return true;
    }

    @Override
    public final int execute() throws IOException {
        if (Collections.frequency(paths, STANDARD_STREAM) > 1) {
            throw CommandException.usage("standard input can be read only once");
        }
        singleFile = paths.size() == 1 && (paths.contains(STANDARD_STREAM) || !Files.isDirectory(paths.get(0)));
        prepare();
        ProgressDisplay progress = new ProgressDisplay(console);
        try (StopSignal stop = new StopSignal(CLEANUP_LIMIT)) {
            ReadOptions options = readFlags.options().progress(bytes -> {
                if (stop.isRequested()) {
                    throw new CancellationException();
                } else if (!printsText) {
                    progress.read(bytes);
                }
            });
            List<TextTree> trees =
                    paths.stream().map(path -> tree(path, options)).toList();
            for (int index = 0; index < trees.size(); index++) {
                if (paths.get(index).equals(STANDARD_STREAM)) {
                    visitStandardInput(options);
                } else {
                    visit(trees.get(index), progress);
                }
            }
        } catch (CancellationException e) {
            return CommandException.FAILED;
        } finally {
            console.clearProgress();
        }
        if (files == 0) {
            console.message(globs.isEmpty() ? "no files found" : "no file matches --glob");
        }
        return finish() && failures == 0 ? 0 : CommandException.FAILED;
    }

    final void reportBinary(Path path) {
        console.message(name(path) + ": skipped, since it is binary (--binary-as-text reads it all the same)");
    }

    final void warn(Path path, Warning warning) {
        String remedy = warning.kind() == Warning.Kind.WEAK_CHARSET_GUESS ? " (--charset)" : "";
        console.message(name(path) + ": " + warning.message() + remedy);
    }

    /** Starts a file's JSON object. */
    static Map<String, Object> jsonObject(Path path) {
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("path", path);
        return object;
    }

    static String name(Path path) {
        return path.equals(STANDARD_STREAM) ? "standard input" : path.toString();
    }

    private TextTree tree(Path path, ReadOptions options) {
        TextTree matching = checked("--glob", () -> TextTree.of(path, options).globs(globs.toArray(String[]::new)));
        return checked("--max-depth", () -> matching.maxDepth(maxDepth)).writingTo(destination(path));
    }

    private void visitStandardInput(ReadOptions options) throws IOException {
        files++;
        try {
            Text input = Text.of(console.in(), name(STANDARD_STREAM), options);
            report(STANDARD_STREAM, process(input, destination(STANDARD_STREAM)));
        } catch (TextException e) {
            reportFailure(STANDARD_STREAM, e);
        }
    }

    private void visit(TextTree tree, ProgressDisplay progress) throws IOException {
        tree.visit(
                file -> isFirstVisit(file)
                        ? Optional.of(process(file, tree.destinationOf(file.path())))
                        : Optional.<T>empty(),
                outcome -> {
                    reportOutcome(outcome);
                    progress.fileDone();
                });
    }

    private void reportOutcome(Outcome<Optional<T>> outcome) {
        files++;
        try {
            outcome.get().ifPresent(result -> report(outcome.path(), result));
        } catch (TextException e) {
            reportFailure(outcome.path(), e);
        }
    }

    private void reportFailure(Path path, TextException failure) {
        failures++;
        console.message(name(path) + ": " + failure.reason());
        if (json) {
            Map<String, Object> object = jsonObject(path);
            object.put("error", failure.reason());
            console.json(object);
        }
    }
}
