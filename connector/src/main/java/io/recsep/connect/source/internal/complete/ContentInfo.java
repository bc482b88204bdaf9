package io.recsep.connect.source.internal.complete;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.SeparatorRule;

/**
 * What one full reading of a file found.
 *
 * @param hash of all of its bytes as stored
 * @param sample of its first and last bytes, to check before resuming without reading it all
 * @param rule never {@code dominant}
 */
record ContentInfo(
        long hash,
        long sample,
        Encoding encoding,
        int bomLength,
        boolean binary,
        Compression compression,
        SeparatorRule rule) {}
