package io.recsep.internal.record;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.SeparatorRule;

/** How one version of one file becomes records. The rule is never {@code dominant}. */
public record SplitPlan(String key, String fileId, FileFormat format, SeparatorRule rule, RecordOptions options) {
    /** What the file holds. A binary file is split at fixed lengths, and its strings have one character per byte. */
    public record FileFormat(Encoding encoding, int bomLength, boolean binary, long size, long modifiedMillis) {}

    /**
     * The source's settings for records.
     *
     * @param maxBytes the size of a Kafka message that each record must fit
     * @param headroom how many of those bytes to leave free for what transforms add
     */
    public record RecordOptions(
            boolean blocks, boolean bytes, boolean endMarker, long skipLines, int maxBytes, int headroom) {
        /** Kafka's default. */
        public static final int DEFAULT_MAX_BYTES = MessageSize.MAX_MESSAGE;

        public RecordOptions(boolean blocks, boolean bytes, boolean endMarker, long skipLines) {
            this(blocks, bytes, endMarker, skipLines, DEFAULT_MAX_BYTES, 0);
        }
    }
}
