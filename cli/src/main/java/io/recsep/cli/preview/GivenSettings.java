package io.recsep.cli.preview;

import io.recsep.cli.console.CommandException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The settings of {@code --config} and {@code --source}, kept apart so that a message can say where a mistake is. */
record GivenSettings(String file, Map<String, String> inFile, Map<String, String> asOptions) {
    /** A reference to a config provider, such as <code>${env:NAME}</code>, as a worker recognises it. */
    private static final Pattern PROVIDER = Pattern.compile("\\$\\{[^}:]*+:[^}]*+}");

    Map<String, String> merged() {
        Map<String, String> merged = new LinkedHashMap<>(inFile);
        merged.putAll(asOptions);
        return merged;
    }

    boolean isOption(String key) {
        return asOptions.containsKey(key);
    }

    /** Tells whether only a worker could know this setting's value. An option is always taken as it is written. */
    boolean needsProvider(String key) {
        return !isOption(key) && PROVIDER.matcher(inFile.getOrDefault(key, "")).find();
    }

    void refuseIfNeedsProvider(String key) {
        if (needsProvider(key)) {
            throw invalid(
                    key,
                    "it refers to a config provider, which only a worker can ask; give its value with --source " + key
                            + "=VALUE");
        }
    }

    /** The setting's name, and where it was given. */
    String place(String key) {
        return (isOption(key) || file.isEmpty() ? "--source " : "--config " + file + ": ") + key;
    }

    /** Kafka's messages begin by quoting the value, which may be a secret, so that part is left out. */
    CommandException invalid(String key, String problem) {
        return CommandException.usage(
                place(key) + ": " + problem.replaceFirst("(?s)^Invalid value .* for configuration \\S+(: |$)", ""));
    }
}
