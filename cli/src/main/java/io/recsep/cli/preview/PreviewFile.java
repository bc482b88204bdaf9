package io.recsep.cli.preview;

import java.nio.file.Path;

/**
 * A file to show.
 *
 * @param name what the source calls it, and so its key
 * @param relative the path that has this name, with any bytes that are not UTF-8
 * @param location where its bytes are
 * @param shown what messages call it
 */
record PreviewFile(String name, Path relative, Path location, String shown) {}
