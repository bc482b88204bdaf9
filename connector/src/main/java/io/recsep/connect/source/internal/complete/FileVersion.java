package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.content.Compression;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.SplitPlan;

/**
 * One version of one file.
 *
 * @param order rises with each version of a path, so that the same bytes dropped again are a new version
 * @param reading the {@link SourceSettings#readingDigest} that it is read under
 * @param replaces an earlier version of the path was known when this one came
 */
record FileVersion(long id, long order, long reading, FileAttributes stamp, ContentInfo contents, boolean replaces) {
    /**
     * The id depends on nothing that a crash can lose, since a file may be sent again before any of its offsets is
     * stored, and a sink must know it.
     */
    static FileVersion of(
            SourceSettings settings, String name, FileAttributes stamp, ContentInfo contents, long earlierOrder) {
        long order = Math.max(stamp.changedNanos(), earlierOrder + 1);
        long id = Digests.of(
                settings.connector,
                name,
                order,
                stamp.size(),
                contents.hash(),
                contents.encoding(),
                settings.readingDigest);
        return new FileVersion(id, order, settings.readingDigest, stamp, contents, earlierOrder != Long.MIN_VALUE);
    }

    String fileId() {
        return RecordHeaders.VERSION_PREFIX + Digests.hex(id);
    }

    String key(String name) {
        return contents.compression() == Compression.GZIP ? GzipNames.withoutSuffix(name) : name;
    }

    FileVersion restamped(FileAttributes now) {
        return new FileVersion(id, order, reading, now, contents, replaces);
    }

    SplitPlan plan(String name, SplitPlan.RecordOptions style) {
        SplitPlan.FileFormat content = new SplitPlan.FileFormat(
                contents.encoding(), contents.bomLength(), contents.binary(), stamp.size(), stamp.modifiedMillis());
        return new SplitPlan(key(name), fileId(), content, contents.rule(), style);
    }
}
