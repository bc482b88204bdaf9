package io.recsep.connect.common.task;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A task's config. It has every property, since Connect 3.6 restarts a task only if that config changes. */
public final class TaskConfigs {
    private static final String NUMBER = "recsep.task.number";
    private static final String COUNT = "recsep.task.count";

    private TaskConfigs() {}

    public static List<Map<String, String>> of(Map<String, String> properties, int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> {
                    Map<String, String> task = new HashMap<>(properties);
                    task.put(NUMBER, String.valueOf(number));
                    task.put(COUNT, String.valueOf(count));
                    return task;
                })
                .toList();
    }

    public static int number(Map<String, String> task) {
        return Integer.parseInt(task.getOrDefault(NUMBER, "0"));
    }

    public static int count(Map<String, String> task) {
        return Integer.parseInt(task.getOrDefault(COUNT, "1"));
    }

    public static String connectorName(Map<String, String> properties) {
        return properties.getOrDefault("name", "recsep");
    }
}
