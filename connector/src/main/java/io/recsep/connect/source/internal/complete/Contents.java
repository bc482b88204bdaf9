package io.recsep.connect.source.internal.complete;

import io.recsep.internal.scan.Rule;
import io.recsep.internal.text.Encoding;

/**
 * What one full reading of a file found.
 *
 * @param hash of all of its bytes as stored
 * @param sample of its first and last bytes, to check before resuming without reading it all
 * @param rule never {@code dominant}
 */
record Contents(long hash, long sample, Encoding encoding, int bomLength, boolean binary, boolean gzip, Rule rule) {}
