package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.cli.console.Console;
import io.recsep.internal.edit.LineRange;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep delete}: deletes lines by number, by regex, or between two markers. */
@Command(
        name = "delete",
        header = "Delete lines by number, by match, or from one marker to another.",
        footer = {
            "  recsep delete export.csv --lines 1-3",
            "  recsep delete logs --find '^DEBUG'",
            "  recsep delete hosts --from '^# BEGIN' --until '^# END'"
        })
public final class DeleteCommand extends EditCommand {
    @Option(
            names = "--lines",
            paramLabel = "A-B",
            description = "Delete lines A to B, counted from 1. A is one line, and A- is all from A on.")
    private @Nullable String lines;

    @Option(
            names = "--find",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            description = "Delete the lines that contain a match.")
    private @Nullable String find;

    @Option(names = "--limit", paramLabel = "N", description = "At most N such lines in each file. Default: 0, all.")
    private @Nullable Long limit;

    @Option(
            names = "--from",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            description = "Start deleting at each line that contains a match.")
    private @Nullable String from;

    @Option(
            names = "--until",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            description = "Stop at the next line that contains a match. Both marker lines are deleted.")
    private @Nullable String until;

    public DeleteCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        if (Stream.of(lines, find, from).filter(Objects::nonNull).count() != 1 || (from == null) != (until == null)) {
            throw usage("say what to delete, with one of --lines, --find, or --from and --until");
        } else if (limit != null && find == null) {
            throw usage("--limit goes with --find");
        } else if (lines != null) {
            return checked("--lines", () -> byNumber(requireNonNull(lines)));
        } else if (find != null) {
            return checked("--find", () -> Edit.deleteMatching(requireNonNull(find), requireNonNullElse(limit, 0L)));
        }
        return checked("--from, --until", () -> Edit.deleteBetween(requireNonNull(from), requireNonNull(until)));
    }

    @Override
    String describe(EditResult result) {
        return describeCount(result.linesDeleted(), "line", "deleted");
    }

    private static Edit byNumber(String text) {
        LineRange range = LineRange.parse(text);
        return Edit.deleteLines(range.first(), range.last());
    }
}
