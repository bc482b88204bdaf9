package io.recsep.connect.source.internal.complete;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name, {@code .recsep-sent-HASH.OWNER-NAME}, that a file has during its cleanup. Under its own name, an upload
 * could replace the file between the last check and the removal (K4). The cleanup name records what was sent, to which
 * topic and by which connector, so that this connector can finish the cleanup after a crash (K5).
 *
 * @param name the file's own path below the input folder
 * @param hash of its bytes and its modification time; in a name from release 1.0.0, of its bytes alone
 * @param connector a digest of the connector's name; empty in a name from release 1.0.0
 * @param destination a digest of the topic; empty in a name from release 1.0.0
 * @param token random for each try, so that a task that froze and its successor never rename two files to one name
 */
record CleanupName(String name, long hash, String connector, String destination, String token) {
    private static final String PREFIX = ".recsep-sent-";
    private static final Pattern NAME = Pattern.compile("(?s)(.*/)?" + Pattern.quote(PREFIX)
            + "([0-9a-f]{16})(?:\\.([0-9a-f]{8})([0-9a-f]{8})([0-9a-f]{8}))?-([^/]+)");
    private static final int MAX_NAME_BYTES = 255;

    static CleanupName of(SourceContext source, String name, long contentHash, FileAttributes attributes) {
        SourceSettings settings = source.settings();
        return new CleanupName(
                name,
                Digests.of(contentHash, attributes.modifiedMillis()),
                digest(settings.connector),
                digest(settings.destination),
                Digests.hex(source.environment().random()).substring(8));
    }

    static @Nullable CleanupName parse(String path) {
        Matcher parts = path.contains(PREFIX) ? NAME.matcher(path) : null;
        if (parts == null || !parts.matches()) {
            return null;
        }
        return new CleanupName(
                Objects.toString(parts.group(1), "") + parts.group(6),
                HexFormat.fromHexDigitsToLong(parts.group(2)),
                Objects.toString(parts.group(3), ""),
                Objects.toString(parts.group(4), ""),
                Objects.toString(parts.group(5), ""));
    }

    /** Tells whether this name was made for this file. The same bytes with another time are another upload. */
    boolean matches(long contentHash, FileAttributes attributes) {
        return hash == (connector.isEmpty() ? contentHash : Digests.of(contentHash, attributes.modifiedMillis()));
    }

    boolean belongsTo(SourceSettings settings) {
        return connector.equals(digest(settings.connector));
    }

    /** Tells whether the file went to another topic than the connector has now. */
    boolean isForOtherTopic(SourceSettings settings) {
        return !destination.isEmpty() && !destination.equals(digest(settings.destination));
    }

    /** Returns the path to rename the file to, or the file's own path if the cleanup name would be too long. */
    Path pathBeside(Path file) {
        String owner = connector.isEmpty() ? "" : "." + connector + destination + token;
        String fileName = PREFIX + Digests.hex(hash) + owner + "-" + FileNames.name(file);
        return fileName.getBytes(UTF_8).length > MAX_NAME_BYTES
                ? file
                : FileNames.resolve(Publisher.parent(file), fileName);
    }

    private static String digest(String text) {
        return Digests.hex(Digests.of(text)).substring(8);
    }
}
