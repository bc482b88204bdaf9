package io.recsep.connect.source.internal.complete;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.internal.Digests;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The hidden name that a file has for the moment of its cleanup. An upload can replace a file between a look at it and
 * its removal, but not under this name. The name holds the hash that Kafka has, so after a crash it can be finished.
 *
 * @param name the file's own path below the input folder
 */
record Claim(String name, long hash) {
    private static final String PREFIX = ".recsep-sent-";
    private static final Pattern NAME =
            Pattern.compile("(?s)(.*/)?" + Pattern.quote(PREFIX) + "([0-9a-f]{16})-([^/]+)");
    private static final int MAX_NAME_BYTES = 255;

    static @Nullable Claim parse(String hiddenName) {
        Matcher parts = hiddenName.contains(PREFIX) ? NAME.matcher(hiddenName) : null;
        if (parts == null || !parts.matches()) {
            return null;
        }
        String folder = parts.group(1) == null ? "" : parts.group(1);
        return new Claim(folder + parts.group(3), HexFormat.fromHexDigitsToLong(parts.group(2)));
    }

    /** Returns the file's own path if its name leaves no room for the prefix. */
    Path hiddenPath(Path file) {
        String hidden = PREFIX + Digests.hex(hash) + "-" + FileNames.name(file);
        return hidden.getBytes(UTF_8).length > MAX_NAME_BYTES
                ? file
                : FileNames.resolve(Publisher.parent(file), hidden);
    }
}
