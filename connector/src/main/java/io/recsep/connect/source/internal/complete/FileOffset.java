package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.StoredOffset;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.OffsetTombstones;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.Compression;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.SplitCursor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The source offset of a complete file: which version is being sent, and how far it has got. */
public record FileOffset(FileVersion version, SplitCursor cursor, SendState state, AckEvidence evidence) {
    public static final String PARTITION_KEY = OffsetTombstones.PARTITION_KEY;

    /** Format 2 adds the checksum, the {@link AckEvidence}, and whether the version replaces another. */
    private static final long VERSION = 2;

    /** The one field of the offset that an operator writes to have a file sent and published again. */
    static final String RESEND = "resend";

    private static final FileAttributes NO_ATTRIBUTES = new FileAttributes(0, 0, 0);

    /** Stored by name. */
    enum SendState {
        READING,
        DONE,
        /** The version was abandoned or removed, so any file at the path is a new version. */
        CLOSED
    }

    /** Tells an operator how to write {@link #RESEND}. */
    static String howToResend(String connector) {
        return "stop the source, and give the file the offset {\"resend\": \"any new word\"} with PATCH /connectors/"
                + connector + "/offsets";
    }

    public static Map<String, String> partition(String name) {
        return Map.of(PARTITION_KEY, name);
    }

    public static FileOffset read(String name, Map<String, ?> fields) {
        Object resend = fields.get(RESEND);
        if (resend != null) {
            // The order is later than any time and depends on the operator's word, so the next version gets a new id.
            long order = (Digests.of(resend) >>> 3) | (1L << 62);
            ContentInfo unknown = new ContentInfo(
                    0, 0, Encoding.utf8(), 0, false, Compression.NONE, SeparatorRule.AUTO, Keep.NOTHING);
            return new FileOffset(
                    new FileVersion(0, order, 0, NO_ATTRIBUTES, unknown, false),
                    SplitCursor.start(0),
                    SendState.CLOSED,
                    AckEvidence.UNKNOWN);
        }
        return StoredOffset.read(name, fields, VERSION, stored -> {
            ContentInfo contents = new ContentInfo(
                    stored.hex("hash"),
                    stored.hex("sample"),
                    stored.encoding(),
                    (int) stored.number("bom"),
                    stored.flag("binary"),
                    stored.flag("gzip") ? Compression.GZIP : Compression.NONE,
                    stored.rule(),
                    stored.keep());
            FileAttributes attributes =
                    new FileAttributes(stored.number("size"), stored.hex("modified"), stored.hex("changed"));
            return new FileOffset(
                    new FileVersion(
                            stored.hex("id"),
                            stored.hex("order"),
                            stored.hex("reading"),
                            attributes,
                            contents,
                            stored.version() > 1 && stored.flag("replaces")),
                    cursor(stored),
                    SendState.valueOf(stored.text("state").toUpperCase(Locale.ROOT)),
                    stored.version() > 1 ? AckEvidence.read(stored) : AckEvidence.UNKNOWN);
        });
    }

    /** Returns the stored offsets of these files by name, or empty if the store cannot be read now. */
    static Optional<Map<String, FileOffset>> lookUp(OffsetLookup lookup, List<String> names) {
        return lookup.read(names.stream().map(FileOffset::partition).toList()).map(stored -> {
            Map<String, FileOffset> offsets = new HashMap<>();
            for (String name : names) {
                Map<String, Object> fields = stored.get(partition(name));
                if (fields != null) {
                    offsets.put(name, read(name, fields));
                }
            }
            return offsets;
        });
    }

    public Map<String, Object> stored() {
        return stored(null);
    }

    /**
     * The acks are read only when Connect stores the offset. By then they include this record's acknowledgement, except
     * on an exactly-once worker, where they are one transaction behind.
     */
    Map<String, Object> stored(@Nullable Acks acks) {
        return StoredOffset.of(VERSION, fields -> {
            StoredOffset.putCursor(fields, cursor);
            ContentInfo contents = version.contents();
            fields.put("state", state.name().toLowerCase(Locale.ROOT));
            fields.put("id", Digests.hex(version.id()));
            fields.put("order", Digests.hex(version.order()));
            fields.put("reading", Digests.hex(version.readSettings()));
            fields.put("size", attributes().size());
            fields.put("modified", Digests.hex(attributes().modifiedNanos()));
            fields.put("changed", Digests.hex(attributes().changedNanos()));
            fields.put("hash", Digests.hex(contents.hash()));
            fields.put("sample", Digests.hex(contents.sample()));
            fields.put("bom", (long) contents.bomLength());
            fields.put("binary", contents.binary());
            fields.put("gzip", contents.compression() == Compression.GZIP);
            StoredOffset.putCharsetAndRule(fields, contents.encoding(), contents.rule());
            StoredOffset.putKeep(fields, contents.keep());
            fields.put("replaces", version.replaces());
            fields.put("checksum", cursor.checksum());
            (acks == null ? evidence : evidence.with(acks)).putInto(fields);
        });
    }

    /** Tells whether an operator wrote it, with {@link #RESEND}. */
    boolean asksToResend() {
        return state == SendState.CLOSED && attributes().equals(NO_ATTRIBUTES);
    }

    FileAttributes attributes() {
        return version.attributes();
    }

    FileOffset closed() {
        return new FileOffset(version, cursor, SendState.CLOSED, evidence);
    }

    FileOffset withAttributes(FileAttributes current) {
        return new FileOffset(version.withAttributes(current), cursor, state, evidence);
    }

    FileOffset withEvidence(AckEvidence other) {
        return new FileOffset(version, cursor, state, other);
    }

    /**
     * Fills in the evidence of an offset in format 1, which has none. The present settings are assumed if the file was
     * partly sent, as in an upgrade, or if sending it again would break exactly-once. Otherwise it proves nothing.
     */
    FileOffset withAssumedEvidence(SourceSettings settings) {
        boolean strict = (state == SendState.READING || settings.requiresExactlyOnce) && !settings.toleratesErrors;
        return evidence.destination().isEmpty()
                ? withEvidence(new AckEvidence(settings.destination, strict, false, null, false))
                : this;
    }

    private static SplitCursor cursor(StoredOffset stored) {
        SplitCursor place = stored.cursor();
        long checksum = stored.version() > 1 ? stored.number("checksum") : SplitCursor.NO_CHECKSUM;
        if (checksum < SplitCursor.NO_CHECKSUM || checksum > 0xffffffffL) {
            throw new IllegalArgumentException("its checksum is out of range");
        }
        return new SplitCursor(place.position(), place.line(), place.part(), place.scanState(), checksum);
    }
}
