package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.usage;
import static java.util.Objects.requireNonNullElse;

import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.Separator;
import io.recsep.Text;
import io.recsep.TextFile;
import io.recsep.cli.console.Console;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep convert}: changes line endings, or with {@code --check} only verifies them. */
@Command(
        name = "convert",
        header = "Change line endings, and nothing else.",
        footer = {
            "  recsep convert src --to lf",
            "  recsep convert . --editorconfig --check",
            "  recsep convert - --to crlf < unix.txt > windows.txt"
        })
public final class ConvertCommand extends EditCommand {
    enum FinalEnding {
        ORIGINAL,
        ADD,
        REMOVE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(
            names = "--to",
            paramLabel = "SEP",
            description = "The new ending: lf, crlf, cr, another name such as nul, or a literal such as '~\\n'."
                    + " Default: this platform's.")
    private @Nullable Separator to;

    @Option(
            names = "--final-ending",
            paramLabel = "WHAT",
            description = "Whether the last line has an ending: original (the default), add or remove.")
    private @Nullable FinalEnding finalEnding;

    @Option(
            names = "--editorconfig",
            description = "Take each file's end_of_line and insert_final_newline from .editorconfig.")
    private boolean followsEditorConfig;

    @Option(
            names = "--check",
            description = "Change nothing, list the files that would change, and exit with 1 if there are any.")
    private boolean check;

    private @Nullable EditorConfigs editorConfigs;

    public ConvertCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        if (!followsEditorConfig) {
            Edit convert = Edit.convert(requireNonNullElse(to, Separator.platform()));
            return switch (requireNonNullElse(finalEnding, FinalEnding.ORIGINAL)) {
                case ORIGINAL -> convert;
                case ADD -> convert.andThen(Edit.addFinalEnding());
                case REMOVE -> convert.andThen(Edit.removeFinalEnding());
            };
        } else if (to != null || finalEnding != null) {
            throw usage("--editorconfig takes the place of --to and --final-ending; give one or the other");
        } else if (paths.contains(STANDARD_STREAM)) {
            throw usage("--editorconfig goes by a file's path, and standard input has none; use --to");
        }
        editorConfigs = new EditorConfigs();
        return Edit.none();
    }

    @Override
    Edit editFor(Text text, Edit common) throws IOException {
        return editorConfigs != null && text instanceof TextFile file ? editorConfigs.editFor(file.path()) : common;
    }

    @Override
    boolean isCheck() {
        return check;
    }

    @Override
    boolean finish() {
        if (editorConfigs != null && !editorConfigs.foundSetting()) {
            console.message("no .editorconfig sets end_of_line or insert_final_newline for any of these files");
        }
        return super.finish();
    }

    @Override
    String describe(EditResult result) {
        return describeCount(result.endingsChanged(), "ending", "changed");
    }
}
