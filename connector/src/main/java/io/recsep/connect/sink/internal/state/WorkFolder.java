package io.recsep.connect.sink.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.common.task.Digests;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Publisher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names the files in one sink's part of the work folder.
 *
 * <pre>
 * CONNECTOR/TOPIC-PARTITION/epoch-N-OWNER/checkpoint-N, staged-*, ids-*
 * CONNECTOR/rejected/NAME, NAME.reason
 * CONNECTOR/spellings/DIGEST
 * </pre>
 */
public record WorkFolder(Path root) {
    public static final String DEFAULT_NAME = ".recsep";
    public static final String REASON_SUFFIX = ".reason";

    static final String REJECTED = "rejected";
    static final String SPELLINGS = "spellings";
    private static final Pattern PARTITION_NAME = Pattern.compile(".+-[0-9]+(\\+[0-9a-f]{16})?");
    private static final int MAX_NAME = 120;

    public static WorkFolder of(Path workPath, String connector) {
        return new WorkFolder(workPath.resolve(fileName(connector)));
    }

    /** Makes a partition's folder if it is missing. The names are durable after the publisher's sync. */
    public Path makePartition(Disk disk, Publisher publisher, String topic, int partition) throws IOException {
        return makeOwn(disk, publisher, makeOwn(disk, publisher, root).resolve(fileName(topic) + "-" + partition));
    }

    /** Returns a partition's folder, or null if it has none. */
    public @Nullable Path findPartition(Disk disk, String topic, int partition) throws IOException {
        Path sink = findOwn(disk, root);
        return sink == null ? null : findOwn(disk, sink.resolve(fileName(topic) + "-" + partition));
    }

    /** The folders of all partitions that the sink has had, in any topic. */
    public List<Path> partitions(Disk disk) throws IOException {
        Path sink = findOwn(disk, root);
        List<Path> entries = sink == null ? List.of() : DiskFiles.list(disk, sink);
        return entries.stream()
                .filter(folder -> PARTITION_NAME
                        .matcher(String.valueOf(folder.getFileName()))
                        .matches())
                .toList();
    }

    /** The file that records a target's exact name, where storage that ignores case shows its folder otherwise. */
    public Path spelling(String foldedPath) {
        return root.resolve(SPELLINGS).resolve(Digests.hex(Digests.of(foldedPath)));
    }

    public Path rejected() {
        return root.resolve(REJECTED);
    }

    /** Where a staged file goes when it is rejected. */
    public Path rejected(String key, String stagedName) {
        return rejected().resolve(fileName(key.substring(key.lastIndexOf('/') + 1)) + "." + stagedName);
    }

    /** Turns any text into a short name that is valid on every file system. Different texts give different names. */
    public static String fileName(String text) {
        StringBuilder name = new StringBuilder();
        for (byte next : text.getBytes(UTF_8)) {
            boolean plain = next > 0
                    && (Character.isLetterOrDigit(next)
                            || next == '-'
                            || next == '_'
                            || (next == '.' && !name.isEmpty()));
            name.append(
                    plain ? String.valueOf((char) next) : "%" + HexFormat.of().toHexDigits(next));
        }
        return name.length() <= MAX_NAME && !name.isEmpty()
                ? name.toString()
                : name.substring(0, Math.min(name.length(), MAX_NAME)) + "+" + Digests.hex(Digests.of(text));
    }

    /** Makes the folder of this name, or one with a digest added if the name is taken in another case. */
    private static Path makeOwn(Disk disk, Publisher publisher, Path usual) throws IOException {
        publisher.createFolders(usual);
        Path own = disk.stat(withDigest(usual)) != null || isTakenByOtherCase(disk, usual) ? withDigest(usual) : usual;
        publisher.createFolders(own);
        publisher.syncLater(own);
        return own;
    }

    private static @Nullable Path findOwn(Disk disk, Path usual) throws IOException {
        if (disk.stat(withDigest(usual)) != null) {
            return withDigest(usual);
        }
        return disk.stat(usual) == null || isTakenByOtherCase(disk, usual) ? null : usual;
    }

    /** Where storage ignores case, whichever of {@code Logs} and {@code logs} comes second gets a digest. */
    private static boolean isTakenByOtherCase(Disk disk, Path usual) throws IOException {
        String name = String.valueOf(usual.getFileName());
        List<String> alike = DiskFiles.list(disk, Publisher.parent(usual)).stream()
                .map(entry -> String.valueOf(entry.getFileName()))
                .filter(name::equalsIgnoreCase)
                .toList();
        return !alike.isEmpty() && !alike.contains(name);
    }

    private static Path withDigest(Path usual) {
        String name = String.valueOf(usual.getFileName());
        return usual.resolveSibling(name + "+" + Digests.hex(Digests.of(name)));
    }
}
