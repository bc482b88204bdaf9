package io.recsep.connect.internal.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.internal.Digests;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * The names in one sink's part of the work folder.
 *
 * <pre>
 * CONNECTOR/TOPIC-PARTITION/epoch-N-OWNER/checkpoint-N, staged-*, ids-*
 * CONNECTOR/rejected/NAME, NAME.reason
 * </pre>
 */
public record WorkFolder(Path root) {
    public static final String DEFAULT_NAME = ".recsep";
    public static final String REASON_SUFFIX = ".reason";

    static final String REJECTED = "rejected";

    private static final int MAX_NAME = 120;

    public static WorkFolder of(Path workPath, String connector) {
        return new WorkFolder(workPath.resolve(fileName(connector)));
    }

    public Path partition(String topic, int partition) {
        return root.resolve(fileName(topic) + "-" + partition);
    }

    public Path rejected() {
        return root.resolve(REJECTED);
    }

    /** Where a staged file goes when it is set aside. */
    public Path rejected(String key, String stagedName) {
        return rejected().resolve(fileName(key.substring(key.lastIndexOf('/') + 1)) + "." + stagedName);
    }

    /** Makes any text a short name that every file system takes. Different texts give different names. */
    public static String fileName(String text) {
        StringBuilder name = new StringBuilder();
        for (byte next : text.getBytes(UTF_8)) {
            boolean plain = next > 0
                    && (Character.isLetterOrDigit(next)
                            || next == '-'
                            || next == '_'
                            || (next == '.' && !name.isEmpty()));
            name.append(
                    plain ? String.valueOf((char) next) : "%" + HexFormat.of().toHexDigits(next));
        }
        return name.length() <= MAX_NAME && !name.isEmpty()
                ? name.toString()
                : name.substring(0, Math.min(name.length(), MAX_NAME)) + "+" + Digests.hex(Digests.of(text));
    }
}
