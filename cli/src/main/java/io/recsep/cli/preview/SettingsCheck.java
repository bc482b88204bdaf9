package io.recsep.cli.preview;

import io.recsep.cli.console.Suggestion;
import io.recsep.connect.source.internal.SourceConfigDef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.runtime.SourceConnectorConfig;

/** Refuses the settings of another connector, mistyped keys, and wrong values of Connect's own settings. */
record SettingsCheck(GivenSettings given) {
    /** Connect hands these to clients and converters, which a preview does not have. */
    private static final Pattern PASSED_ON = Pattern.compile(
            "(producer|consumer|admin)\\.override\\.|(key|value|header)\\.converter(\\.|$)|topic\\.creation\\.");

    private static final Pattern PLUGIN_SETTING = Pattern.compile("(transforms|predicates)\\..+\\..*");
    private static final Set<String> ALWAYS_VALID = Set.of("name", "connector.class", "transforms", "predicates");

    void requireSource() {
        Map<String, String> settings = given.merged();
        String type = settings.getOrDefault("connector.class", "").strip();
        String sinksKey = type.contains("Sink") ? "connector.class" : "output.path";
        if (type.contains("Sink") || (type.isEmpty() && given.inFile().containsKey(sinksKey))) {
            throw given.invalid(sinksKey, "these are a sink's settings, and preview shows what a source sends");
        } else if (!type.matches("|(io\\.recsep\\.connect\\.source\\.)?RecsepSourceConnector|RecsepSource")) {
            throw given.invalid("connector.class", "preview runs only io.recsep.connect.source.RecsepSourceConnector");
        }
    }

    /** @param ofPlugins the keys that the listed transforms and predicates take */
    void checkKeys(Set<String> ofPlugins, Consumer<String> warnings) {
        Set<String> ofSource = SourceConfigDef.CONFIG.build().names();
        given.merged().forEach((key, value) -> {
            if (ofSource.contains(key)
                    || ofPlugins.contains(key)
                    || ALWAYS_VALID.contains(key)
                    || PASSED_ON.matcher(key).lookingAt()) {
                return;
            }
            ConfigDef ofConnect = SourceConnectorConfig.configDef();
            ConfigDef.ConfigKey definition = ofConnect.configKeys().get(key);
            if (definition != null) {
                checkValue(definition, value);
            } else if (isOfUnlistedPlugin(key, ofPlugins)) {
                String problem = "Connect ignores it, since the setting " + key.substring(0, key.indexOf('.'))
                        + " does not list that name";
                if (given.isOption(key)) {
                    throw given.invalid(key, problem);
                }
                warnings.accept(given.place(key) + ": " + problem);
            } else {
                List<String> known = new ArrayList<>(ofSource);
                known.addAll(ofPlugins);
                known.addAll(ofConnect.names());
                refuseUnknown(key, value, known);
            }
        });
    }

    private void refuseUnknown(String key, String value, List<String> known) {
        // In a properties file, the rest of a secret that was broken over two lines is read as a key.
        if (!given.isOption(key) && (value.isEmpty() || !key.matches("[\\w.-]+")) && !key.matches("[a-z]+(\\.\\w+)+")) {
            throw given.invalid("a line", "it is not KEY=VALUE, and is not shown since it may be part of a secret");
        }
        throw given.invalid(key, "the source has no such setting" + Suggestion.didYouMean(key, known));
    }

    private static boolean isOfUnlistedPlugin(String key, Set<String> ofPlugins) {
        return PLUGIN_SETTING.matcher(key).matches()
                && ofPlugins.stream()
                        .filter(known -> known.endsWith(".type"))
                        .noneMatch(type -> key.startsWith(type.substring(0, type.length() - "type".length())));
    }

    private void checkValue(ConfigDef.ConfigKey definition, String value) {
        try {
            if (!given.needsProvider(definition.name)) {
                Object parsed = ConfigDef.parseType(definition.name, value, definition.type);
                if (definition.validator != null) {
                    definition.validator.ensureValid(definition.name, parsed);
                }
            }
        } catch (ConfigException e) {
            throw given.invalid(definition.name, String.valueOf(e.getMessage()));
        }
    }
}
