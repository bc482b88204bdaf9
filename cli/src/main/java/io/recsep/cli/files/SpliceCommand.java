package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static java.util.Objects.requireNonNullElse;

import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.SeparatorArgument;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep splice}: inserts lines at a line number, at a matching line or at the end. */
@Command(
        name = "splice",
        header = "Insert lines at a line number, at a match or at the end.",
        footer = {
            "  recsep splice src --glob '*.sh' --line 1 --insert 'set -eu'",
            "  recsep splice app.ini --find '^\\[server]' --insert port=8080 --insert tls=on",
            "  recsep splice hosts --append --insert '10.0.0.7 build'"
        })
public final class SpliceCommand extends EditCommand {
    @Option(
            names = "--insert",
            paramLabel = "TEXT",
            parameterConsumer = VerbatimArgument.class,
            required = true,
            description = "A line to insert. Repeatable.")
    private List<String> lines = new ArrayList<>();

    @Option(names = "--line", paramLabel = "N", description = "Insert after this line; 0 is before the first.")
    private @Nullable Long lineNumber;

    @Option(
            names = "--find",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            description = "Insert after a line that contains a match.")
    private @Nullable String find;

    @Option(names = "--before", description = "Insert before the line that --line or --find gives, not after it.")
    private boolean before;

    @Option(names = "--append", description = "Insert after the last line.")
    private boolean append;

    @Option(names = "--limit", paramLabel = "N", description = "At the first N such lines; 0 is all. Default: 1.")
    private @Nullable Long limit;

    @Option(names = "--ending", paramLabel = "SEP", description = "The new lines' ending. Default: their neighbour's.")
    private @Nullable String ending;

    public SpliceCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        if (limit != null && find == null) {
            throw usage("--limit goes with --find");
        } else if (append && (before || lineNumber != null || find != null)) {
            throw usage("--append takes the place of --line, --find and --before; give one or the other");
        }
        Edit.Splice splice = append ? Edit.splice(lines).atEnd() : atLineOrMatch(Edit.splice(lines));
        return ending == null ? splice : splice.ending(SeparatorArgument.parse("--ending", ending, "--charset ", ""));
    }

    @Override
    String describe(EditResult result) {
        return describeCount(result.linesInserted(), "line", "inserted");
    }

    private Edit.Splice atLineOrMatch(Edit.NewLines added) {
        Long line = lineNumber;
        String regex = find;
        if (line != null) {
            if (regex != null) {
                console.message("both --line and --find were given; the line number is used");
            }
            return checked("--line", () -> before ? added.beforeLine(line) : added.afterLine(line));
        } else if (regex == null) {
            throw usage("say where to insert, with --line or --find, or at the end with --append");
        }
        Edit.Splice matching = checked("--find", () -> before ? added.beforeMatch(regex) : added.afterMatch(regex));
        return checked("--limit", () -> matching.limit(requireNonNullElse(limit, 1L)));
    }
}
