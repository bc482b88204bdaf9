package io.recsep.cli.files;

import io.recsep.Destination;
import io.recsep.Separator;
import io.recsep.Survey;
import io.recsep.Text;
import io.recsep.TextFile;
import io.recsep.Warning;
import io.recsep.cli.console.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
public final class CountCommand extends FileCommand<CountCommand.Count> {
    record Count(long value, boolean binary, List<Warning> warnings) {}

    @Option(
            names = "--ending",
            paramLabel = "SEP",
            description = "Count this separator instead of lines. A CRLF is neither an LF nor a CR.")
    private @Nullable Separator ending;

    private long total;

    public CountCommand(Console console) {
        super(console);
    }

    @Override
    Count process(Text text, Destination destination) throws IOException {
        if (ending == null) {
            Survey survey = text.survey();
            return new Count(survey.lines(), survey.binary(), survey.warnings());
        }
        long count = text.count(ending);
        // A binary file also counts as 0. Telling the two apart takes a second read, which a pipe does not allow.
        boolean canReadAgain = text instanceof TextFile file && Files.isRegularFile(file.path());
        return new Count(count, count == 0 && canReadAgain && text.survey().binary(), List.of());
    }

    @Override
    void report(Path path, Count count) {
        total += count.value();
        if (json) {
            Map<String, Object> object = jsonObject(path);
            object.put("binary", count.binary());
            object.put(ending == null ? "lines" : "endings", count.value());
            console.json(object);
        } else if (count.binary()) {
            reportBinary(path);
        } else {
            console.result(singleFile ? String.valueOf(count.value()) : count.value() + " " + name(path));
        }
        count.warnings().stream()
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
