package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;

import io.recsep.ReadOptions;
import io.recsep.internal.charset.CharsetNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a file is read. */
final class ReadFlags {
    @Option(
            order = 3,
            names = "--recsep",
            paramLabel = "RULE",
            description = "Where lines end: auto (every CRLF, LF or CR; the default), dominant, unicode, runs,"
                    + " paragraph, fixed:N, a separator, or a list such as lf,crlf.")
    private String rule = "auto";

    @Option(
            order = 3,
            names = "--quote-char",
            paramLabel = "CHAR",
            description = "Endings between two of this character are data, as in CSV.")
    private @Nullable Character quote;

    @Option(
            order = 3,
            names = "--charset",
            paramLabel = "NAME",
            description = "The files' charset. Default: detect it.")
    private String charset = "auto";

    @Option(
            order = 3,
            names = "--charset-candidates",
            paramLabel = "NAME",
            split = ",",
            description = "Let detection choose among these code pages only.")
    private List<String> candidates = new ArrayList<>();

    @Option(order = 3, names = "--binary-as-text", description = "Do not skip files that look binary.")
    private boolean binaryAsText;

    ReadOptions options() {
        ReadOptions options = with("--recsep", ReadOptions.defaults(), given -> given.rule(rule));
        if (quote != null) {
            char mark = quote;
            options = with("--quote-char", options, given -> given.quote(mark));
        }
        if (!charset.equalsIgnoreCase("auto")) {
            options = with("--charset", options, given -> given.charset(CharsetNames.parse(charset)));
        }
        options = with(
                "--charset-candidates",
                options,
                given -> given.charsetCandidates(
                        candidates.stream().map(CharsetNames::parse).toList()));
        return binaryAsText ? options.binaryAsText() : options;
    }

    private static ReadOptions with(String option, ReadOptions options, UnaryOperator<ReadOptions> change) {
        return checked(option, () -> change.apply(options));
    }
}
