package io.recsep.internal.content;

import io.recsep.internal.charset.detect.CharsetChoice;
import io.recsep.internal.io.Disk;
import io.recsep.internal.lines.SeparatorRule;
import java.util.function.LongConsumer;

/** The settings behind {@link io.recsep.ReadOptions}. */
public record ReadSettings(
        SeparatorRule rule, CharsetChoice charsets, boolean binaryAsText, LongConsumer progress, Disk disk) {
    public ReadSettings withRule(SeparatorRule other) {
        return new ReadSettings(other, charsets, binaryAsText, progress, disk);
    }
}
