package io.recsep.internal.file;

import io.recsep.internal.detect.CharsetChoice;
import io.recsep.internal.io.Disk;
import io.recsep.internal.scan.Rule;
import java.util.function.LongConsumer;

/** The settings behind {@link io.recsep.ReadOptions}. */
public record Reading(Rule rule, CharsetChoice charsets, boolean binaryAsText, LongConsumer progress, Disk disk) {
    public Reading withRule(Rule other) {
        return new Reading(other, charsets, binaryAsText, progress, disk);
    }
}
