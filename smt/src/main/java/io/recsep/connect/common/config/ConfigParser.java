package io.recsep.connect.common.config;

import io.recsep.internal.util.Printable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;

/** One reading of a connector's configuration. It goes on past mistakes, and pins each to its key. */
public final class ConfigParser {
    private final Map<String, String> properties;
    private final Map<String, String> mistakes = new LinkedHashMap<>();

    public ConfigParser(Map<String, String> properties) {
        this.properties = properties;
    }

    /** Returns the value, or the default after noting a mistake. */
    public <T> T get(Setting<T> setting) {
        return find(setting).orElseGet(() -> setting.parser().apply(setting.fallback()));
    }

    /** Returns the value, or nothing after noting a mistake. */
    public <T> Optional<T> find(Setting<T> setting) {
        String text = properties.get(setting.name());
        try {
            return Optional.of(setting.parser().apply(text == null ? setting.fallback() : text));
        } catch (IllegalArgumentException e) {
            refuse(setting.name(), Printable.cause(e));
            return Optional.empty();
        }
    }

    /** One of Connect's own settings, or the empty string. */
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

    /** Throws for the first mistake. */
    public void check() {
        mistakes.forEach((key, mistake) -> {
            throw new ConfigException(key + ": " + mistake);
        });
    }

    /** What Connect's validation shows. */
    public Config report(ConfigDef definition) {
        Map<String, ConfigValue> values = new LinkedHashMap<>(definition.validateAll(properties));
        mistakes.forEach((key, mistake) -> {
            // One of Connect's own keys gets no value here, since the worker would cast it to that key's type.
            ConfigValue value = values.computeIfAbsent(key, ConfigValue::new);
            if (value.errorMessages().isEmpty()) {
                value.addErrorMessage(mistake);
            }
        });
        return new Config(List.copyOf(values.values()));
    }
}
