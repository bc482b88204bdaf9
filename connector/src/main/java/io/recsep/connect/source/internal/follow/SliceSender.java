package io.recsep.connect.source.internal.follow;

import io.recsep.Warning;
import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.connect.source.internal.follow.LogOffset.Identity;
import io.recsep.connect.source.internal.follow.LogOffset.SentProgress;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.detect.AppendedText.OtherText;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.regex.RunawayRegexException;
import io.recsep.internal.util.Printable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one slice of a generation into records, and sets when the generation is next due to be read. */
final class SliceSender {
    /** A rotated file is seldom written to for long, so its unterminated tail waits no longer than this. */
    private static final long ROTATED_TAIL_MILLIS = 5000;

    private final SourceContext source;
    private final SourceSettings settings;
    private final FollowedLogs logs;
    private final Generation generation;
    private final Slice slice;
    private final PollBatch batch;
    private final Acks acks;
    private final FollowedCharset charset;
    private final Identity identity;
    private final int usableEnd;

    private final CharsetWatch watch;

    /** From where some of the slice's bytes cannot be read rightly, or may not be. */
    private OtherText join;

    private final int iso2022From;

    private TextFormat format;
    private SplitCursor cursor;
    private Fingerprint fingerprint;
    private @Nullable Map<String, String> partition;

    /** The log's offset without this generation. */
    private @Nullable LogOffset others;

    SliceSender(SourceContext source, FollowedLogs logs, Generation generation, Slice slice, PollBatch batch, Acks acks)
            throws IOException {
        this.source = source;
        this.settings = source.settings();
        this.logs = logs;
        this.generation = generation;
        this.slice = slice;
        this.batch = batch;
        this.acks = acks;
        SentProgress sent = generation.sent;
        Fingerprint known = generation.fingerprint();
        fingerprint = known.withTail(slice.base() + slice.start(), slice.bytes(), slice.start())
                .withHead(slice.head());
        fingerprint = sent == null ? fingerprint.withOpening(slice.bytes()) : fingerprint;
        charset = FollowedCharset.of(settings, sent == null ? null : sent.format(), slice);
        format = charset.format();
        cursor = sent == null ? new SplitCursor(known.origin() + format.bomLength(), 1, 0, 0) : resumed(sent);
        identity = sent == null ? generation.newIdentity(settings, fingerprint, firstLine(), 0) : sent.identity();
        usableEnd = format.rule().expectsControls()
                ? slice.bytes().length
                : generation.nulHoldback.usableEnd(
                        slice, generation.size, format.encoding().unit(), source.now());
        watch = new CharsetWatch(settings, format, slice, usableEnd);
        join = watch.join(false);
        iso2022From = watch.iso2022From();
        format = join.certain() ? format : format.withEncoding(watch.encoding(), format.provisional());
    }

    /** Returns false if the slice is too short to give a record, and a longer one may. */
    boolean run() throws IOException {
        try {
            return sendWhatIsDue();
        } catch (IOException e) {
            if (!(e.getCause() instanceof RunawayRegexException)) {
                throw e;
            }
            // Another try would fail at the same line, and to stop would lose the rest of the log.
            generation.patternRanAway = true;
            generation.dueMillis = source.now();
            String outcome = ". Until the log is rotated or the task restarts, each line is a record of its own";
            source.warn(generation.log.key, Printable.cause(e) + outcome);
            return true;
        }
    }

    private boolean sendWhatIsDue() throws IOException {
        if (generation.sent == null && charset.isSkippedAsBinary(settings)) {
            generation.binary = true;
            source.metrics().skipped(generation.location.name(), "it is binary; on.binary=text reads it as lines");
            return true;
        }
        if (waitsForSecondLine()) {
            generation.dueMillis = generation.isLive()
                    ? generation.changedMillis + settings.tailTimeoutMillis
                    : source.now() + settings.scanIntervalMillis;
            return true;
        }
        long quietAt = generation.changedMillis + settings.recordTimeoutMillis;
        if (charset.awaitsRule() && slice.reachesEnd() && generation.isLive() && slice.readMillis() < quietAt) {
            generation.dueMillis = quietAt;
            return true;
        }
        boolean holdsLastRecord = RecordSplitter.holdsLastRecord(format.rule());
        // A rotated file's last record goes at once, so that it comes before the next file's first (F2).
        long recordDue = holdsLastRecord && generation.isLive() ? quietAt : Long.MIN_VALUE;
        long tailWait =
                Math.min(settings.tailTimeoutMillis, generation.isRotated() ? ROTATED_TAIL_MILLIS : Generation.NEVER);
        long tailDue = Math.max(recordDue, generation.changedMillis + tailWait);
        long start = cursor.position();
        RecordSplitter splitter = splitter(RecordSplitter.Extent.GROWING, usableEnd);
        boolean drained = sendAll(splitter);
        boolean holdsZeros = usableEnd < slice.bytes().length;
        if (!drained || (!slice.reachesEnd() && !holdsZeros)) {
            generation.dueMillis = source.now();
            return cursor.position() > start;
        }
        boolean awaitsRecord = slice.readMillis() < recordDue;
        if (holdsLastRecord && !awaitsRecord) {
            sendHeld(splitter);
        }
        boolean waits = slice.indexOf(cursor.position()) < usableEnd;
        if (!generation.isLive() && generation.log.stability.awaitsTwoStableScans()) {
            tailDue = Math.max(tailDue, source.now() + 1); // it may turn out to be live after all
        }
        if (waits && slice.readMillis() >= tailDue) {
            long before = cursor.position();
            sendTail(splitter);
            waits = cursor.position() > before && slice.indexOf(cursor.position()) < usableEnd;
        }
        long due = awaitsRecord ? recordDue : tailDue;
        generation.dueMillis = holdsZeros ? source.now() + settings.scanIntervalMillis : waits ? due : Generation.NEVER;
        return true;
    }

    /** After a repeated header the id needs the second line (F6). None comes once a later generation has text. */
    private boolean waitsForSecondLine() throws IOException {
        long longest = Math.min(
                settings.tailTimeoutMillis, generation.isRotated() ? GenerationReader.QUIET_MILLIS : Generation.NEVER);
        return generation.sent == null
                && (!fingerprint.hasOpening() || (!fingerprint.hasSecondLine() && isOneWholeLine()))
                && generation.repeatsHeader(fingerprint)
                && (generation.isLive() || !generation.log.hasTextAfter(generation))
                && slice.readMillis() - generation.changedMillis < longest;
    }

    /** Tells whether the file is exactly one line, for a header that is too long for the fingerprint to show that. */
    private boolean isOneWholeLine() throws IOException {
        return slice.reachesEnd() && endOfFirstLine(slice.bytes().length) == slice.bytes().length;
    }

    /**
     * The first line, for the id. A fingerprint ends it only at an ASCII CR or LF, so under another rule or in EBCDIC
     * that one grows with the file.
     */
    private Fingerprint.HashedSpan firstLine() throws IOException {
        int end = endOfFirstLine(Math.min(fingerprint.firstLine().length(), slice.bytes().length));
        return end < 0 ? fingerprint.firstLine() : Fingerprint.HashedSpan.of(slice.bytes(), 0, end);
    }

    /** The index after the first line, or -1 if that does not end within {@code length} bytes. */
    private int endOfFirstLine(int length) throws IOException {
        LineScanner lines = unquotedLines(slice.bytes(), 0, length, format);
        return lines.next(length + Integer.BYTES) ? (int) lines.nextPosition() : -1;
    }

    /** Where to go on. If the rule or the code unit has changed, the scanner starts afresh at the next whole unit. */
    private SplitCursor resumed(SentProgress sent) {
        SplitCursor at = sent.cursor();
        int unit = format.encoding().unit();
        if (format.rule().equals(sent.format().rule())
                && unit == sent.format().encoding().unit()) {
            return at;
        }
        long rest = Math.floorMod(fingerprint.origin() - at.position(), unit);
        return new SplitCursor(at.position() + rest, at.line(), at.part(), 0);
    }

    private RecordSplitter splitter(RecordSplitter.Extent extent, int end) {
        int from = Math.min(slice.indexOf(cursor.position()), end);
        long size = Math.max(generation.size, slice.base() + slice.bytes().length);
        long modifiedMillis = Math.floorDiv(generation.location.modified(), 1_000_000);
        SplitPlan.FileFormat content =
                new SplitPlan.FileFormat(format.encoding(), format.bomLength(), false, size, modifiedMillis);
        String version = RecordHeaders.VERSION_PREFIX + Digests.hex(identity.id());
        SeparatorRule rule = generation.patternRanAway ? format.rule().withRecordStart("^") : format.rule();
        SplitPlan plan = new SplitPlan(generation.log.key, version, content, rule, settings.recordOptions);
        return new RecordSplitter(
                new ByteArrayInputStream(slice.bytes(), from, end - from), plan, cursor, extent, source.counters());
    }

    /** Returns false if the batch filled up first. */
    private boolean sendAll(RecordSplitter splitter) throws IOException {
        for (LineRecord record = splitter.next(); record != null; record = splitter.next()) {
            send(record, splitter.cursor());
            if (batch.isFull()) {
                return false;
            }
        }
        return true;
    }

    private void sendHeld(RecordSplitter splitter) throws IOException {
        for (LineRecord record = splitter.held(); record != null; record = splitter.held()) {
            send(record, splitter.cursor());
        }
    }

    /** Sends an unfinished last line. A CR or half a character at its end still waits, unless the file was rotated. */
    private void sendTail(RecordSplitter splitter) throws IOException {
        join = join.certain() ? join : watch.join(true);
        int from = slice.indexOf(cursor.position());
        int lastBreak = format.rule().quote().isEmpty() ? 0 : endOfLines(slice.bytes(), from, usableEnd, format);
        if (lastBreak > from) { // a quote is open, and has waited long enough to be data
            sendAll(splitter(RecordSplitter.Extent.RETIRED, lastBreak));
            return;
        }
        LineRecord tail = splitter.tail();
        if (generation.isRotated()
                && (tail == null || slice.indexOf(splitter.cursor().position()) < usableEnd)) {
            sendAll(splitter(RecordSplitter.Extent.RETIRED, usableEnd));
        } else if (tail != null) {
            send(tail, splitter.cursor());
        }
    }

    /** The index after the last whole line among these bytes, ignoring quotes and any start pattern. */
    static int endOfLines(byte[] bytes, int from, int to, TextFormat format) throws IOException {
        int end = from;
        for (LineScanner lines = unquotedLines(bytes, from, to, format); lines.next(bytes.length + Integer.BYTES); ) {
            end = (int) lines.nextPosition();
        }
        return end;
    }

    private static LineScanner unquotedLines(byte[] bytes, int from, int to, TextFormat format) {
        LineScanner lines = LineScanner.of(
                new ByteArrayInputStream(bytes, from, to - from),
                format.encoding(),
                format.rule().withQuote("").withRecordStart(""),
                from,
                0);
        lines.expectGrowth();
        return lines;
    }

    /** Sets {@code recsep.keep} on the record that ends at the index {@code end}, and passes on any warnings. */
    private void reportDoubts(LineRecord record, int end) {
        int from = slice.indexOf(cursor.position());
        SentProgress sent = generation.sent;
        if (sent == null) {
            charset.doubts().forEach(source.counters()::doubt);
        } else if (format.encoding().isMixed() && !sent.format().encoding().isMixed() && !format.provisional()) {
            String message = "from line " + cursor.line() + " on it mixes lines of UTF-8 with lines of "
                    + format.encoding().charset()
                    + "; each line is read in its own charset, unless file.charset is set";
            source.counters().doubt(new Warning(Warning.Kind.MIXED_CHARSETS, message));
        }
        if (from <= iso2022From && iso2022From < end) {
            String message = "it is read as " + format.encoding().charset() + ", but has text in ISO-2022 at line "
                    + cursor.line() + ", which stays escape sequences; have all writers use one charset";
            source.counters().doubt(new Warning(Warning.Kind.MIXED_CHARSETS, message));
        }
        record.headers().keep = settings.onBinary == OnBinary.TEXT ? Keep.NOTHING : format.keep();
        if (join.certain() && end > join.index() && watch.isMisread(from, end)) {
            record.headers().keep = Keep.BYTES;
            String message = "UTF-16 and 8-bit text are joined at or after line " + cursor.line() + ". Those lines are"
                    + " misread, and a sink writes them only unchanged; have all writers use one charset";
            source.counters().doubt(new Warning(Warning.Kind.POSSIBLY_DATA, message));
        } else if (!join.certain() && from <= join.index() && join.index() < end) {
            String message = "UTF-16 and 8-bit text may be joined at line " + cursor.line()
                    + ", which a conversion would damage; have all writers use one charset";
            source.counters().doubt(new Warning(Warning.Kind.POSSIBLY_DATA, message));
        }
    }

    private void send(LineRecord record, SplitCursor after) {
        int end = slice.indexOf(after.position());
        boolean decided =
                format.provisional() && !FollowedCharset.isAscii(slice.bytes(), slice.indexOf(cursor.position()), end);
        if (decided) {
            format = format.withEncoding(format.encoding(), false);
        }
        Detection detection = charset.detection();
        if (detection != null && (generation.sent == null || decided)) {
            source.reportCharset(generation.log.key, detection);
        }
        reportDoubts(record, end);
        if (!generation.hasSentSecondLine()) {
            generation.firstAcks = acks;
        }
        if (partition == null || others == null) {
            generation.log.nextNumber += generation.sent == null ? 1 : 0;
            generation.log.offsetIsStale = false;
            partition = logs.partition(generation.log);
            others = logs.offset(generation.log, generation);
        }
        source.counters().bytes(after.position() - cursor.position());
        cursor = after;
        fingerprint = fingerprint.withTail(after.position(), slice.bytes(), end);
        boolean removes = settings.removesLines;
        boolean hadRemove = generation.sent != null && generation.sent.hadRemove();
        record.headers().removeEarlier = hadRemove && !removes;
        record.headers().startPassedOver = identity.skipped() > 0;
        TextFormat toStore = format.provisional() ? charset.formatToStore() : format;
        generation.sent = new SentProgress(
                identity, generation.location, toStore, fingerprint, generation.preview, after, hadRemove || removes);
        batch.add(partition, others.storedWith(generation.sent), generation.log.key, record, acks);
    }
}
