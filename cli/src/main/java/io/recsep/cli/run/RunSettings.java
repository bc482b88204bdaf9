package io.recsep.cli.run;

import static io.recsep.cli.console.CommandException.usage;
import static io.recsep.cli.run.ConnectorRole.SINK;
import static io.recsep.cli.run.ConnectorRole.SOURCE;

import io.recsep.cli.console.CommandException;
import io.recsep.cli.console.Suggestion;
import io.recsep.connect.sink.internal.state.WorkFolder;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Builds both connectors' settings: the run's defaults, then the user's, then the fixed names, topic and paths. */
final class RunSettings {
    private static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);
    private static final String BYTES_CONVERTER = "org.apache.kafka.connect.converters.ByteArrayConverter";
    private static final int MAX_PARTITIONS = 64;
    private static final Pattern CLIENT_OR_CONVERTER_PREFIX =
            Pattern.compile("(producer|consumer|admin)\\.override\\.|(key|value|header)\\.converter\\.");
    private static final Map<String, String> RESERVED = Map.of(
            "name", "each run names its own connectors",
            "connector.class", "run starts recsep's own connectors",
            "topic", "each run makes its own topic, and removes it",
            "topics", "each run makes its own topic, and removes it",
            "topics.regex", "each run makes its own topic, and removes it",
            "consumer.override.group.id", "each run makes its own group, and removes it",
            "input.path", "give it as IN",
            "output.path", "give it as OUT");

    private final String name = "recsep-run-" + UUID.randomUUID().toString().substring(0, 8);
    private final RunFolders folders;
    private final boolean watches;
    private final Map<ConnectorRole, Map<String, String>> given;
    private final Map<String, String> source = new HashMap<>();
    private final Map<String, String> sink = new HashMap<>();

    RunSettings(
            RunFolders folders,
            @Nullable String to,
            boolean watches,
            Map<String, String> givenSource,
            Map<String, String> givenSink) {
        this.folders = folders;
        this.watches = watches;
        given = Map.of(SOURCE, givenSource, SINK, givenSink);
        refuseConflicts(to);
        configureSource();
        configureSink(to);
    }

    /** The topic's name, which is also the prefix of the connectors' names. */
    String name() {
        return name;
    }

    String connector(ConnectorRole role) {
        return name + "-" + role;
    }

    RunFolders folders() {
        return folders;
    }

    boolean watches() {
        return watches;
    }

    boolean follows() {
        return sourceHas("file.mode", "follow");
    }

    Map<String, String> of(ConnectorRole role) {
        return new HashMap<>(role == SOURCE ? source : sink);
    }

    /** The topic's number of partitions: one for each sink task. */
    int partitions() {
        return (int) Math.min(MAX_PARTITIONS, Math.max(1, number(sink, "tasks.max")));
    }

    /** How long a run waits without progress. An empty file takes ten times the minimum age to settle. */
    Duration stallTimeout() {
        return STALL_TIMEOUT
                .plusMillis(10 * number(source, "file.minimum.age.ms"))
                .plusMillis(number(source, "scan.interval.ms"));
    }

    /** The folder in which the sink keeps this run's state. */
    WorkFolder sinkWorkFolder() {
        String work = sink.getOrDefault("work.path", "").strip();
        return WorkFolder.of(
                work.isEmpty() ? folders.out().resolve(WorkFolder.DEFAULT_NAME) : Path.of(work), connector(SINK));
    }

    CommandException invalid(ConnectorRole role, String key, String problem) {
        String cause =
                problem.replaceFirst("(?s)^Invalid value .*? for configuration " + Pattern.quote(key) + ": ", "");
        return usage("--" + role + " " + key + ": " + cause);
    }

    /** Connect silently ignores a mistyped key, and the run would then write the wrong output. */
    void refuseUnknown(ConnectorRole role, Collection<String> known) {
        for (String key : given(role).keySet()) {
            boolean passedOn = CLIENT_OR_CONVERTER_PREFIX.matcher(key).lookingAt();
            if (!known.contains(key) && !passedOn) {
                throw invalid(role, key, "the " + role + " has no such setting" + Suggestion.didYouMean(key, known));
            }
        }
    }

    private void refuseConflicts(@Nullable String to) {
        for (ConnectorRole role : ConnectorRole.values()) {
            RESERVED.forEach((key, reason) -> {
                if (given(role).containsKey(key)) {
                    throw invalid(role, key, "cannot be set: " + reason);
                }
            });
        }
        if (to != null && given(SINK).containsKey("output.recsep")) {
            throw invalid(SINK, "output.recsep", "--to sets the same; give one of them");
        }
        if (!watches && follows()) {
            throw invalid(SOURCE, "file.mode", "a followed file is never complete; add --watch");
        }
        if (sourceHas("cleanup.policy", "delete")) {
            String problem = "the topic goes when the run ends, so DELETE could lose a file; use MOVE with --watch";
            throw invalid(SOURCE, "cleanup.policy", problem);
        }
        if (!watches && sourceHas("cleanup.policy", "move")) {
            throw invalid(SOURCE, "cleanup.policy", "the run could end before the last file is moved; add --watch");
        }
    }

    private void configureSource() {
        source.put("record.mode", supportsBlocks(SOURCE) && supportsBlocks(SINK) ? "block" : "line");
        if (!watches) {
            source.put("file.minimum.age.ms", "0");
        }
        if (sourceHas("value.format", "bytes")) {
            source.put("value.converter", BYTES_CONVERTER);
            sink.put("value.converter", BYTES_CONVERTER);
        }
        source.putAll(given(SOURCE));
        source.put("name", connector(SOURCE));
        source.put("connector.class", "io.recsep.connect.source.RecsepSourceConnector");
        source.put("topic", name);
        source.put("input.path", withTrailingSlash(folders.in()));
        Path onlyFile = folders.onlyFile();
        if (onlyFile != null) {
            source.put("input.max.depth", "1");
            // With (?-i), the source does not warn of a neighbour whose name differs only in letter case.
            source.put("input.file.pattern", "(?-i)" + Pattern.quote(onlyFile.toString()));
            source.put("input.file.exclude.globs", "");
            source.put("input.follow.links", "true");
        }
    }

    private void configureSink(@Nullable String to) {
        // The sink must read what the source writes.
        given(SOURCE).forEach((key, value) -> {
            if (key.matches("(key|value|header)\\.converter(\\..*)?")) {
                sink.put(key, value);
            }
        });
        // One bad path must not stop the other files. But tolerance would also hide a transform's errors.
        if (!given(SINK).containsKey("transforms")) {
            sink.put("errors.tolerance", "all");
        }
        sink.put("on.rewind", "ignore"); // nobody resets the offsets of a group that lasts for one run
        if (to != null) {
            sink.put("output.recsep", to);
        }
        sink.putAll(given(SINK));
        sink.put("name", connector(SINK));
        sink.put("connector.class", "io.recsep.connect.sink.RecsepSinkConnector");
        sink.put("topics", name);
        sink.put("output.path", withTrailingSlash(folders.out()));
    }

    private Map<String, String> given(ConnectorRole role) {
        return given.getOrDefault(role, Map.of());
    }

    /** False if there is a predicate or a third-party transform, which would treat a whole block as one line. */
    private boolean supportsBlocks(ConnectorRole role) {
        return given(role).entrySet().stream()
                .filter(setting -> setting.getKey().matches("(transforms|predicates)\\..*\\.type"))
                .allMatch(type -> type.getKey().startsWith("transforms.")
                        && type.getValue().strip().startsWith("io.recsep.smt."));
    }

    private boolean sourceHas(String key, String value) {
        return given(SOURCE).getOrDefault(key, "").strip().equalsIgnoreCase(value);
    }

    /** The slash protects a folder name that ends in a space, since Connect trims settings. */
    private static String withTrailingSlash(Path folder) {
        return folder + File.separator;
    }

    /** Returns 0 for a missing value, and for an invalid one, which Connect will refuse later. */
    private static long number(Map<String, String> settings, String key) {
        String value = settings.getOrDefault(key, "").strip();
        return value.matches("[0-9]{1,15}") ? Long.parseLong(value) : 0;
    }
}
