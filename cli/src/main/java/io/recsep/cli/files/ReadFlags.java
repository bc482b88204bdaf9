package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;

import io.recsep.ReadOptions;
import io.recsep.cli.console.CommandException;
import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.slip.SeparatorSlips;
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
                    + " paragraph, edi, fixed:N, a separator, or a list such as lf,crlf.")
    private String rule = "auto";

    @Option(
            order = 3,
            names = "--quote-char",
            paramLabel = "CHAR",
            description = "Endings between two of this character are data, as in CSV.")
    private @Nullable Character quote;

    @Option(
            order = 3,
            names = "--escape-char",
            paramLabel = "CHAR",
            description = "The character after this one is data, be it an ending or a quote.")
    private @Nullable Character escape;

    @Option(
            order = 3,
            names = {"--record-start", "--record-start-pattern"},
            paramLabel = "REGEX",
            description = "A record runs from a line with this regex up to the next, and counts as one line.")
    private String recordStart = "";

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
        String slip = SeparatorSlips.explainRule(rule, new SeparatorSlips.Advice("--recsep ", "--charset ", ""));
        if (slip != null) {
            throw CommandException.usage("--recsep: " + slip);
        }
        ReadOptions split = checked("--recsep", () -> ReadOptions.defaults().rule(rule));
        ReadOptions quoted = checked("--quote-char", () -> quote == null ? split : split.quote(quote));
        ReadOptions escaped = checked("--escape-char", () -> escape == null ? quoted : quoted.escape(escape));
        ReadOptions grouped = checked("--record-start", () -> escaped.recordStart(recordStart));
        ReadOptions decoded = charset.strip().equalsIgnoreCase("auto")
                ? grouped
                : checked("--charset", () -> grouped.charset(CharsetNames.parse(charset)));
        ReadOptions options = checked("--charset-candidates", () -> decoded.charsetCandidates(parseCandidates()));
        return binaryAsText ? options.binaryAsText() : options;
    }

    private List<Charset> parseCandidates() {
        return candidates.stream().map(CharsetNames::parse).toList();
    }
}
