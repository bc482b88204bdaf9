package io.recsep.connect.common.chain;

import io.recsep.connect.common.config.ConfigParser;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/**
 * Validates the recsep transforms and predicates in a connector's settings. Connect checks each of their settings by
 * itself and trimmed, so without this some mistakes show only when the task starts.
 */
public final class TransformValidator {
    private TransformValidator() {}

    /** Reports each mistake under the entry's {@code type} key, since it may concern several settings. */
    public static void check(ConfigParser config) {
        ChainEntry.predicates(config.properties()).forEach(entry -> configure(entry, config));
        ChainEntry.transforms(config.properties()).forEach(entry -> configure(entry, config));
    }

    private static void configure(ChainEntry entry, ConfigParser config) {
        Configurable plugin = entry.create();
        if (plugin == null) {
            return;
        }
        ConfigDef definition =
                plugin instanceof Transformation<?> transform ? transform.config() : ((Predicate<?>) plugin).config();
        if (definition.validate(entry.given()).stream()
                .anyMatch(value -> !value.errorMessages().isEmpty())) {
            return; // Connect reports these itself
        }
        try {
            plugin.configure(entry.given());
        } catch (ConfigException e) {
            config.refuse(entry.prefix() + "type", String.valueOf(e.getMessage()));
        }
    }
}
