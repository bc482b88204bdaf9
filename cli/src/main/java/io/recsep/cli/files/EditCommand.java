package io.recsep.cli.files;

import static io.recsep.cli.console.Amounts.count;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.Text;
import io.recsep.TextFile;
import io.recsep.Warning;
import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Base of the commands that apply an edit to each file and report what changed. */
abstract class EditCommand extends FileCommand<EditResult> {
    @Mixin
    private WriteFlags writeFlags = new WriteFlags();

    @Option(order = 1, names = "--dry-run", description = "Say what would change, and change nothing.")
    private boolean dryRun;

    @Option(
            order = 1,
            names = {"-q", "--quiet"},
            description = "Do not list the files that change.")
    private boolean quiet;

    private final Set<Path> seen = ConcurrentHashMap.newKeySet();
    private Edit edit = Edit.none();
    private long textFiles;
    private long changedFiles;

    EditCommand(Console console) {
        super(console);
    }

    /** Returns the edit that the options ask for, or throws {@link CommandException}. */
    abstract Edit edit();

    /** Describes what the edit did, such as {@code 2 lines deleted}. */
    abstract String describe(EditResult result);

    /** Edits one text, by default with just the edit that {@link #edit} returned. */
    EditResult apply(Text text, Edit edit, Destination destination) throws IOException {
        return text.apply(edit, destination);
    }

    /** Prints what only this command has to say of a file, and adds it to the file's JSON object. */
    void reportMore(Path path, EditResult result, Map<String, Object> object) {}

    /** True under {@code --check}: nothing is changed, and the command fails if a file would change. */
    boolean isCheck() {
        return false;
    }

    @Override
    final void prepare() {
        edit = edit();
        writeFlags.prepare(paths, selection().hasList());
        printsText = !isDryRun() && paths.stream().anyMatch(writeFlags::writesToStandardOutput);
        if (json && printsText) {
            throw CommandException.usage("--json and the text would share standard output; give --output a file");
        }
    }

    /** PATHs may overlap or be links to each other, and an edit in place must not be made twice. */
    @Override
    final boolean isFirstVisit(TextFile file) throws IOException {
        return paths.size() == 1
                || !writeFlags.isInPlace()
                || !Files.isRegularFile(file.path())
                || seen.add(file.path().toRealPath());
    }

    @Override
    final boolean couldHaveWritten(Path path) {
        return writeFlags.couldHaveWritten(path);
    }

    @Override
    final Destination destination(Path path) {
        return writeFlags.destination(path, console.out());
    }

    @Override
    final EditResult process(Text text, Destination destination) throws IOException {
        return apply(text, edit, isDryRun() ? Destination.dryRun() : destination);
    }

    @Override
    final void report(Path path, EditResult result) {
        textFiles += result.binary() ? 0 : 1;
        changedFiles += result.changed() ? 1 : 0;
        Map<String, Object> object = toJson(path, result);
        reportMore(path, result, object);
        if (json) {
            console.json(object);
        } else if (result.changed() && !quiet && !printsText) {
            console.result(name(path) + ": " + describe(result));
        }
        if (result.binary()) {
            reportBinary(path);
        }
        for (Warning warning : result.warnings()) {
            // In a folder most files have no match, so the summary line takes the place of a warning for each.
            if (singleFile || warning.kind() != Warning.Kind.NOTHING_FOUND) {
                warn(path, warning);
            }
        }
    }

    @Override
    boolean finish() {
        if (!singleFile && textFiles > 0 && !quiet) {
            console.message(changedFiles + " of " + count(textFiles, "text file")
                    + (isDryRun() ? " would change" : " changed"));
        }
        return !isCheck() || changedFiles == 0;
    }

    /** Such as {@code 2 lines deleted}, or in a dry run {@code 2 lines would be deleted}. */
    final String describeCount(long count, String thing, String done) {
        return count(count, thing) + (isDryRun() ? " would be " : " ") + done;
    }

    final boolean isDryRun() {
        return dryRun || isCheck();
    }

    private static Map<String, Object> toJson(Path path, EditResult result) {
        Map<String, Object> object = jsonObject(path);
        object.put("binary", result.binary());
        object.put("changed", result.changed());
        object.put("endingsChanged", result.endingsChanged());
        object.put("linesInserted", result.linesInserted());
        object.put("linesDeleted", result.linesDeleted());
        object.put("replacements", result.replacements());
        object.put("warnings", result.warnings().stream().map(Warning::message).toList());
        return object;
    }
}
