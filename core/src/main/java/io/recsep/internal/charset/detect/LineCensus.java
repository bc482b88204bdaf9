package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a file's non-ASCII lines into valid UTF-8, damaged UTF-8 and others, and keeps a sample of the valid ones and
 * of the others. Once it has seen enough valid lines, a block of valid UTF-8 costs nothing more.
 */
final class LineCensus {
    private static final int OTHER_LINES_BYTES = 64 * 1024;
    private static final int LINE_BYTES = 8 * 1024;
    private static final int UTF8_LINES = 16;
    private static final int UTF8_LINE_BYTES = 256;
    /** So many valid lines are looked at, and one more for every {@link #OTHERS_PER_UTF8_LINE} other lines. */
    private static final int ENOUGH_UTF8_LINES = 128;

    private static final int OTHERS_PER_UTF8_LINE = 8;
    /** A line with so many valid characters needs no more counted. */
    private static final int ENOUGH_SEQUENCES = 4096;

    private final RecordLayout layout;
    private final SampleBuffer others;
    /** The valid lines that are least likely to be valid by chance, best first. */
    private final List<ValidLine> utf8;

    private long utf8Count;
    private long otherCount;
    private long firstOther;
    private long firstInvalid = -1;
    private boolean anyInvalid;
    private boolean afterDamage;
    /** The line that the last block ended in, if it has non-ASCII bytes. */
    private @Nullable OpenLine open;

    LineCensus(RecordLayout layout) {
        this(layout, new SampleBuffer(OTHER_LINES_BYTES), List.of());
    }

    private LineCensus(RecordLayout layout, SampleBuffer others, List<ValidLine> utf8) {
        this.layout = layout;
        this.others = others;
        this.utf8 = new ArrayList<>(utf8);
    }

    LineCensus copy() {
        LineCensus copy = new LineCensus(layout, others.copy(), utf8);
        copy.utf8Count = utf8Count;
        copy.otherCount = otherCount;
        copy.firstOther = firstOther;
        copy.firstInvalid = firstInvalid;
        copy.anyInvalid = anyInvalid;
        copy.afterDamage = afterDamage;
        copy.open = open == null ? null : open.copy();
        return copy;
    }

    /** Takes the block from an index on. Only the last block may end inside a valid UTF-8 character. */
    void add(Block block, int from, boolean validUtf8) {
        anyInvalid |= !validUtf8;
        int to = block.length();
        int at = open == null ? from : goOn(open, block, from, validUtf8);
        if (at < to && validUtf8 && (hasEnoughUtf8() || (block.last() && !anyInvalid))) {
            at = layout.lineStart(block, at, to);
        }
        while (at < to) {
            int first = block.indexOfNonAscii(at, to);
            int end = first == to ? to : layout.lineEnd(block, first);
            if (first < to && (end < 0 || isWanted(block, first, end))) {
                int start = layout.lineStart(block, at, first);
                end = goOn(new OpenLine(block.position() + start), block, start, validUtf8);
            }
            at = end;
        }
        finishIfLast(block);
    }

    /** Takes a block that is all ASCII, in which only the line that is open can matter. */
    void addAscii(Block block) {
        if (open != null) {
            goOn(open, block, 0, true);
        }
        finishIfLast(block);
    }

    /** Excerpts of the first lines that are neither valid nor damaged UTF-8. */
    byte[] otherLines() {
        return others.bytes();
    }

    boolean hasMoreOtherLines() {
        return others.isFull();
    }

    long otherCount() {
        return otherCount;
    }

    /** The position of the first of the other lines. */
    long firstOther() {
        return firstOther;
    }

    /** The position of the first line that is not UTF-8, or -1. A last character that is only unfinished is none. */
    long firstInvalid() {
        return firstInvalid;
    }

    /** Excerpts of a few different valid lines. */
    List<byte[]> utf8Lines() {
        return utf8.stream().map(ValidLine::excerpt).toList();
    }

    private void finishIfLast(Block block) {
        if (block.last() && open != null) {
            sort(open);
            open = null;
        }
    }

    private boolean hasEnoughUtf8() {
        return utf8Count >= ENOUGH_UTF8_LINES + otherCount / OTHERS_PER_UTF8_LINE;
    }

    /** Whether a whole line could still add to a sample. If it could not, it is only counted. */
    private boolean isWanted(Block block, int from, int to) {
        if (block.isUtf8(from, to)) {
            return !hasEnoughUtf8();
        }
        otherCount += others.isFull() ? 1 : 0;
        return !others.isFull();
    }

    /** Adds the bytes up to the line's end, or else up to the block's, and returns the index after them. */
    private int goOn(OpenLine line, Block block, int from, boolean validUtf8) {
        int end = layout.lineEnd(block, from);
        line.add(block, from, end < 0 ? block.length() : end, validUtf8);
        open = end < 0 ? line : null;
        if (end >= 0) {
            sort(line);
        }
        return end < 0 ? block.length() : end;
    }

    private void sort(OpenLine line) {
        byte[] excerpt = line.excerpts.nonAscii();
        boolean valid = line.malformed == 0 && !line.unfinished;
        boolean mostlyValid = line.sequences > 2 * line.malformed;
        boolean afterCut = afterDamage || (line.position == 0 && (line.sequences > 0 || !startsWithSymbol(excerpt)));
        boolean damaged = !valid && (mostlyValid || CutCharacters.explain(excerpt, afterCut, ""));
        afterDamage = damaged;
        if (firstInvalid < 0 && anyInvalid && (line.malformed > 0 || (!valid && !damaged))) {
            firstInvalid = line.position;
        }
        if (mostlyValid) {
            utf8Count++;
            keep(ValidLine.of(excerpt));
        } else if (!damaged && anyInvalid) { // a fixed length may split a character of a file that is all valid
            firstOther = otherCount++ == 0 ? line.position : firstOther;
            others.add(excerpt, 0, excerpt.length);
            if (!line.unfinished) {
                others.add(new byte[] {'\n'}, 0, 1);
            }
        }
    }

    /** A file may start inside a character, but also with a legacy {@code © 2020} or {@code £5}. */
    private static boolean startsWithSymbol(byte[] line) {
        return line.length > 1
                && "\200\225\226\227£§©°±·«¼½¾".indexOf(line[0] & 0xFF) >= 0
                && " 0123456789".indexOf(line[1]) >= 0;
    }

    private void keep(ValidLine line) {
        for (ValidLine kept : utf8) {
            if (Arrays.equals(kept.excerpt, line.excerpt)) {
                return;
            }
        }
        utf8.add(line);
        utf8.sort(Comparator.comparingInt(ValidLine::weight).reversed());
        if (utf8.size() > UTF8_LINES) {
            utf8.remove(UTF8_LINES);
        }
    }

    /** The more weight a line has, the less likely it is to be valid by chance. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record ValidLine(byte[] excerpt, int weight) {
        private static final int ACCENT_IN_WORD = 8;

        static ValidLine of(byte[] excerpt) {
            int length = Encoding.utf8().boundary(excerpt, 0, Math.min(excerpt.length, UTF8_LINE_BYTES));
            int weight = 0;
            for (int at = 0; at < length; at++) {
                boolean inWord = excerpt[at] == (byte) 0xC3 && at > 0 && excerpt[at - 1] >= 'A';
                weight += inWord ? ACCENT_IN_WORD : excerpt[at] < 0 ? 1 : 0;
            }
            return new ValidLine(Arrays.copyOf(excerpt, length), weight);
        }
    }

    /** A line of any length, which may come in several blocks. */
    private static final class OpenLine {
        final long position;
        final ExcerptCollector excerpts;
        long sequences;
        long malformed;
        /** Whether the bytes so far stop inside a character. */
        boolean unfinished;

        OpenLine(long position) {
            this(position, new ExcerptCollector(LINE_BYTES));
        }

        private OpenLine(long position, ExcerptCollector excerpts) {
            this.position = position;
            this.excerpts = excerpts;
        }

        OpenLine copy() {
            OpenLine copy = new OpenLine(position, excerpts.copy());
            copy.sequences = sequences;
            copy.malformed = malformed;
            copy.unfinished = unfinished;
            return copy;
        }

        void add(Block block, int from, int to, boolean validUtf8) {
            excerpts.accept(block.bytes(), from, to);
            int first = validUtf8 && sequences >= ENOUGH_SEQUENCES ? to : block.indexOfNonAscii(from, to);
            Utf8Counts counts = Utf8Counts.of(block.bytes(), first, to);
            sequences += counts.sequences();
            malformed += counts.malformed() + (unfinished && from < to ? 1 : 0);
            unfinished = from < to ? counts.unfinished() : unfinished;
        }
    }
}
