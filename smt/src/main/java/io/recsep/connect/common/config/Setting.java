package io.recsep.connect.common.config;

import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a connector or a transform. {@link ConfigBuilder} declares it, and {@link ConfigParser} reads it.
 *
 * @param defaultValue null if the setting may be left out, or {@link ConfigDef#NO_DEFAULT_VALUE} if it is required
 * @param choices the values that a UI offers, if there is a fixed set
 * @param parser gets the text as the user wrote it, and throws {@link IllegalArgumentException} with what is wrong
 * @param validator checks a transform's value, which Connect has trimmed
 */
public record Setting<T>(
        String name,
        String label,
        ConfigDef.Type type,
        @Nullable Object defaultValue,
        List<Object> choices,
        Function<String, T> parser,
        ConfigDef.@Nullable Validator validator,
        String doc) {
    boolean isRequired() {
        return ConfigDef.NO_DEFAULT_VALUE.equals(defaultValue);
    }

    String defaultText() {
        return defaultValue == null || isRequired() ? "" : defaultValue.toString();
    }
}
