package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static java.util.Objects.requireNonNull;

import io.recsep.Edit;
import io.recsep.EditResult;
import io.recsep.cli.console.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep replace}: replaces a regex's matches. */
@Command(
        name = "replace",
        header = "Replace what a regex matches, or plain text.",
        footer = {
            "  recsep replace conf --find 'host=(\\w+)\\.old' --with 'host=$1.new' --backup .bak",
            "  recsep replace prices.txt --literal --find '$1.50 (net)' --with '$1.75 (net)'",
            "  recsep replace notes.txt --multiline --find '\\n{3,}' --with '\\n\\n'"
        })
public final class ReplaceCommand extends EditCommand {
    @Option(
            names = "--find",
            paramLabel = "REGEX",
            parameterConsumer = VerbatimArgument.class,
            required = true,
            description = "What to replace.")
    private @Nullable String find;

    @Option(
            names = "--with",
            paramLabel = "TEXT",
            parameterConsumer = VerbatimArgument.class,
            required = true,
            description = "The new text. $1 and $${name} are groups, \\n is a line break, and \\$ is a dollar sign.")
    private @Nullable String with;

    @Option(names = "--limit", paramLabel = "N", description = "At most N matches in each file. Default: 0, all.")
    private long limit;

    @Option(names = "--multiline", description = "Let a match span lines. \\n in the regex matches any ending.")
    private boolean multiline;

    @Option(names = "--literal", description = "Take --find and --with as plain text, in which nothing is special.")
    private boolean literal;

    public ReplaceCommand(Console console) {
        super(console);
    }

    @Override
    Edit edit() {
        String what = requireNonNull(find);
        checked("--find", () -> replace(what, ""));
        Edit.Replace everywhere = checked("--with", () -> replace(what, requireNonNull(with)));
        Edit.Replace limited = checked("--limit", () -> everywhere.limit(limit));
        if (literal && !multiline && what.contains("\n")) {
            console.message("--find has a line break, which matches a line's ending only with --multiline");
        }
        return multiline ? limited.acrossLines() : limited;
    }

    @Override
    String describe(EditResult result) {
        return describeCount(result.replacements(), "replacement", "made");
    }

    private Edit.Replace replace(String what, String replacement) {
        return literal ? Edit.replaceLiteral(what, replacement) : Edit.replace(what, replacement);
    }
}
