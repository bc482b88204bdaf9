package io.recsep;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.SeparatorRule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes text that comes in arbitrary portions as a file's new version, with the file's ending for each line break. The
 * scanner finds the breaks, as in a growing file, so a CRLF may be split and a quoted or escaped break stays data.
 */
final class BreakConverter {
    private static final int PORTION_CHARS = 1 << 15;
    private static final List<Separator> BREAKS = List.of(Separator.CRLF, Separator.LF, Separator.CR);

    private final NewVersionWriter out;
    private final Separator ending;
    private final SeparatorRule breaks;

    // Text goes from the first of these to the second, as UTF-8, and stays there while its meaning is open.
    private final StringBuilder text = new StringBuilder();
    private final ByteBuilder unscanned = new ByteBuilder();

    private long scannerState;
    private boolean dropsBom;

    BreakConverter(NewVersion version) throws IOException {
        SeparatorRule rule = version.original.rule();
        SeparatorRule ofOneLine = switch (rule.kind()) {
            case RUNS, PARAGRAPH -> EndingCounts.countingRule(rule);
            default -> rule.withRecordStart("");
        };
        out = version.lines;
        ending = version.endings(ofOneLine).mostCommon().orElse(InsertedLines.defaultEnding(ofOneLine));
        breaks = breaksFor(ending, rule);
        dropsBom = version.original.hasBom();
    }

    void write(CharSequence characters, int from, int to) throws IOException {
        for (int at = from; at < to; ) {
            int count = Math.min(to - at, PORTION_CHARS - text.length());
            text.append(characters, at, at + count);
            at += count;
            if (text.length() == PORTION_CHARS) {
                flush();
            }
        }
    }

    /** Writes all but what later text could change, such as a CR or the first half of a surrogate pair. */
    void flush() throws IOException {
        boolean halfPair = !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1));
        convert(text.length() - (halfPair ? 1 : 0), false);
    }

    void finish() throws IOException {
        convert(text.length(), true);
        out.finish(false);
    }

    private void convert(int count, boolean last) throws IOException {
        int from = dropsBom && count > 0 && text.charAt(0) == '\ufeff' ? 1 : 0; // the file's BOM is written already
        dropsBom &= count == 0;
        int valid = endOfWholeCharacters(count);
        unscanned.add(text.substring(from, valid).getBytes(UTF_8));
        scan(last || valid < count);
        if (valid < count) {
            out.append(text.substring(valid, valid + 1)); // fails for half a pair, and names its line
        }
        text.delete(0, count);
    }

    private int endOfWholeCharacters(int limit) {
        int at = 0;
        while (at < limit) {
            int codePoint = text.codePointAt(at);
            if (Character.getType(codePoint) == Character.SURROGATE) {
                break;
            }
            at += Character.charCount(codePoint);
        }
        return at;
    }

    private void scan(boolean last) throws IOException {
        ByteArrayInputStream in = new ByteArrayInputStream(unscanned.array(), 0, unscanned.length());
        LineScanner scanner = LineScanner.of(in, Encoding.utf8(), breaks, 0, scannerState);
        if (!last) {
            scanner.expectGrowth();
        }
        while (scanner.next(PORTION_CHARS) || (!last && scanner.nextTail(PORTION_CHARS))) {
            out.append(new String(scanner.buffer(), scanner.offset(), scanner.textLength(), UTF_8));
            if (scanner.terminated()) {
                out.end(ending);
            }
        }
        scannerState = scanner.state();
        unscanned.removeFirst((int) scanner.nextPosition());
    }

    /** What ends a line in the caller's text. After a terminator such as ~, a line break does not end another. */
    private static SeparatorRule breaksFor(Separator ending, SeparatorRule rule) {
        String terminator = InsertedLines.terminator(ending);
        if (terminator.isEmpty() || InsertedLines.isLineBreak(ending)) {
            return EndingCounts.countingRule(rule);
        }
        List<Separator> ends = new ArrayList<>(BREAKS);
        ends.add(ending);
        BREAKS.forEach(lineBreak -> ends.add(Separator.of(terminator + lineBreak.text())));
        if (rule.separators().contains(Separator.of(terminator))) {
            ends.add(Separator.of(terminator));
        }
        return SeparatorRule.of(ends.stream().distinct().toList())
                .withQuote(rule.quote())
                .withEscape(rule.escape());
    }
}
