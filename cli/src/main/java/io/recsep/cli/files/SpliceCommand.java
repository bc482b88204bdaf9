package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static java.util.Objects.requireNonNullElse;

import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.Separator;
import io.recsep.cli.console.Console;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep splice}: inserts lines after a line number or a matching line. */
@Command(
        name = "splice",
        header = "Insert lines after a line number or a match.",
        footer = {
            "  recsep splice src --glob '*.sh' --line 1 --insert 'set -eu'",
            "  recsep splice app.ini --find '^\\[server]' --insert port=8080 --insert tls=on"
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
    private @Nullable Long afterLine;

    @Option(
            names = "--find",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            description = "Insert after a line that contains a match.")
    private @Nullable String find;

    @Option(names = "--limit", paramLabel = "N", description = "After the first N such lines; 0 is all. Default: 1.")
    private @Nullable Long limit;

    @Option(names = "--ending", paramLabel = "SEP", description = "The new lines' ending. Default: their neighbour's.")
    private @Nullable Separator ending;

    public SpliceCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        if (limit != null && find == null) {
            throw usage("--limit goes with --find");
        }
        Edit.Splice splice = atLineOrMatch(Edit.splice(lines));
        return ending == null ? splice : splice.ending(ending);
    }

    @Override
    String describe(EditResult result) {
        return describeCount(result.linesInserted(), "line", "inserted");
    }

    private Edit.Splice atLineOrMatch(Edit.NewLines added) {
        Long line = afterLine;
        String regex = find;
        if (line != null) {
            if (regex != null) {
                console.message("both --line and --find were given; the line number is used");
            }
            return checked("--line", () -> added.afterLine(line));
        } else if (regex == null) {
            throw usage("say where to insert, with --line or --find");
        }
        Edit.Splice matching = checked("--find", () -> added.afterMatch(regex));
        return checked("--limit", () -> matching.limit(requireNonNullElse(limit, 1L)));
    }
}
