package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;

import io.recsep.ReadOptions;
import io.recsep.internal.charset.CharsetNames;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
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
        ReadOptions split = checked("--recsep", () -> ReadOptions.defaults().rule(rule));
        ReadOptions quoted = checked("--quote-char", () -> quote == null ? split : split.quote(quote));
        ReadOptions decoded = charset.equalsIgnoreCase("auto")
                ? quoted
                : checked("--charset", () -> quoted.charset(CharsetNames.parse(charset)));
        ReadOptions options = checked("--charset-candidates", () -> decoded.charsetCandidates(parseCandidates()));
        return binaryAsText ? options.binaryAsText() : options;
    }

    private List<Charset> parseCandidates() {
        return candidates.stream().map(CharsetNames::parse).toList();
    }
}
