package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static java.util.stream.Collectors.joining;

import io.recsep.Destination;
import io.recsep.ReadOptions;
import io.recsep.Separator;
import io.recsep.Survey;
import io.recsep.Text;
import io.recsep.Warning;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.SeparatorArgument;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep count}: counts the lines of each file, or one kind of ending. */
@Command(
        name = "count",
        header = "Count lines, or the endings of one kind.",
        description = "A last line counts whether or not it has an ending.",
        footer = {
            "  recsep count logs",
            "  recsep count export.csv --quote-char '\"'",
            "  recsep count merged.txt --ending crlf"
        })
public final class CountCommand extends FileCommand<Survey> {
    @Option(
            names = "--ending",
            paramLabel = "SEP",
            description = "Count this separator instead of lines. A CRLF is neither an LF nor a CR.")
    private @Nullable String typedEnding;

    private @Nullable Separator ending;
    private long total;

    public CountCommand(Console console) {
        super(console);
    }

    @Override
    void prepare() {
        ending = typedEnding == null ? null : SeparatorArgument.parse("--ending", typedEnding, "--charset ", "");
    }

    /** Counts as {@link Text#count} does, but through a survey, which also has the warnings. */
    @Override
    ReadOptions adjust(ReadOptions given) {
        if (ending == null) {
            return given;
        }
        boolean isLineBreak = ending.type() != Separator.Type.UNKNOWN || ending.equals(Separator.CRCRLF);
        String rule = isLineBreak
                ? "auto"
                : ending.text().chars().mapToObj("\\u%04x"::formatted).collect(joining());
        return checked("--ending", () -> given.recordStart("").rule(rule));
    }

    @Override
    Survey process(Text text, Destination destination) throws IOException {
        return text.survey();
    }

    @Override
    void report(Path path, Survey survey) {
        long count = ending == null ? survey.lines() : survey.endings().getOrDefault(ending, 0L);
        total += count;
        if (json) {
            Map<String, Object> object = jsonObject(path);
            object.put("binary", survey.binary());
            object.put(ending == null ? "lines" : "endings", count);
            console.json(object);
        } else if (survey.binary()) {
            reportBinary(path);
        } else {
            console.result(singleFile ? String.valueOf(count) : count + " " + name(path));
        }
        survey.warnings().stream()
                .filter(warning -> warning.kind() != Warning.Kind.WEAK_CHARSET_GUESS)
                .forEach(warning -> warn(path, warning));
    }

    @Override
    boolean finish() {
        if (!json && !singleFile) {
            console.result(total + " total");
        }
        return true;
    }
}
