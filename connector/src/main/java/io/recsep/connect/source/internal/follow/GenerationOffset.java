package io.recsep.connect.source.internal.follow;

import io.recsep.connect.internal.Digests;
import io.recsep.connect.source.internal.StoredOffset;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.scan.Rule;
import io.recsep.internal.text.Encoding;
import java.util.Map;

/**
 * How far one generation of a followed file has been sent. These offsets are kept in numbered slots and not by path,
 * since a task has to find them all after a restart, wherever the files have gone, and Connect cannot list offsets.
 *
 * @param key the path that the log was first seen at
 * @param number counts the log's generations
 */
public record GenerationOffset(
        String key, long id, long number, Place place, Reading reading, Fingerprint print, Cursor cursor) {
    public static final String PARTITION_KEY = "slot";
    private static final long VERSION = 1;

    /** Where the file was last read. */
    record Place(String name, long inode, long modifiedNanos) {}

    /**
     * How its bytes are read.
     *
     * @param provisional only ASCII has been sent, so the charset may still turn out to be another
     */
    public record Reading(Encoding encoding, int bomLength, boolean provisional, Rule rule) {}

    public static Map<String, String> partition(int slot) {
        return Map.of(PARTITION_KEY, String.valueOf(slot));
    }

    public static GenerationOffset read(Object partition, Map<String, ?> fields) {
        return StoredOffset.read(
                partition,
                fields,
                VERSION,
                stored -> new GenerationOffset(
                        stored.text("file"),
                        stored.hex("id"),
                        stored.number("generation"),
                        new Place(stored.text("at"), stored.hex("inode"), stored.hex("modified")),
                        new Reading(
                                stored.encoding(),
                                (int) stored.number("bom"),
                                stored.flag("provisional"),
                                stored.rule()),
                        new Fingerprint(
                                stored.number("origin"),
                                span(stored, "head"),
                                span(stored, "first"),
                                span(stored, "tail"),
                                stored.cursor().position()),
                        stored.cursor()));
    }

    public Map<String, Object> stored() {
        return StoredOffset.of(VERSION, cursor, fields -> {
            fields.put("file", key);
            fields.put("id", Digests.hex(id));
            fields.put("generation", number);
            fields.put("at", place.name());
            fields.put("inode", Digests.hex(place.inode()));
            fields.put("modified", Digests.hex(place.modifiedNanos()));
            fields.put("bom", (long) reading.bomLength());
            fields.put("provisional", reading.provisional());
            StoredOffset.putReading(fields, reading.encoding(), reading.rule());
            fields.put("origin", print.origin());
            fields.put("head", span(print.head()));
            fields.put("first", span(print.firstLine()));
            fields.put("tail", span(print.tail()));
        });
    }

    /** The length in the upper half, the hash in the lower. */
    private static String span(Fingerprint.Span span) {
        return Digests.hex(((long) span.length() << 32) | span.hash());
    }

    private static Fingerprint.Span span(StoredOffset stored, String key) {
        long packed = stored.hex(key);
        if (packed >>> 32
                > Math.min(
                        Probe.HEAD_BYTES, key.equals("tail") ? stored.cursor().position() : Long.MAX_VALUE)) {
            throw new IllegalArgumentException("its field " + key + " is out of range");
        }
        return new Fingerprint.Span((int) (packed >>> 32), packed & 0xffffffffL);
    }
}
