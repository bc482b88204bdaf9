package io.recsep.smt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;

/** A transform cannot split a record, so the source leaves room in each message for what its transforms may add. */
public final class Headroom {
    /** A note's fields beside the edit's settings, a layout, and the names of both headers. */
    private static final int PER_TRANSFORM = 512;

    /** URL-encoding makes up to three bytes of one, and the JSON of a control character six. */
    private static final int PER_BYTE_OF_SETTING = 6;

    private static final int MOST = 512 * 1024;

    private Headroom() {}

    /** Returns the bytes to leave free under a connector's settings: none unless it has one of recsep's transforms. */
    public static int forTransforms(Map<String, String> connector) {
        long bytes = 0;
        for (String alias : String.valueOf(connector.get("transforms")).split(",", -1)) {
            String prefix = "transforms." + alias.strip() + ".";
            String type = connector.get(prefix + "type");
            if (type == null || !mayBeOurs(type.strip())) {
                continue;
            }
            bytes += PER_TRANSFORM;
            for (Map.Entry<String, String> setting : connector.entrySet()) {
                if (setting.getKey().startsWith(prefix)) {
                    bytes += (long) PER_BYTE_OF_SETTING
                            * String.valueOf(setting.getValue()).getBytes(UTF_8).length;
                }
            }
        }
        return (int) Math.min(bytes, MOST);
    }

    /** Connect also takes a class's simple name. */
    private static boolean mayBeOurs(String type) {
        return type.startsWith("io.recsep.smt.") || !type.contains(".");
    }
}
