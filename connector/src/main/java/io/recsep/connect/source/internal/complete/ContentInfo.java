package io.recsep.connect.source.internal.complete;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.SeparatorRule;

/**
 * What {@link FileInspector} found out about a file's content.
 *
 * @param hash of all its bytes, before any gzip is expanded
 * @param sample a hash of its first and last bytes, which is checked before resuming, to save reading the whole file
 * @param rule never {@code dominant}, which has been resolved to a separator
 */
record ContentInfo(
        long hash,
        long sample,
        Encoding encoding,
        int bomLength,
        boolean binary,
        Compression compression,
        SeparatorRule rule) {}
