package io.recsep.cli.preview;

import static io.recsep.cli.console.CommandException.usage;

import io.recsep.cli.console.Console;
import io.recsep.cli.console.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code recsep preview}. It must use no Kafka type: help loads it without Kafka's jars. */
@Command(
        name = "preview",
        header = "Show the records that the source would send.",
        description = "Runs the source's own code and its transforms, with no broker and no change to any file, and"
                + " prints a line of JSON for each record, with its key, value and headers.",
        footer = {
            "  recsep preview orders.csv --limit 3",
            "  recsep preview logs --source 'record.start.pattern=^\\d{4}-'",
            "  recsep preview --config source.json"
        })
public final class PreviewCommand implements Subcommand {
    static final Path STANDARD_INPUT = Path.of("-");

    private final Console console;

    @Parameters(
            paramLabel = "PATH",
            arity = "0..*",
            description = "A file, a folder, or - for standard input. Default: the setting input.path.")
    private List<String> paths = new ArrayList<>();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A source connector's settings, as JSON or properties; - is standard input.")
    private @Nullable Path config;

    @Option(
            names = "--source",
            paramLabel = "K=V",
            description = "A setting of the source or its transforms. It overrides --config.")
    private Map<String, String> source = new LinkedHashMap<>();

    @Option(names = "--limit", paramLabel = "N", description = "Stop after N records. Default: 0, no limit.")
    private long limit;

    public PreviewCommand(Console console) {
        this.console = console;
    }

    @Override
    public boolean readsUndecodableName(String argument) {
        return paths.contains(argument);
    }

    @Override
    public int execute() throws IOException {
        List<Path> inputs = paths.stream().map(TypedPaths::parse).toList();
        if (limit < 0) {
            throw usage("--limit: " + limit + " is negative; 0 is no limit");
        } else if (Collections.frequency(inputs, STANDARD_INPUT) + (STANDARD_INPUT.equals(config) ? 1 : 0) > 1) {
            throw usage("standard input can be read only once");
        }
        GivenSettings given = config == null
                ? new GivenSettings("", Map.of(), source)
                : new GivenSettings(config.toString(), ConfigFile.read(config, console.in()), source);
        try (PreviewOutput output = new PreviewOutput(console, limit == 0 ? Long.MAX_VALUE : limit)) {
            return Preview.run(given, inputs, console.in(), output);
        }
    }
}
