package io.recsep.cli.console;

import static java.util.stream.Collectors.joining;

import io.recsep.internal.util.Printable;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes maps, collections, numbers, booleans and null as JSON, and anything else as a string. */
final class Json {
    private Json() {}

    static String of(@Nullable Object value) {
        if (value == null || value instanceof Number || value instanceof Boolean) {
            return String.valueOf(value);
        } else if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> of(String.valueOf(entry.getKey())) + ":" + of(entry.getValue()))
                    .collect(joining(",", "{", "}"));
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(Json::of).collect(joining(",", "[", "]"));
        }
        // Every escape that Printable writes is valid in JSON too.
        return '"' + Printable.of(value.toString().replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }
}
