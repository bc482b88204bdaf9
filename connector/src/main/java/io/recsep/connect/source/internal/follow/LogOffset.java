package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.StoredOffset;
import io.recsep.connect.source.internal.follow.Fingerprint.HashedSpan;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.SplitCursor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Connect offset of a log: how far each of its generations has been sent (F7). Its source partition is a numbered
 * <em>slot</em> and not a path, since a task has to find all offsets after a restart, wherever the files have gone, and
 * Connect cannot list them.
 *
 * @param key the path that the log was first seen at
 * @param isVersion1 that format had a slot for each generation, so this offset has only one of the log's generations
 * @param startTasks the number of tasks, if the one that wrote it has started at the end; otherwise 0
 */
public record LogOffset(
        String key,
        boolean isVersion1,
        History history,
        int startTasks,
        List<SentProgress> generations,
        List<SeenFile> unsent) {
    public static final String PARTITION_KEY = "slot";
    private static final long VERSION = 2;

    /**
     * What is known of the log besides its listed generations. By the times here, a rotated file that matches none of
     * those is either a generation that was never seen, or an old one.
     *
     * @param earliestUnseen a generation that has not been seen yet is no older than this
     * @param forgottenUpTo the generations up to this time are finished, and no longer listed
     * @param rotating the log has rotated, and generations that no scan saw live may yet be found
     * @param target if the log is a symbolic link, its last known target; otherwise empty
     */
    record History(long nextNumber, long earliestUnseen, long forgottenUpTo, boolean rotating, String target) {}

    /** The names are stored. */
    enum GenerationState {
        OPEN,
        /** It has left the log's name, and has been read to its end. */
        ENDED,
        /** It is nowhere to be found, and has ended or been warned of. */
        GONE
    }

    /**
     * Where a generation's file was last seen, and its time at the latest read.
     *
     * @param shortCopy the {@link ScannedFile#digest} of its copy, if that ends before the fingerprint does; else 0
     */
    record FileLocation(String name, long inode, long modified, GenerationState state, long shortCopy) {
        FileLocation withFile(String name, long inode) {
            return new FileLocation(name, inode, modified, state, shortCopy);
        }

        FileLocation withModified(long modified) {
            return new FileLocation(name, inode, modified, state, shortCopy);
        }

        FileLocation withState(GenerationState state) {
            return new FileLocation(name, inode, modified, state, shortCopy);
        }

        FileLocation withShortCopy(long shortCopy) {
            return new FileLocation(name, inode, modified, state, shortCopy);
        }
    }

    /**
     * What never changes for a generation once it has a record.
     *
     * @param earliestCopy see {@link Generation#earliestCopy}
     * @param skipped the position that {@code follow.start=end} began it at, or 0
     */
    record Identity(long id, long number, long earliestCopy, long skipped) {}

    /**
     * How a generation's bytes are decoded and split.
     *
     * @param provisional only ASCII has been sent, so the charset may still turn out to be another
     * @param keep what a sink must not convert in any of its records
     * @param settingsDigest of the settings that this was chosen under; 0 in version 1
     */
    record TextFormat(
            Encoding encoding, int bomLength, boolean provisional, SeparatorRule rule, Keep keep, long settingsDigest) {
        TextFormat withRecordsOf(TextFormat other) {
            return new TextFormat(encoding, bomLength, provisional, other.rule, other.keep, settingsDigest);
        }

        TextFormat withEncoding(Encoding encoding, boolean provisional) {
            return new TextFormat(encoding, bomLength, provisional, rule, keep, settingsDigest);
        }
    }

    /**
     * @param fingerprint of what has been sent
     * @param preview of what had been previewed, if that is more
     * @param hadRemove see {@link StoredOffset#hadRemoveTransform}
     */
    record SentProgress(
            Identity identity,
            FileLocation location,
            TextFormat format,
            Fingerprint fingerprint,
            Fingerprint preview,
            SplitCursor cursor,
            boolean hadRemove) {
        SentProgress with(FileLocation location, Fingerprint preview) {
            return new SentProgress(identity, location, format, fingerprint, preview, cursor, hadRemove);
        }
    }

    /** A generation that has been seen and has no record yet. The next task has to find it too, or to warn. */
    record SeenFile(FileLocation location, long earliestCopy, Fingerprint fingerprint) {}

    static Map<String, String> partition(int slot) {
        return Map.of(PARTITION_KEY, String.valueOf(slot));
    }

    public static LogOffset read(Object partition, Map<String, ?> fields) {
        return StoredOffset.read(partition, fields, VERSION, stored -> {
            boolean isVersion1 = stored.version() == 1;
            List<SentProgress> generations = new ArrayList<>();
            for (int index = 0; index < (isVersion1 ? 1 : stored.number("generations")); index++) {
                generations.add(readProgress(isVersion1 ? stored : stored.within(index + "."), isVersion1));
            }
            List<SeenFile> unsent = new ArrayList<>();
            for (int index = 0; stored.has("unsent") && index < stored.number("unsent"); index++) {
                StoredOffset seen = stored.within("u" + index + ".");
                unsent.add(new SeenFile(
                        readLocation(seen, false),
                        seen.hex("since"),
                        readFingerprint(seen, "seen.tail", seen.number("seen"))));
            }
            History history = isVersion1
                    ? new History(stored.number("generation") + 1, stored.hex("modified"), Long.MIN_VALUE, false, "")
                    : new History(
                            stored.number("next"),
                            stored.hex("since"),
                            stored.hex("forgotten"),
                            stored.flag("rotating"),
                            stored.has("target") ? stored.text("target") : "");
            String key = stored.text("file");
            int startTasks = isVersion1 ? 0 : (int) stored.number("tasks");
            return new LogOffset(key, isVersion1, history, startTasks, generations, unsent);
        });
    }

    /** The unfinished generations of this offset that the other, from an overlapping task, does not list. */
    List<SeenFile> unfinishedUnknownTo(LogOffset other) {
        return generations.stream()
                .filter(mine -> !isVersion1
                        && mine.location.state == GenerationState.OPEN
                        && mine.location.modified > other.history.forgottenUpTo)
                .filter(mine -> other.generations.stream().noneMatch(its -> its.identity.id == mine.identity.id))
                .map(mine -> new SeenFile(
                        mine.location,
                        mine.identity.earliestCopy,
                        mine.preview.end() > mine.fingerprint.end() ? mine.preview : mine.fingerprint))
                .toList();
    }

    public Map<String, Object> stored() {
        return storedWith(null);
    }

    /** The fields, with one more generation. Every record has such a map, so it is filled only if Connect stores it. */
    Map<String, Object> storedWith(@Nullable SentProgress more) {
        return StoredOffset.of(VERSION, fields -> {
            List<SentProgress> all =
                    Stream.concat(generations.stream(), Stream.ofNullable(more)).toList();
            fields.put("file", key);
            fields.put("next", history.nextNumber);
            fields.put("since", Digests.hex(history.earliestUnseen));
            fields.put("forgotten", Digests.hex(history.forgottenUpTo));
            fields.put("rotating", history.rotating);
            if (!history.target.isEmpty()) {
                fields.put("target", history.target);
            }
            fields.put("tasks", (long) startTasks);
            fields.put("generations", (long) all.size());
            for (int index = 0; index < all.size(); index++) {
                String prefix = index + ".";
                fieldsOf(all.get(index)).forEach((name, value) -> fields.put(prefix + name, value));
            }
            if (!unsent.isEmpty()) {
                fields.put("unsent", (long) unsent.size());
            }
            for (int index = 0; index < unsent.size(); index++) {
                String prefix = "u" + index + ".";
                fieldsOf(unsent.get(index)).forEach((name, value) -> fields.put(prefix + name, value));
            }
        });
    }

    private static Map<String, Object> fieldsOf(SentProgress sent) {
        Map<String, Object> fields = fieldsOf(sent.location, sent.identity.earliestCopy, sent.fingerprint);
        StoredOffset.putCursor(fields, sent.cursor);
        fields.put("id", Digests.hex(sent.identity.id));
        fields.put("generation", sent.identity.number);
        fields.put("skipped", sent.identity.skipped);
        StoredOffset.putCharsetAndRule(fields, sent.format.encoding, sent.format.rule);
        StoredOffset.putKeep(fields, sent.format.keep);
        fields.put("bom", (long) sent.format.bomLength);
        fields.put("provisional", sent.format.provisional);
        fields.put("settings", Digests.hex(sent.format.settingsDigest));
        StoredOffset.putHadRemoveTransform(fields, sent.hadRemove);
        fields.put("tail", span(sent.fingerprint.tail()));
        if (sent.preview.end() > sent.fingerprint.end()) {
            putSeen(fields, sent.preview);
        }
        if (!sent.fingerprint.hasOpening() && sent.preview.hasOpening()) {
            fields.put("opening", span(sent.preview.opening()));
        }
        return fields;
    }

    private static Map<String, Object> fieldsOf(SeenFile unsent) {
        Map<String, Object> fields = fieldsOf(unsent.location, unsent.earliestCopy, unsent.fingerprint);
        putSeen(fields, unsent.fingerprint);
        return fields;
    }

    private static Map<String, Object> fieldsOf(FileLocation location, long earliestCopy, Fingerprint fingerprint) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("at", location.name);
        fields.put("inode", Digests.hex(location.inode));
        fields.put("modified", Digests.hex(location.modified));
        fields.put("state", location.state.name());
        if (location.shortCopy != 0) {
            fields.put("copy", Digests.hex(location.shortCopy));
        }
        fields.put("since", Digests.hex(earliestCopy));
        fields.put("origin", fingerprint.origin());
        fields.put("head", span(fingerprint.head()));
        fields.put("first", span(fingerprint.firstLine()));
        if (fingerprint.hasOpening()) {
            fields.put("opening", span(fingerprint.opening()));
        }
        return fields;
    }

    private static void putSeen(Map<String, Object> fields, Fingerprint seen) {
        fields.put("seen", seen.end());
        fields.put("seen.tail", span(seen.tail()));
    }

    private static SentProgress readProgress(StoredOffset stored, boolean isVersion1) {
        SplitCursor cursor = stored.cursor();
        FileLocation location = readLocation(stored, isVersion1);
        long seen = stored.has("seen") ? stored.number("seen") : 0;
        return new SentProgress(
                new Identity(
                        stored.hex("id"),
                        stored.number("generation"),
                        isVersion1 ? location.modified : stored.hex("since"),
                        isVersion1 ? 0 : stored.number("skipped")),
                location,
                new TextFormat(
                        stored.encoding(),
                        (int) stored.number("bom"),
                        stored.flag("provisional"),
                        stored.rule(),
                        stored.keep(),
                        isVersion1 ? 0 : stored.hex("settings")),
                readFingerprint(stored, "tail", cursor.position()),
                seen <= cursor.position() ? Fingerprint.EMPTY : readFingerprint(stored, "seen.tail", seen),
                cursor,
                stored.hadRemoveTransform());
    }

    private static FileLocation readLocation(StoredOffset stored, boolean isVersion1) {
        return new FileLocation(
                stored.text("at"),
                stored.hex("inode"),
                stored.hex("modified"),
                isVersion1 ? GenerationState.OPEN : GenerationState.valueOf(stored.text("state")),
                stored.has("copy") ? stored.hex("copy") : 0);
    }

    private static Fingerprint readFingerprint(StoredOffset stored, String tailKey, long end) {
        long origin = stored.number("origin");
        if (origin < 0 || origin > end) {
            throw new IllegalArgumentException("its field origin is out of range");
        }
        return new Fingerprint(
                origin,
                span(stored, "head", Fingerprint.HEAD_BYTES),
                span(stored, "first", Fingerprint.HEAD_BYTES),
                stored.has("opening") ? span(stored, "opening", Fingerprint.OPENING_BYTES) : HashedSpan.NONE,
                span(stored, tailKey, Math.min(Fingerprint.TAIL_BYTES, end)),
                end);
    }

    /** The length in the upper half, the hash in the lower. */
    private static String span(HashedSpan span) {
        return Digests.hex(((long) span.length() << 32) | span.hash());
    }

    private static HashedSpan span(StoredOffset stored, String key, long longest) {
        long packed = stored.hex(key);
        if (packed >>> 32 > longest) {
            throw new IllegalArgumentException("its field " + key + " is out of range");
        }
        return new HashedSpan((int) (packed >>> 32), packed & 0xffffffffL);
    }
}
