package io.recsep.connect.source.internal.follow;

import io.recsep.connect.internal.Digests;
import io.recsep.connect.source.internal.Batch;
import io.recsep.connect.source.internal.Receipt;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceForm.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.GenerationOffset.Reading;
import io.recsep.internal.detect.Verdict;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.format.CutPlan;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordCutter;
import io.recsep.internal.format.Tags;
import io.recsep.internal.scan.LineScanner;
import io.recsep.internal.text.Encoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one slice of a generation into records, and says when the generation is next worth reading. */
final class Following {
    /** A rotated file is seldom written to for long, so its unterminated tail waits no longer than this. */
    private static final long ROTATED_TAIL_MILLIS = 5000;

    private final SourceContext source;
    private final SourceSettings settings;
    private final Logs logs;
    private final Generation generation;
    private final Slice slice;
    private final Batch batch;
    private final Receipt receipt;
    private final FollowedCharset charset;
    private final long number;
    private final long id;
    private final int usableEnd;

    private Reading reading;
    private Cursor cursor;
    private @Nullable Map<String, String> partition;

    Following(SourceContext source, Logs logs, Generation generation, Slice slice, Batch batch, Receipt receipt)
            throws IOException {
        this.source = source;
        this.settings = source.settings();
        this.logs = logs;
        this.generation = generation;
        this.slice = slice;
        this.batch = batch;
        this.receipt = receipt;
        GenerationOffset sent = generation.sent;
        // The probe may be from before the first line was whole, and that line goes into the id.
        generation.print = generation.print.withHead(
                sent == null
                        ? Arrays.copyOf(slice.bytes, Math.min(slice.bytes.length, Probe.HEAD_BYTES))
                        : slice.file.head);
        generation.place = new GenerationOffset.Place(
                generation.place.name(),
                generation.place.inode(),
                Math.max(generation.place.modifiedNanos(), slice.modifiedNanos));
        charset = FollowedCharset.of(settings, sent == null ? null : sent.reading(), slice);
        reading = charset.reading();
        cursor = sent != null ? sent.cursor() : new Cursor(generation.print.origin() + reading.bomLength(), 1, 0, 0);
        number = sent != null ? sent.number() : generation.log.nextNumber;
        id = sent != null ? sent.id() : newId();
        usableEnd = reading.rule().expectsControls()
                ? slice.bytes.length
                : generation.zeros.usableEnd(slice, reading.encoding().unit(), source.now());
    }

    /** Returns false if the slice is too short to give a record, and a longer one may. */
    boolean run() throws IOException {
        Verdict verdict = charset.verdict();
        if (generation.sent == null && verdict != null && verdict.binary() && settings.onBinary == OnBinary.SKIP) {
            generation.binary = true;
            generation.dueMillis = Generation.NEVER;
            source.metrics().skipped(generation.place.name(), "it is binary; on.binary=text reads it as lines");
            return true;
        }
        long start = cursor.position();
        RecordCutter cutter = cutter(RecordCutter.Extent.GROWING, usableEnd);
        boolean drained = sendAll(cutter);
        boolean holdsZeros = usableEnd < slice.bytes.length;
        if (!drained || (!slice.reachesEnd && !holdsZeros)) {
            generation.dueMillis = source.now();
            return cursor.position() > start;
        }
        long tailDue = generation.changedMillis
                + Math.min(settings.tailTimeoutMillis, generation.isRotated() ? ROTATED_TAIL_MILLIS : Generation.NEVER);
        boolean waits = slice.indexOf(cursor.position()) < usableEnd;
        if (waits && source.now() >= tailDue) {
            long before = cursor.position();
            sendTail(cutter);
            waits = cursor.position() > before && slice.indexOf(cursor.position()) < usableEnd;
        }
        generation.dueMillis =
                holdsZeros ? source.now() + settings.scanIntervalMillis : waits ? tailDue : Generation.NEVER;
        return true;
    }

    /**
     * A generation may be sent again before any offset of it is stored, and has to get the same id then. The inode keeps
     * a log's first generation apart from one that replaced it unseen; later ones have their numbers.
     */
    private long newId() {
        return Digests.of(
                settings.connector,
                generation.log.key,
                number,
                number == 0 ? generation.place.inode() : 0,
                generation.print.firstLine().hash());
    }

    private RecordCutter cutter(RecordCutter.Extent extent, int end) {
        int from = Math.min(slice.indexOf(cursor.position()), end);
        CutPlan.Content content = new CutPlan.Content(
                reading.encoding(),
                reading.bomLength(),
                false,
                slice.file.length,
                Math.floorDiv(slice.modifiedNanos, 1_000_000));
        CutPlan plan = new CutPlan(
                generation.log.key, Tags.VERSION_PREFIX + Digests.hex(id), content, reading.rule(), settings.style);
        return new RecordCutter(
                new ByteArrayInputStream(slice.bytes, from, end - from), plan, cursor, extent, source.tally());
    }

    /** Returns false if the batch filled up first. */
    private boolean sendAll(RecordCutter cutter) throws IOException {
        for (LineRecord record = cutter.next(); record != null; record = cutter.next()) {
            send(record, cutter.cursor());
            if (batch.isFull()) {
                return false;
            }
        }
        return true;
    }

    /** A CR or half a character stays behind, unless the file was rotated and nothing will come to settle it. */
    private void sendTail(RecordCutter cutter) throws IOException {
        int lastBreak = reading.rule().quote().isEmpty() ? 0 : endOfUnquotedLines();
        if (lastBreak > slice.indexOf(cursor.position())) { // a quote is open, and has waited long enough to be data
            sendAll(cutter(RecordCutter.Extent.RETIRED, lastBreak));
            return;
        }
        LineRecord tail = cutter.tail();
        if (generation.isRotated()
                && (tail == null || slice.indexOf(cutter.cursor().position()) < usableEnd)) {
            sendAll(cutter(RecordCutter.Extent.RETIRED, usableEnd));
        } else if (tail != null) {
            send(tail, cutter.cursor());
        }
    }

    /** The index after the last whole line that would be left to send if quotes meant nothing. */
    private int endOfUnquotedLines() throws IOException {
        int end = slice.indexOf(cursor.position());
        LineScanner lines = LineScanner.of(
                new ByteArrayInputStream(slice.bytes, end, usableEnd - end),
                reading.encoding(),
                reading.rule().withQuote(""),
                end,
                0);
        lines.expectGrowth();
        while (lines.next(slice.bytes.length + Integer.BYTES)) {
            end = (int) lines.nextPosition();
        }
        return end;
    }

    private void send(LineRecord record, Cursor after) {
        int end = slice.indexOf(after.position());
        boolean decided =
                reading.provisional() && !FollowedCharset.isAscii(slice.bytes, slice.indexOf(cursor.position()), end);
        if (decided) {
            reading = new Reading(reading.encoding(), reading.bomLength(), false, reading.rule());
        }
        Verdict verdict = charset.verdict();
        if (verdict != null && (generation.sent == null || decided)) {
            source.reportCharset(generation.log.key, verdict);
        }
        if (generation.sent == null) {
            generation.slot = logs.takeSlot();
            generation.log.nextNumber = number + 1;
        }
        if (partition == null) {
            partition = GenerationOffset.partition(generation.slot);
        }
        source.tally().bytes(after.position() - cursor.position());
        cursor = after;
        generation.print = generation.print.sentUpTo(after.position(), slice.bytes, end);
        // Until a byte proves it, a guess is not stored: it may rest on half a character.
        Reading kept = reading.provisional()
                ? new Reading(Encoding.utf8(), reading.bomLength(), true, reading.rule())
                : reading;
        GenerationOffset offset =
                new GenerationOffset(generation.log.key, id, number, generation.place, kept, generation.print, after);
        generation.sent = offset;
        batch.add(partition, offset.stored(), generation.log.key, record, receipt);
    }
}
