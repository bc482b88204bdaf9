package io.recsep.connect.source.internal.complete;

import io.recsep.connect.internal.Digests;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.StoredOffset;
import io.recsep.connect.source.internal.Tombstones;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.scan.Rule;
import io.recsep.internal.text.Encoding;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** How far a version of a complete file has been sent. */
public record FileOffset(FileVersion version, Cursor cursor, State state) {
    public static final String PARTITION_KEY = Tombstones.PARTITION_KEY;

    /** The one field of the offset that an operator writes to have a file sent and published again. */
    static final String RESEND = "resend";

    /** Stored by name. */
    enum State {
        READING,
        DONE,
        /** Whatever is at the path now is a new version. */
        CLOSED
    }

    public static Map<String, String> partition(String name) {
        return Map.of(PARTITION_KEY, name);
    }

    public static FileOffset read(String name, Map<String, ?> fields) {
        Object resend = fields.get(RESEND);
        if (resend != null) {
            // An order past any time, and one that the operator's word decides, gives the next version a new id.
            long order = (Digests.of(resend) >>> 3) | (1L << 62);
            Contents unknown = new Contents(0, 0, Encoding.utf8(), 0, false, false, Rule.AUTO);
            return new FileOffset(
                    new FileVersion(0, order, 0, new Stamp(0, 0, 0), unknown), Cursor.start(0), State.CLOSED);
        }
        return StoredOffset.read(name, fields, stored -> {
            Contents contents = new Contents(
                    stored.hex("hash"),
                    stored.hex("sample"),
                    stored.encoding(),
                    (int) stored.number("bom"),
                    stored.flag("binary"),
                    stored.flag("gzip"),
                    stored.rule());
            Stamp stamp = new Stamp(stored.number("size"), stored.hex("modified"), stored.hex("changed"));
            return new FileOffset(
                    new FileVersion(stored.hex("id"), stored.hex("order"), stored.hex("reading"), stamp, contents),
                    stored.cursor(),
                    State.valueOf(stored.text("state").toUpperCase(Locale.ROOT)));
        });
    }

    /** The offsets of those files that have one, by name; or nothing if the store cannot be read now. */
    static Optional<Map<String, FileOffset>> lookUp(OffsetLookup lookup, Collection<InputFile> files) {
        List<Map<String, String>> partitions =
                files.stream().map(file -> partition(file.name)).toList();
        return lookup.read(partitions).map(stored -> {
            Map<String, FileOffset> offsets = new HashMap<>();
            for (InputFile file : files) {
                Map<String, Object> fields = stored.get(partition(file.name));
                if (fields != null) {
                    offsets.put(file.name, read(file.name, fields));
                }
            }
            return offsets;
        });
    }

    public Map<String, Object> stored() {
        return StoredOffset.of(cursor, fields -> {
            Contents contents = version.contents();
            fields.put("state", state.name().toLowerCase(Locale.ROOT));
            fields.put("id", Digests.hex(version.id()));
            fields.put("order", Digests.hex(version.order()));
            fields.put("reading", Digests.hex(version.reading()));
            fields.put("size", version.stamp().size());
            fields.put("modified", Digests.hex(version.stamp().modifiedNanos()));
            fields.put("changed", Digests.hex(version.stamp().changedNanos()));
            fields.put("hash", Digests.hex(contents.hash()));
            fields.put("sample", Digests.hex(contents.sample()));
            fields.put("bom", (long) contents.bomLength());
            fields.put("binary", contents.binary());
            fields.put("gzip", contents.gzip());
            StoredOffset.putReading(fields, contents.encoding(), contents.rule());
        });
    }

    FileOffset closed() {
        return new FileOffset(version, cursor, State.CLOSED);
    }

    FileOffset restamped(Stamp now) {
        return new FileOffset(version.restamped(now), cursor, state);
    }
}
