package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static java.util.Objects.requireNonNull;

import io.recsep.Destination;
import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.ReadOptions;
import io.recsep.Separator;
import io.recsep.Text;
import io.recsep.TextFile;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.SeparatorArgument;
import io.recsep.cli.git.EndingRule;
import io.recsep.internal.charset.CharsetNames;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code recsep convert}: changes line endings, the charset or the BOM, or with {@code --check} only verifies them. */
@Command(
        name = "convert",
        header = "Change line endings, the charset or the BOM, and nothing else.",
        footer = {
            "  recsep convert src --to lf",
            "  recsep convert report.txt --to-charset UTF-8 --bom remove",
            "  recsep convert . --gitattributes --gitignore --check",
            "  recsep convert - --to crlf < unix.txt > windows.txt"
        })
public final class ConvertCommand extends EditCommand {
    /** What becomes of the final ending, or of the BOM. */
    enum AddOrRemove {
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
            description = "The new ending: lf, crlf, cr, another name such as nul, a literal such as '~\\n', or"
                    + " original. Default: this platform's, or original with --to-charset or --bom.")
    private @Nullable String to;

    @Option(
            names = "--final-ending",
            paramLabel = "WHAT",
            description = "Whether the last line has an ending: original (the default), add or remove.")
    private @Nullable AddOrRemove finalEnding;

    @Option(
            names = "--to-charset",
            paramLabel = "NAME",
            description = "The new charset. Default: original, the file's own.")
    private @Nullable String charsetName;

    @Option(
            names = "--bom",
            paramLabel = "WHAT",
            description = "Whether the file has a byte order mark: original (the default), add or remove.")
    private @Nullable AddOrRemove bom;

    @Option(names = "--skip-mixed", description = "Leave the files alone that have more than one kind of ending.")
    private boolean skipsMixed;

    @Option(
            names = "--editorconfig",
            description = "Take each file's end_of_line and insert_final_newline from .editorconfig.")
    private boolean followsEditorConfig;

    @Option(names = "--gitattributes", description = "Give each file the ending that git would check it out with.")
    private boolean followsGit;

    @Option(
            names = "--check",
            description = "Change nothing, list the files that would change, and exit with 1 if there are any.")
    private boolean check;

    @Spec
    private @Nullable CommandSpec spec;

    private @Nullable Charset charset;
    private @Nullable EditorConfigs editorConfigs;
    private volatile boolean gitSetsNothing;
    private volatile boolean gitSetsSomething;

    public ConvertCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        refuseConflicts();
        editorConfigs = followsEditorConfig ? new EditorConfigs() : null;
        Edit edit = endings()
                .andThen(choose(finalEnding, Edit.addFinalEnding(), Edit.removeFinalEnding()))
                .andThen(charsetAndBom());
        return skipsMixed ? edit.unlessMixed() : edit;
    }

    @Override
    EditResult apply(Text text, Edit edit, Destination destination) throws IOException {
        if (editorConfigs != null && text instanceof TextFile file) {
            return file.apply(editorConfigs.editFor(file.path()).andThen(edit), destination);
        } else if (followsGit && text instanceof TextFile file && !Files.notExists(file.path())) {
            return applyAsGit(file, edit, destination);
        }
        return text.apply(edit, destination);
    }

    @Override
    boolean isCheck() {
        return check;
    }

    @Override
    void reportMore(Path path, EditResult result, Map<String, Object> object) {
        if (skipsMixed) {
            object.put("skippedMixed", result.skippedMixed());
        }
        if (result.skippedMixed()) {
            console.message(name(path) + ": skipped, since its endings are mixed (--skip-mixed)");
        }
    }

    @Override
    boolean finish() {
        if (editorConfigs != null && foundFiles() && !editorConfigs.foundSetting()) {
            console.message("no .editorconfig sets end_of_line or insert_final_newline for any of these files");
        } else if (gitSetsNothing && !gitSetsSomething) {
            console.message("no .gitattributes sets text or eol for any of these files, and core.autocrlf is off");
        }
        return super.finish();
    }

    @Override
    String describe(EditResult result) {
        List<String> parts = new ArrayList<>();
        boolean changesBom = bom == AddOrRemove.ADD || bom == AddOrRemove.REMOVE;
        if (result.endingsChanged() > 0 || (charset == null && !changesBom)) {
            parts.add(describeCount(result.endingsChanged(), "ending", "changed"));
        }
        if (charset != null || changesBom) {
            parts.add((isDryRun() ? "would be written" : "written")
                    + (charset == null ? "" : " in " + charset.name())
                    + (!changesBom ? "" : bom == AddOrRemove.ADD ? " with a BOM" : " without a BOM"));
        }
        return String.join(", ", parts);
    }

    private void refuseConflicts() {
        if (followsEditorConfig && followsGit) {
            throw usage("--editorconfig and --gitattributes would each set the ending; give one or the other");
        } else if (followsEditorConfig && (to != null || finalEnding != null)) {
            throw usage("--editorconfig takes the place of --to and --final-ending; give one or the other");
        } else if (followsGit && (to != null || isGiven("--recsep"))) {
            throw usage("--gitattributes takes the place of --to and --recsep; give one or the other");
        } else if ((followsEditorConfig || followsGit) && paths.contains(STANDARD_STREAM)) {
            throw usage((followsGit ? "--gitattributes" : "--editorconfig")
                    + " goes by a file's path, and standard input has none; use --to");
        }
    }

    private boolean isGiven(String option) {
        return requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option);
    }

    private Edit endings() {
        if (to == null) {
            boolean hasOtherWork = followsEditorConfig || followsGit || charsetName != null || bom != null;
            return hasOtherWork ? Edit.none() : Edit.convert(Separator.platform());
        }
        return to.strip().equalsIgnoreCase("original")
                ? Edit.none()
                : Edit.convert(SeparatorArgument.parse("--to", to, "--to-charset ", "--output "));
    }

    private Edit charsetAndBom() {
        String name = charsetName;
        if (name == null || name.strip().equalsIgnoreCase("original")) {
            return choose(bom, Edit.addBom(), Edit.removeBom());
        }
        Charset wanted = checked("--to-charset", () -> CharsetNames.parse(name));
        charset = wanted;
        // To Python, PowerShell and git, a name such as utf-8-sig or UTF-16LE-BOM says whether there is a BOM.
        if (bom == null && name.matches("(?i).*(bom|sig) *")) {
            bom = name.matches("(?i).*no[-_ ]?bom *") ? AddOrRemove.REMOVE : AddOrRemove.ADD;
        }
        return checked(
                "--to-charset", () -> Edit.toCharset(wanted).andThen(choose(bom, Edit.addBom(), Edit.removeBom())));
    }

    /** @param others what the other options ask for */
    private EditResult applyAsGit(TextFile file, Edit others, Destination destination) throws IOException {
        Path path = file.path();
        if (!Files.isRegularFile(path)) {
            throw new IOException("--gitattributes goes by a file's path, and this is no regular file; use --to");
        }
        EndingRule rule = selection().git().endingRule(path);
        if (rule.mode() == EndingRule.TextMode.NOT_SET) {
            gitSetsNothing = true;
        } else {
            gitSetsSomething = true;
        }
        if (rule.mode() == EndingRule.TextMode.NEVER) {
            return file.apply(Edit.none(), destination);
        }
        ReadOptions options =
                rule.charset() == null ? readOptions() : readOptions().charset(rule.charset());
        EndingRule.Verdict verdict = rule.judge(path);
        boolean addsEnding = verdict == EndingRule.Verdict.CONFORMS && finalEnding == AddOrRemove.ADD;
        return verdict == EndingRule.Verdict.CONVERT || addsEnding
                ? TextFile.of(path, options.rule(rule.separators()))
                        .apply(Edit.convert(rule.ending()).andThen(others), destination)
                : TextFile.of(path, options).apply(others, destination);
    }

    private static Edit choose(@Nullable AddOrRemove change, Edit add, Edit remove) {
        return change == AddOrRemove.ADD ? add : change == AddOrRemove.REMOVE ? remove : Edit.none();
    }
}
