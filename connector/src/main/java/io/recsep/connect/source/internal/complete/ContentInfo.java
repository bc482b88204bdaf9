package io.recsep.connect.source.internal.complete;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;

/**
 * What {@link FileInspector} found out about a file's content.
 *
 * @param hash of all its bytes, before any gzip is expanded
 * @param sample a hash of its first and last bytes, which is checked before resuming, to save reading the whole file
 * @param rule as resolved for this file, so never {@code dominant}
 */
record ContentInfo(
        long hash,
        long sample,
        Encoding encoding,
        int bomLength,
        boolean binary,
        Compression compression,
        SeparatorRule rule,
        Keep keep) {}
