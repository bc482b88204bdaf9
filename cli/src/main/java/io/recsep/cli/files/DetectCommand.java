package io.recsep.cli.files;

import io.recsep.Destination;
import io.recsep.Separator;
import io.recsep.Survey;
import io.recsep.Text;
import io.recsep.Warning;
import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code recsep detect}: reports each file's endings, charset and BOM. */
@Command(
        name = "detect",
        header = "Show files' line endings, charset and BOM.",
        footer = {
            "  recsep detect src",
            "  recsep detect report.txt --format hex",
            "  recsep detect . --glob '*.csv' --json"
        })
public final class DetectCommand extends FileCommand<Survey> {
    enum Format {
        NAME,
        HEX,
        TYPE;

        String of(Separator separator) {
            return switch (this) {
                case NAME -> separator.toString();
                case HEX -> separator.hex();
                case TYPE -> separator.type().name().toLowerCase(Locale.ROOT);
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "Print only the commonest ending, as its name (crlf), hex (\\0d\\0a) or type (win).")
    private @Nullable Format format;

    public DetectCommand(Console console) {
        super(console);
    }

    @Override
    Survey process(Text text, Destination destination) throws IOException {
        return text.survey();
    }

    @Override
    void report(Path path, Survey survey) {
        if (json) {
            console.json(toJson(path, survey));
        } else if (format == null) {
            console.result(name(path) + ": " + describe(survey));
        } else if (survey.binary()) {
            reportBinary(path);
        } else {
            console.result((singleFile ? "" : name(path) + ": ") + format.of(survey.separator()));
        }
        survey.warnings().forEach(warning -> warn(path, warning));
    }

    private static String describe(Survey survey) {
        if (survey.binary()) {
            return "binary";
        }
        List<String> facts = new ArrayList<>();
        String ending = survey.endings().isEmpty() ? "no endings" : Format.NAME.of(survey.separator());
        facts.add(survey.mixed() ? "mixed (" + Amounts.breakdown(survey.endings()) + ")" : ending);
        facts.add(survey.charset() + (survey.bom() ? " with BOM" : "") + (survey.charsetGuessed() ? " (guessed)" : ""));
        facts.add(Amounts.count(survey.lines(), "line"));
        if (!survey.endings().isEmpty() && survey.finalEnding().isNone()) {
            facts.add("no final ending");
        }
        if (survey.gzip()) {
            facts.add("in gzip");
        }
        return String.join(", ", facts);
    }

    private static Map<String, Object> toJson(Path path, Survey survey) {
        Map<String, Object> object = jsonObject(path);
        object.put("binary", survey.binary());
        object.put("gzip", survey.gzip());
        object.put("bytes", survey.bytes());
        if (!survey.binary()) {
            object.put("lines", survey.lines());
            object.put("separator", Format.NAME.of(survey.separator()));
            object.put("hex", Format.HEX.of(survey.separator()));
            object.put("type", Format.TYPE.of(survey.separator()));
            object.put("endings", survey.endings());
            object.put("mixed", survey.mixed());
            object.put("finalEnding", survey.finalEnding());
            object.put("charset", survey.charset());
            object.put("charsetGuessed", survey.charsetGuessed());
            object.put("bom", survey.bom());
            object.put(
                    "warnings", survey.warnings().stream().map(Warning::message).toList());
        }
        return object;
    }
}
