package io.recsep.internal.record;

import static io.recsep.internal.record.HeaderValues.flag;
import static io.recsep.internal.record.HeaderValues.number;
import static io.recsep.internal.record.HeaderValues.optional;
import static io.recsep.internal.record.HeaderValues.text;
import static io.recsep.internal.record.HeaderValues.word;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.util.Printable;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A record's headers as typed fields. This is the one definition of the format that docs/record-format.md describes. A
 * field at its initial value is not written. Every value is written as a number or as text that starts with a letter,
 * since Connect's default header converter changes anything else.
 */
public final class RecordHeaders implements Cloneable {
    public static final String PREFIX = "recsep.";
    public static final String EOL = "recsep.eol";
    public static final String LINE = "recsep.line";
    public static final String FILE = "recsep.file";
    public static final String TESTED = "recsep.tested";
    public static final String VERSION_PREFIX = "v1-";

    public static final long NO_OFFSET = -1;

    private static final int MAX_FILE_ID = 256;
    private static final int MAX_EOL = 4096;

    /** Marks an empty record that is a signal and not a line. */
    public enum Marker {
        NONE,
        /** The file ends here. */
        END,
        /** This version of the file will never be finished. */
        ABORT
    }

    public enum Follow {
        NO,
        /** The file is growing, and has no last record. */
        GROWING,
        /** Like GROWING, on a part that was sent because its line stayed unterminated for too long. */
        TAIL
    }

    /** How far the sink can trust a predicate's result for this record, as in {@code recsep.predicate}. */
    public enum Certainty {
        SURE,
        /** The record is a part before its line's last, so the result is provisional. */
        EARLY,
        /** The record is its line's last part, and the result is that of the whole line. */
        LATE,
        /** The predicate could not see the real text of this line, or of an earlier line of a complete file. */
        GUESSED
    }

    /** What the source put in the value. */
    public enum StatedFormat {
        UNSTATED,
        STRING,
        BYTES
    }

    public @Nullable Separator eol;
    /** The number of the record's line, or of a block's first; 0 if the header is missing. */
    public long line;

    public @Nullable String file;
    public boolean last;
    public Encoding encoding = Encoding.utf8();
    /**
     * Set if {@link #encoding} is in {@code recsep.encoding}, because it has a shift state or is mixed. It is then the
     * charset that comes closest, for readers that know only {@code recsep.charset}.
     */
    public @Nullable Charset plainCharset;
    /** The original bytes, where encoding the value would not give them back. */
    public byte @Nullable [] raw;
    /** For a line in parts: how many of its bytes were in earlier records. */
    public long part;
    /** If the line continues in the next record, that record's {@link #part}; otherwise 0. */
    public long more;
    /** For a followed record that a timeout may have ended: the position in its file of its first byte. */
    public long from;

    /** The position after that record's ending; 0 if the record does not say where it lies. */
    public long to;

    /** The source's rule, where an edit may need it; see {@link SplitHeader}. Empty if the header is missing. */
    public String split = "";

    /** What must not be converted in this file. */
    public Keep keep = Keep.NOTHING;

    /** The number of lines in a block, whose value holds their endings too. */
    public long lines;
    /** The rule that splits a block into its lines. */
    public SeparatorRule rule = SeparatorRule.AUTO;
    /** The line ended because it had its fixed length, so a conversion gives it an ending. */
    public boolean fixed;
    /** The value is a chunk of a binary file, which nothing converts. */
    public boolean binary;

    /** Where the lines are in a value that a transform has rearranged. */
    public @Nullable LayoutHeader layout;
    /** The edits that transforms have made to this record or left to the sink, in order. */
    public List<EditHeader> edits = List.of();

    /** On an end marker: the step text of each edit that fails if the file has too few lines. */
    public List<String> endChecks = List.of();

    /** Earlier records may have been removed, but only by the present chain. See {@code StartSeenMarker}. */
    public boolean startSeen;

    /** If a sink's transform has set {@link #startSeen}: the Kafka offset of the file's start. */
    public long startOffset = NO_OFFSET;

    /** On a sink, the record's own Kafka offset. This field is not a header. */
    public long offset = NO_OFFSET;

    /** An earlier config had a DropLines with {@code remove}, which may have removed records of this file. */
    public boolean removeEarlier;

    /** {@code follow.start=end} has skipped the start of this log, so line 1 is not its real first line. */
    public boolean startPassedOver;

    public TestedHeader tested = TestedHeader.NONE;

    /** The source's {@code TransformChain}. It stays unparsed, since most readers only check that it is unchanged. */
    public String chain = "";

    /** One of recsep's transforms has changed the record's bytes, so the file's checksum no longer applies. */
    public boolean edited;

    public Certainty certainty = Certainty.SURE;

    /** The record only carries an offset for the source, and belongs to no file. */
    public boolean housekeeping;

    /** Tells the records after the first that the file has a BOM, in case the first is filtered out. */
    public boolean bomEarlier;

    /** On a complete file's last record: the CRC-32C of the bytes that were sent; -1 if the header is missing. */
    public long checksum = Checksum.UNKNOWN;

    public Marker marker = Marker.NONE;
    public Follow follow = Follow.NO;

    // On a file's first record only.
    public boolean bom;
    /** The file has a BOM, and a transform has put it at the start of the value. */
    public boolean bomInValue;

    public long skipped;
    public long size = -1;
    public @Nullable Long modifiedMillis;

    /** When the file last changed, by its storage's clock; 0 if the header is missing. */
    public long changedMillis;

    /** A time when the file was still this version, by the source worker's clock; 0 if the header is missing. */
    public long seenMillis;

    public StatedFormat valueFormat = StatedFormat.UNSTATED;

    /** Hands each header to the consumer, its value a String or a Long. */
    public void write(BiConsumer<String, Object> headers) {
        optional(headers, EOL, eol == null ? null : eol.tag());
        number(headers, LINE, line, 0);
        optional(headers, FILE, file);
        flag(headers, "recsep.last", last);
        Charset charset = plainCharset == null ? encoding.charset() : plainCharset;
        optional(headers, "recsep.charset", charset.equals(UTF_8) ? null : charset.name());
        optional(headers, "recsep.encoding", plainCharset == null ? null : encoding.toString());
        if (raw != null) {
            headers.accept("recsep.raw", "b" + Base64.getEncoder().encodeToString(raw));
        }
        number(headers, "recsep.part", part, 0);
        number(headers, "recsep.more", more, 0);
        if (to > 0) {
            headers.accept("recsep.from", from);
            headers.accept("recsep.to", to);
        }
        optional(headers, "recsep.split", split.isEmpty() ? null : split);
        word(headers, "recsep.keep", keep, Keep.NOTHING);
        number(headers, "recsep.lines", lines, 0);
        optional(headers, "recsep.rule", rule.kind() == SeparatorRule.RuleType.AUTO ? null : tagOfText(rule.format()));
        optional(headers, "recsep.quote", rule.quote().isEmpty() ? null : tagOfText(rule.quote()));
        flag(headers, "recsep.fixed", fixed);
        flag(headers, "recsep.binary", binary);
        optional(headers, "recsep.layout", layout == null ? null : layout.toString());
        optional(headers, "recsep.edits", edits.isEmpty() ? null : EditHeader.format(edits));
        optional(headers, "recsep.edits.end", endChecks.isEmpty() ? null : String.join(";", endChecks));
        flag(headers, "recsep.start.seen", startSeen);
        number(headers, "recsep.start.offset", startOffset, NO_OFFSET);
        flag(headers, "recsep.remove.earlier", removeEarlier);
        flag(headers, "recsep.start.passed", startPassedOver);
        optional(headers, TESTED, tested.tests().isEmpty() ? null : tested.format());
        optional(headers, "recsep.chain", chain.isEmpty() ? null : chain);
        flag(headers, "recsep.edited", edited);
        word(headers, "recsep.predicate", certainty, Certainty.SURE);
        flag(headers, "recsep.housekeeping", housekeeping);
        flag(headers, "recsep.bom.earlier", bomEarlier);
        number(headers, "recsep.checksum", checksum, Checksum.UNKNOWN);
        word(headers, "recsep.marker", marker, Marker.NONE);
        word(headers, "recsep.follow", follow, Follow.NO);
        flag(headers, "recsep.bom", bom);
        flag(headers, "recsep.bom.inline", bomInValue);
        number(headers, "recsep.skipped", skipped, 0);
        optional(headers, "recsep.size", size < 0 ? null : size);
        optional(headers, "recsep.modified", modifiedMillis);
        number(headers, "recsep.changed", changedMillis, 0);
        number(headers, "recsep.seen", seenMillis, 0);
        word(headers, "recsep.value", valueFormat, StatedFormat.UNSTATED);
    }

    /**
     * Parses one header, as any header converter returns it. Unknown names and null values are ignored. If a name comes
     * twice, the later value wins.
     *
     * @throws MalformedRecordException if the value is not valid for that header
     */
    public void read(String name, @Nullable Object value) {
        if (value == null) {
            return;
        }
        try {
            switch (name) {
                case EOL -> eol = Separator.ofTag(text(value, MAX_EOL));
                case LINE -> line = number(value, 1);
                case FILE -> file = fileId(text(value, MAX_FILE_ID));
                case "recsep.last" -> last = flag(value);
                case "recsep.charset" -> readCharset(encoding(text(value, 64)));
                case "recsep.encoding" -> {
                    plainCharset = plainCharset == null ? encoding.charset() : plainCharset;
                    encoding = Encoding.parse(text(value, 96));
                }
                case "recsep.raw" -> raw = raw(text(value, Integer.MAX_VALUE));
                case "recsep.part" -> part = number(value, 0);
                case "recsep.more" -> more = number(value, 1);
                case "recsep.from" -> from = number(value, 0);
                case "recsep.to" -> to = number(value, 1);
                case "recsep.split" -> split = text(value, Integer.MAX_VALUE);
                case "recsep.keep" -> keep = word(Keep.class, value);
                case "recsep.lines" -> lines = number(value, 1);
                case "recsep.rule" -> rule = blockRule(textOfTag(value)).withQuote(rule.quote());
                case "recsep.quote" -> rule = rule.withQuote(textOfTag(value));
                case "recsep.fixed" -> fixed = flag(value);
                case "recsep.binary" -> binary = flag(value);
                case "recsep.layout" -> layout = LayoutHeader.parse(text(value, Integer.MAX_VALUE));
                case "recsep.edits" -> edits = EditHeader.parse(text(value, Integer.MAX_VALUE));
                case "recsep.edits.end" ->
                    endChecks = List.of(text(value, Integer.MAX_VALUE).split(";", -1));
                case "recsep.start.seen" -> startSeen = flag(value);
                case "recsep.start.offset" -> startOffset = number(value, 0);
                case "recsep.remove.earlier" -> removeEarlier = flag(value);
                case "recsep.start.passed" -> startPassedOver = flag(value);
                case TESTED -> tested = TestedHeader.parse(text(value, Integer.MAX_VALUE));
                case "recsep.chain" -> chain = text(value, Integer.MAX_VALUE);
                case "recsep.edited" -> edited = flag(value);
                case "recsep.predicate" -> certainty = word(Certainty.class, value);
                case "recsep.housekeeping" -> housekeeping = flag(value);
                case "recsep.bom.earlier" -> bomEarlier = flag(value);
                case "recsep.checksum" -> checksum = number(value, 0);
                case "recsep.marker" -> marker = word(Marker.class, value);
                case "recsep.follow" -> follow = word(Follow.class, value);
                case "recsep.bom" -> bom = flag(value);
                case "recsep.bom.inline" -> bomInValue = flag(value);
                case "recsep.skipped" -> skipped = number(value, 0);
                case "recsep.size" -> size = number(value, 0);
                case "recsep.modified" -> modifiedMillis = number(value, Long.MIN_VALUE);
                case "recsep.changed" -> changedMillis = number(value, Long.MIN_VALUE);
                case "recsep.seen" -> seenMillis = number(value, Long.MIN_VALUE);
                case "recsep.value" -> valueFormat = word(StatedFormat.class, value);
                default -> {}
            }
        } catch (IllegalArgumentException e) {
            throw new MalformedRecordException("header " + name + " is wrong: " + Printable.cause(e));
        }
    }

    /** Checks that a sink can place this record in a file, and returns the file's id. */
    public String requireComplete() {
        if (eol == null || line == 0 || file == null) {
            throw new MalformedRecordException("header %s is missing; a record needs %s, %s and %s"
                    .formatted(eol == null ? EOL : line == 0 ? LINE : FILE, EOL, LINE, FILE));
        }
        if (more != 0 && (more <= part || last || lines > 0)) {
            throw new MalformedRecordException("header recsep.more is on a record that ends its line");
        }
        if (to != 0 && (to <= from || lines > 0)) {
            throw new MalformedRecordException("header recsep.to is on a block, or is not past recsep.from");
        }
        return file;
    }

    /** Tells whether nothing of the file was sent before this record. */
    public boolean startsFile() {
        return line == skipped + 1 && part == 0;
    }

    /** Tells whether this is the first record that the transforms kept. {@code StartSeenFilter} must see it first. */
    public boolean isFirstKept() {
        return startsFile() || startSeen;
    }

    /** Tells whether the record holds text: it is not a marker, housekeeping or a chunk of a binary file. */
    public boolean holdsText() {
        return marker == Marker.NONE && !binary && !housekeeping;
    }

    /** Tells whether a transform has deferred an edit of this record to the sink. */
    public boolean hasDeferredEdit() {
        return !edits.isEmpty() && edits.get(edits.size() - 1).deferred();
    }

    /** Tells whether the record has been through an edit that can add or drop lines. */
    public boolean isRenumbered() {
        return edits.stream().anyMatch(EditHeader::renumbers);
    }

    /** Tells whether the sink must do more than write the value and its ending. */
    public boolean isTransformed() {
        return layout != null || bomInValue || !edits.isEmpty() || certainty != Certainty.SURE;
    }

    /** Tells whether the headers terminate the record's last line, with an ending or by its fixed length. */
    public boolean isTerminated() {
        return more == 0 && eol != null && (fixed || !eol.isNone());
    }

    /** The line number of the next record, which is this record's own if its line continues. */
    public long lineAfter() {
        return more > 0 ? line : line + Math.max(1, lines);
    }

    /** Sets {@link #edited}, except on another producer's record, which has no checksum to invalidate. */
    public void markEdited() {
        edited = file != null;
    }

    public RecordHeaders copy() {
        try {
            return (RecordHeaders) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    private void readCharset(Encoding named) {
        if (plainCharset == null) {
            encoding = named;
        } else {
            plainCharset = named.charset();
        }
    }

    private static String fileId(String id) {
        if (id.startsWith(VERSION_PREFIX)) {
            return id;
        }
        throw new IllegalArgumentException(
                id.matches("(?s)v[1-9][0-9]*-.*")
                        ? "the record is in format version " + id.substring(1, id.indexOf('-'))
                                + ", and this recsep knows only version 1; upgrade the plugin"
                        : "expected v1- and an id");
    }

    private static Encoding encoding(String name) {
        if (!Charset.isSupported(name)) {
            throw new IllegalArgumentException("this Java runtime has no charset " + name);
        }
        return Encoding.of(Charset.forName(name));
    }

    private static byte[] raw(String text) {
        if (!text.startsWith("b")) {
            throw new IllegalArgumentException("expected b and base64");
        }
        return Base64.getDecoder().decode(text.substring(1));
    }

    private static SeparatorRule blockRule(String syntax) {
        SeparatorRule rule = SeparatorRule.parseStored(syntax);
        if (rule.kind() == SeparatorRule.RuleType.DOMINANT) {
            throw new IllegalArgumentException("expected the prevailing separator itself");
        }
        return rule;
    }

    private static String tagOfText(String text) {
        return Separator.of(text).tag();
    }

    private static String textOfTag(Object value) {
        return Separator.ofTag(text(value, Integer.MAX_VALUE)).text();
    }
}
