package io.recsep.connect.common.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.recsep.internal.util.Printable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;

/**
 * Reads the values of a plugin's settings. A connector's parser goes on past mistakes and remembers each under its key,
 * so that validation shows them all. A transform's parser throws at the first.
 */
public final class ConfigParser {
    private final Map<String, String> properties;
    private final boolean throwsAtOnce;
    private final Map<String, String> mistakes = new LinkedHashMap<>();

    private ConfigParser(Map<String, String> properties, boolean throwsAtOnce) {
        this.properties = properties;
        this.throwsAtOnce = throwsAtOnce;
    }

    /** Builds a connector's settings, or throws {@link ConfigException} for the first mistake. */
    public static <S> S parse(Map<String, String> properties, Function<ConfigParser, S> settings) {
        ConfigParser config = new ConfigParser(properties, false);
        S parsed = settings.apply(config);
        config.mistakes.forEach((key, mistake) -> {
            throw new ConfigException(key + ": " + mistake);
        });
        return parsed;
    }

    /** Runs a connector's checks, and returns their mistakes and the ConfigDef's in the form that Connect shows. */
    public static Config validate(Map<String, String> properties, ConfigDef definition, Consumer<ConfigParser> checks) {
        ConfigParser config = new ConfigParser(properties, false);
        checks.accept(config);
        Map<String, ConfigValue> values = new LinkedHashMap<>(definition.validateAll(properties));
        config.mistakes.forEach((key, mistake) -> {
            // One of Connect's own keys gets no value here, since the worker would cast it to that key's type.
            ConfigValue value = values.computeIfAbsent(key, ConfigValue::new);
            if (value.errorMessages().isEmpty()) {
                value.addErrorMessage(mistake);
            }
        });
        return new Config(List.copyOf(values.values()));
    }

    /** Throws {@link ConfigException} unless the ConfigDef accepts the values, which need not be strings. */
    public static ConfigParser forTransform(ConfigDef definition, Map<String, ?> given) {
        Map<String, String> texts = new HashMap<>();
        definition.parse(given).forEach((name, parsed) -> {
            if (given.get(name) != null) {
                // ConfigDef has trimmed the text, but in a regex or a separator the spaces and line breaks count.
                texts.put(name, parsed instanceof String ? textOf(given.get(name)) : textOf(parsed));
            } else if (!requireNonNull(definition.configKeys().get(name)).hasDefault()) {
                throw new ConfigException("The setting " + name + " is missing");
            }
        });
        return new ConfigParser(texts, true);
    }

    /** All settings as they were given, Connect's own included. */
    public Map<String, String> properties() {
        return properties;
    }

    public boolean has(Setting<?> setting) {
        return properties.get(setting.name()) != null;
    }

    /** Returns the value. If it is wrong, a connector gets the default, so that its other checks can go on. */
    public <T> T get(Setting<T> setting) {
        return get(setting, setting.parser());
    }

    /** Reads the value with another parser, which can take other settings into account. */
    public <T> T get(Setting<?> setting, Function<String, T> parser) {
        return find(setting, parser).orElseGet(() -> parser.apply(setting.defaultText()));
    }

    /** For a connector's required setting, which has no default to go on with: returns nothing if it is wrong. */
    public <T> Optional<T> find(Setting<T> setting) {
        return find(setting, setting.parser());
    }

    /** One of Connect's own settings, trimmed, or the empty string. */
    public String other(String name) {
        String text = properties.get(name);
        return text == null ? "" : text.strip();
    }

    public boolean toleratesErrors() {
        return other("errors.tolerance").equalsIgnoreCase("all");
    }

    public void refuse(String key, String mistake) {
        mistakes.putIfAbsent(key, mistake);
    }

    public void refuseIf(boolean wrong, Setting<?> setting, String mistake) {
        if (wrong) {
            refuse(setting.name(), mistake);
        }
    }

    /** Accepts a folder that is there to write to, or that can be made in one that is. */
    public void requireWritableFolder(Setting<?> setting, Path folder) {
        Path existing = Files.exists(folder) || folder.getParent() == null ? folder : folder.getParent();
        String shown = Printable.quoted(existing);
        refuseIf(!Files.exists(existing), setting, "the folder " + shown + " does not exist on this worker");
        refuseIf(!Files.isDirectory(existing), setting, shown + " is not a folder");
        refuseIf(!Files.isWritable(existing), setting, "this worker may not write to " + shown);
    }

    static String textOf(Object value) {
        return value instanceof List<?> list
                ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
                : value.toString();
    }

    private <T> Optional<T> find(Setting<?> setting, Function<String, T> parser) {
        String text = requireNonNullElse(properties.get(setting.name()), setting.defaultText());
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException e) {
            if (throwsAtOnce) {
                throw new ConfigException(setting.name(), Printable.of(text), e.getMessage());
            }
            refuse(setting.name(), Printable.cause(e));
            return Optional.empty();
        }
    }
}
