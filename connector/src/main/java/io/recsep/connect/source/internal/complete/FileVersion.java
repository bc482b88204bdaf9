package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.ResolvedRule;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.SplitPlan;

/**
 * One version of a file: its bytes, the settings that they are read under, and the id by which sinks know it.
 *
 * @param order rises with each version of a path, so that the same bytes uploaded again are a new version
 * @param readSettings the {@link SourceSettings#readSettingsDigest} that it is read under
 * @param replaces an earlier version of the path was known when this one was found
 */
record FileVersion(
        long id, long order, long readSettings, FileAttributes attributes, ContentInfo contents, boolean replaces) {
    /**
     * The id depends on nothing that a crash can lose. A file is sent again if none of its offsets was stored, and a
     * sink must then recognise it.
     */
    static FileVersion of(
            SourceSettings settings, String name, FileAttributes attributes, ContentInfo contents, long earlierOrder) {
        long order = Math.max(attributes.changedNanos(), earlierOrder + 1);
        long id = Digests.of(
                settings.connector,
                name,
                order,
                attributes.size(),
                contents.hash(),
                contents.encoding(),
                settings.readSettingsDigest);
        // Release 1.0.0 split every file as the setting says. A sink must not continue its lines with ones split
        // otherwise.
        if (ResolvedRule.headBytes(settings.rule) > 0 && !contents.rule().equals(settings.rule)) {
            id = Digests.of(id, contents.rule().format());
        }
        return new FileVersion(
                id, order, settings.readSettingsDigest, attributes, contents, earlierOrder != Long.MIN_VALUE);
    }

    String fileId() {
        return RecordHeaders.VERSION_PREFIX + Digests.hex(id);
    }

    String key(String name) {
        return contents.compression() == Compression.GZIP ? GzipNames.withoutSuffix(name) : name;
    }

    FileVersion withAttributes(FileAttributes current) {
        return new FileVersion(id, order, readSettings, current, contents, replaces);
    }

    SplitPlan plan(String name, SplitPlan.RecordOptions options) {
        SplitPlan.FileFormat content = new SplitPlan.FileFormat(
                contents.encoding(),
                contents.bomLength(),
                contents.binary(),
                attributes.size(),
                attributes.modifiedMillis());
        return new SplitPlan(key(name), fileId(), content, contents.rule(), options);
    }
}
