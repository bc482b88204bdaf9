package io.recsep.cli.files;

import static java.util.Objects.requireNonNull;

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
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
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

    @Parameters(
            paramLabel = "PATH",
            arity = "0..*",
            converter = AnyPath.class,
            description = "A file, a folder, or - for standard input.")
    private List<Path> named = new ArrayList<>();

    @Option(order = 2, names = "--json", description = "Print a line of JSON for each file.")
    boolean json;

    @Mixin
    private SelectionFlags selectionFlags = new SelectionFlags();

    @Mixin
    private ReadFlags readFlags = new ReadFlags();

    /** The PATHs, and after them the files from {@code --files-from}. */
    List<Path> paths = List.of();

    /** Whether the command was given just one file, so that a result can be printed without the file's name. */
    boolean singleFile;

    /** Whether the edited text goes to standard output, where progress on the same terminal would garble it. */
    boolean printsText;

    private @Nullable Selection selection;
    private ReadOptions options = ReadOptions.defaults();
    private long files;
    private long failures;

    /** Refuses nothing: of an optional argument that is refused, picocli says only that it is unmatched. */
    static final class AnyPath implements ITypeConverter<Path> {
        @Override
        public Path convert(String text) {
            return Path.of(text);
        }
    }

    FileCommand(Console console) {
        this.console = console;
    }

    /** Processes one file, or standard input. Called from several threads at once. */
    abstract T process(Text text, Destination destination) throws IOException;

    /** Prints one file's result. Called on the main thread, in the order of the files. */
    abstract void report(Path path, T result);

    /** Refuses wrong options, before any file is touched. */
    void prepare() {}

    /** Returns the options to read with, given those that the command line sets. */
    ReadOptions adjust(ReadOptions given) {
        return given;
    }

    /** Returns where the edits of a PATH go. */
    Destination destination(Path path) {
        return Destination.dryRun();
    }

    /** Tells whether a listed file may be a backup or a copy from an earlier run, which a walk would skip too. */
    boolean couldHaveWritten(Path path) {
        return false;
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
        if (named.contains(Path.of(""))) { // as from an unset shell variable; Java would take the working folder
            throw CommandException.usage("PATH: the path is empty");
        }
        ReadOptions given = readFlags.options();
        selection = new Selection(selectionFlags, named, console);
        paths = selection.paths();
        singleFile = !selection.hasList()
                && paths.size() == 1
                && (paths.contains(STANDARD_STREAM) || !Files.isDirectory(paths.get(0)));
        prepare();
        selection.leaveOutListed(this::couldHaveWritten);
        try (StopSignal stop = new StopSignal(CLEANUP_LIMIT)) {
            ProgressDisplay progress = new ProgressDisplay(console, paths, stop, printsText);
            options = adjust(given).progress(progress);
            for (int index = 0; index < paths.size(); index++) {
                Path path = paths.get(index);
                if (path.equals(STANDARD_STREAM)) {
                    visitStandardInput();
                } else if (isTaken(path, index < named.size())) {
                    visit(selection.tree(path, options).writingTo(destination(path)), progress);
                }
            }
        } catch (CancellationException e) {
            return CommandException.FAILED;
        } finally {
            console.clearProgress();
        }
        selection.reportIdleOptions(foundFiles());
        return finish() && failures == 0 ? 0 : CommandException.FAILED;
    }

    final Selection selection() {
        return requireNonNull(selection);
    }

    final ReadOptions readOptions() {
        return options;
    }

    final boolean foundFiles() {
        return files > 0;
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

    private boolean isTaken(Path path, boolean isNamed) {
        try {
            String option = selection().optionThatLeavesOut(path);
            if (option != null && isNamed) {
                console.message(name(path) + ": left out by " + option);
            }
            return option == null;
        } catch (IOException e) {
            files++;
            reportFailure(path, Printable.cause(e));
            return false;
        }
    }

    private void visitStandardInput() throws IOException {
        files++;
        try {
            Text input = Text.of(console.in(), name(STANDARD_STREAM), options);
            report(STANDARD_STREAM, process(input, destination(STANDARD_STREAM)));
        } catch (TextException e) {
            reportFailure(STANDARD_STREAM, e.reason());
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
            reportFailure(outcome.path(), e.reason());
        }
    }

    private void reportFailure(Path path, String reason) {
        failures++;
        console.message(name(path) + ": " + reason);
        if (json) {
            Map<String, Object> object = jsonObject(path);
            object.put("error", reason);
            console.json(object);
        }
    }
}
