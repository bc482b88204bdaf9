package io.recsep.cli.preview;

import io.recsep.connect.source.internal.SourceConfigDef;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.FileNames;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.config.ConfigException;

/** Checks the source's settings, and splits them into those that find files and those that read one. */
final class PreviewSettings {
    /** The topic that transforms see if none is set. */
    static final String STAND_IN_TOPIC = "recsep-preview";

    private static final String TOPIC = "topic";
    private static final String INPUT_PATH = "input.path";
    private static final String EXCLUDE_GLOBS = "input.file.exclude.globs";
    private static final List<String> OWN_FOLDERS = List.of("finished.path", "error.path");

    /** They choose files, make the source wait, or clean up. None changes what a file's records are. */
    private static final Set<String> NOT_FOR_READING = Set.of(
            "input.file.globs",
            "input.file.pattern",
            "input.file.exclude.more.globs",
            "input.max.depth",
            "scan.interval.ms",
            "file.maximum.age.ms",
            "file.ready.suffix",
            "follow.start",
            "follow.tasks.by",
            "cleanup.policy",
            "finished.path",
            "error.path",
            "offset.cleanup.topic");

    /** A preview does not depend on these, so one that refers to a config provider is simply left out. */
    private static final Set<String> NEVER_NEEDED = Set.of(
            TOPIC,
            "scan.interval.ms",
            "file.minimum.age.ms",
            "cleanup.policy",
            "offset.cleanup",
            "offset.cleanup.topic",
            "offset.retention.ms");

    private final GivenSettings given;
    private final Map<String, String> settings;
    private final boolean hasTopic;
    private final SourceSettings forReading;
    private final SourceSettings forNamedFiles;

    /** @param hasPaths the command names what to read, in place of {@code input.path} */
    PreviewSettings(GivenSettings given, boolean hasPaths, Consumer<String> warnings) {
        this.given = given;
        settings = given.merged();
        if (hasPaths) {
            settings.remove(INPUT_PATH);
        }
        for (String key : SourceConfigDef.CONFIG.build().names()) {
            if (NEVER_NEEDED.contains(key) && given.needsProvider(key)) {
                settings.remove(key);
            } else if (settings.containsKey(key) && !OWN_FOLDERS.contains(key)) {
                given.refuseIfNeedsProvider(key);
            }
        }
        if (given.needsProvider(TOPIC)) {
            warnings.accept(given.place(TOPIC) + ": it refers to a config provider, so no topic is shown");
        }
        hasTopic = settings.putIfAbsent(TOPIC, STAND_IN_TOPIC) != null;
        if (given.asOptions().getOrDefault("value.format", "").strip().equalsIgnoreCase("bytes")) {
            settings.putIfAbsent("value.converter", "org.apache.kafka.connect.converters.ByteArrayConverter");
        }
        Map<String, String> named = new HashMap<>(settings);
        named.putIfAbsent(INPUT_PATH, FileSnapshot.ROOT.toString());
        named.putIfAbsent(EXCLUDE_GLOBS, "");
        forNamedFiles = parse(named);
        forReading = parse(reading(forNamedFiles.follows));
        forReading.cautions.forEach(warnings);
        if (forNamedFiles.startsAtEnd) {
            warnings.accept(given.place("follow.start") + ": a new connector would pass over the lines that are shown");
        }
    }

    boolean hasTopic() {
        return hasTopic;
    }

    Optional<Path> inputPath() {
        return settings.containsKey(INPUT_PATH) ? Optional.of(forNamedFiles.inputPath) : Optional.empty();
    }

    /** The settings under which the source takes all the files of a {@link FileSnapshot} at once, and leaves them. */
    SourceSettings forReading() {
        return forReading;
    }

    SourceSettings forScanning(Path folder) {
        Map<String, String> scanning = new HashMap<>(settings);
        scanning.put(INPUT_PATH, folder + File.separator); // the slash protects a name that ends in a space
        // The source refuses to read its own finished or error folder, but a user may well want to see that.
        scanning.remove("cleanup.policy");
        for (String key : OWN_FOLDERS) {
            scanning.computeIfPresent(
                    key, (same, own) -> FileNames.absolute(own).equals(folder) ? null : own);
        }
        return parse(scanning);
    }

    /** Tells whether the globs and the pattern that the user has set leave out a file that is named outright. */
    boolean leavesOut(Path file) {
        Path absolute = file.toAbsolutePath().normalize();
        String setInput = given.merged().getOrDefault(INPUT_PATH, "");
        Path input = setInput.isEmpty() || setInput.indexOf(0) >= 0 ? absolute : FileNames.absolute(setInput);
        boolean below = absolute.startsWith(input) && !absolute.equals(input);
        return !forNamedFiles.selects(
                below ? input.relativize(absolute).toString().replace(File.separatorChar, '/') : FileNames.name(file));
    }

    private Map<String, String> reading(boolean follows) {
        Map<String, String> reading = new HashMap<>(settings);
        reading.keySet().removeAll(NOT_FOR_READING);
        reading.put(INPUT_PATH, FileSnapshot.ROOT.toString());
        reading.put(EXCLUDE_GLOBS, "");
        reading.put("file.minimum.age.ms", "0");
        reading.put("file.order", follows ? "any" : "name");
        return reading;
    }

    private SourceSettings parse(Map<String, String> properties) {
        try {
            return SourceSettings.of(properties);
        } catch (ConfigException e) {
            String[] keyAndProblem = String.valueOf(e.getMessage()).split(": ", 2);
            throw given.invalid(keyAndProblem[0], keyAndProblem[keyAndProblem.length - 1]);
        }
    }
}
