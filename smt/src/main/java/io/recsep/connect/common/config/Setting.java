package io.recsep.connect.common.config;

import java.util.function.Function;

/**
 * One connector setting.
 *
 * @param fallback its default as a user would write it
 * @param parser throws {@link IllegalArgumentException} with what is wrong
 */
public record Setting<T>(String name, String fallback, Function<String, T> parser) {
    @Override
    public String toString() {
        return name;
    }
}
