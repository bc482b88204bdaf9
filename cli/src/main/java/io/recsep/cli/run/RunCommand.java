package io.recsep.cli.run;

import static io.recsep.cli.console.CommandException.usage;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.SeparatorArgument;
import io.recsep.cli.console.StopSignal;
import io.recsep.cli.console.Subcommand;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code recsep run}. It must use no Kafka type: help and completion load it without Kafka's jars. */
@Command(
        name = "run",
        header = "Send files through Kafka Connect and rebuild them in another folder.",
        description = "Starts a Kafka broker and a Connect worker in this process, on loopback, runs recsep's source"
                + " and sink, and ends when every file is published.",
        footer = {
            "  recsep run in out",
            "  recsep run in out --to lf --sink output.charset=UTF-8",
            "  recsep run drop out --watch --source 'input.file.globs=*.csv'"
        })
public final class RunCommand implements Subcommand {
    private static final Duration CLEANUP_LIMIT = Duration.ofSeconds(45);

    private final Console console;

    @Parameters(index = "0", paramLabel = "IN", description = "The folder to read, or one file.")
    private Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT", description = "The folder to write. It is made if it is missing.")
    private Path out = Path.of("");

    @Option(names = "--to", paramLabel = "SEP", description = "The ending to write. Default: each line's own.")
    private @Nullable String to;

    @Option(names = "--watch", description = "Keep watching IN for new and changed files until Ctrl-C.")
    private boolean watch;

    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            description = "Use this broker instead of starting one. The run makes a topic there, and removes it.")
    private @Nullable String bootstrapServer;

    @Option(
            names = "--client-config",
            paramLabel = "FILE",
            description = "Kafka client properties for that broker, such as TLS or SASL settings.")
    private @Nullable Path clientConfig;

    @Option(names = "--source", paramLabel = "K=V", description = "A setting of the source or its transforms.")
    private Map<String, String> source = new LinkedHashMap<>();

    @Option(names = "--sink", paramLabel = "K=V", description = "A setting of the sink or its transforms.")
    private Map<String, String> sink = new LinkedHashMap<>();

    @Option(names = "--verbose", description = "Show the connectors' log, and Kafka's warnings, on standard error.")
    private boolean verbose;

    public RunCommand(Console console) {
        this.console = console;
    }

    @Override
    public int execute() throws IOException {
        if (to != null && !to.strip().equalsIgnoreCase("original")) {
            SeparatorArgument.parse("--to", to, "--sink output.charset=", "");
        }
        RunSettings settings = new RunSettings(RunFolders.check(in, out), to, watch, source, sink);
        Map<String, String> client = client();
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", verbose ? "warn" : "off");
        System.setProperty("org.slf4j.simpleLogger.log.io.recsep", verbose ? "info" : "off");
        System.setProperty("log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
        MemoryWatch memory = new MemoryWatch();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            memory.threadFailed(failure);
            // Kafka's threads may fail once the broker's data is deleted. A task's failure still shows in its status.
            if (verbose) {
                failure.printStackTrace(System.err);
            }
        });
        try (StopSignal stop = new StopSignal(CLEANUP_LIMIT)) {
            try {
                return new Pipeline(settings, console, stop, memory).run(client);
            } catch (RuntimeException | LinkageError e) {
                if (stop.isRequested()) {
                    return CommandException.FAILED; // parts of Kafka cannot start while the process is ending
                }
                memory.checkAfterFailure();
                throw e;
            } finally {
                console.clearProgress();
            }
        }
    }

    private Map<String, String> client() {
        Map<String, String> client = new HashMap<>();
        if (clientConfig != null) {
            Properties properties = new Properties();
            try (InputStream file = Files.newInputStream(clientConfig)) {
                properties.load(file);
            } catch (IOException | IllegalArgumentException e) {
                throw usage("--client-config: " + Printable.cause(e));
            }
            properties.stringPropertyNames().forEach(key -> client.put(key, properties.getProperty(key)));
        }
        if (bootstrapServer != null) {
            if (!bootstrapServer.matches("[^,]+:[0-9]{1,5}(,[^,]+:[0-9]{1,5})*")) {
                throw usage("--bootstrap-server: " + Printable.quoted(bootstrapServer) + " is not HOST:PORT");
            }
            client.put(Pipeline.BOOTSTRAP_SERVERS, bootstrapServer);
        }
        if (clientConfig != null && !client.containsKey(Pipeline.BOOTSTRAP_SERVERS)) {
            throw usage("--client-config is for your own broker; add --bootstrap-server");
        }
        return client;
    }
}
