package io.recsep.connect.common.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;

/** A transform cannot split a record, so the source leaves room in each message for what its transforms may add. */
public final class TransformHeadroom {
    /** For {@code recsep.edits} and {@code recsep.layout}, not counting the transform's settings. */
    private static final int PER_TRANSFORM = 512;

    /** For the two headers that a predicate writes, even if many transforms use it. */
    private static final int PER_PREDICATE = 512;

    /** Settings travel in a header. URL encoding can turn one byte into three, and JSON escaping into six. */
    private static final int PER_BYTE_OF_SETTING = 6;

    private static final int MOST = 512 * 1024;

    private TransformHeadroom() {}

    /** Returns the bytes to leave free under a connector's settings: none unless it has a transform or a predicate of recsep's. */
    public static int forTransforms(Map<String, String> connector) {
        long bytes = 0;
        for (ChainEntry predicate : ChainEntry.predicates(connector)) {
            bytes += mayBeOurs(predicate) ? PER_PREDICATE : 0;
        }
        for (ChainEntry transform : ChainEntry.transforms(connector)) {
            if (mayBeOurs(transform)) {
                bytes += PER_TRANSFORM;
                for (String value : transform.settings().values()) {
                    bytes += (long) PER_BYTE_OF_SETTING * String.valueOf(value).getBytes(UTF_8).length;
                }
            }
        }
        return (int) Math.min(bytes, MOST);
    }

    /** Connect also takes a class's simple name. */
    private static boolean mayBeOurs(ChainEntry entry) {
        String type = entry.type();
        return !type.isEmpty() && (type.startsWith("io.recsep.smt.") || !type.contains("."));
    }
}
