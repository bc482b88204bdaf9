package io.recsep.connect.sink.internal;

import io.recsep.connect.common.task.Digests;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * What the connector's config shows of how records reach its tasks. A task cannot see the worker's config.
 *
 * @param view a digest of the settings that decide which records a task sees, and what they look like
 * @param seekTimeoutMillis how long a record may take after a seek, which waits for the running fetch and then its own
 * @param failsOutOfRange {@code auto.offset.reset=none}, under which a seek to an expired record fails the task
 */
public record ConsumerSettings(long view, long seekTimeoutMillis, boolean failsOutOfRange) {
    private static final long BASE_SEEK_TIMEOUT_MILLIS = 10_000;
    private static final String OVERRIDE = "consumer.override.";
    private static final String VIEW_KEYS = "(transforms|predicates|(key|value|header)\\.converter)(\\..*)?"
            + "|errors\\.tolerance|consumer\\.override\\.isolation\\.level";

    static ConsumerSettings of(Map<String, String> properties) {
        Map<String, String> view = new TreeMap<>(properties);
        view.keySet().removeIf(key -> !key.matches(VIEW_KEYS));
        String wait = override(properties, "fetch.max.wait.ms");
        return new ConsumerSettings(
                Digests.of(view.toString()),
                BASE_SEEK_TIMEOUT_MILLIS + 2 * (wait.matches("[0-9]{1,10}") ? Long.parseLong(wait) : 0),
                override(properties, "auto.offset.reset").equalsIgnoreCase("none"));
    }

    private static String override(Map<String, String> properties, String name) {
        return Objects.toString(properties.get(OVERRIDE + name), "").strip();
    }
}
