package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tracks how far each generation of a followed log has been written. The most recently written one is last.
 *
 * <p>A gap is tracked as a generation of its own, whose id is the real one's plus the line after the gap. So a line
 * that comes late, as after the broker refused it and accepted later ones, is still written exactly once. Records that
 * state their positions may change their numbers, so for those the id also has the position after the gap.
 */
final class GenerationProgress {
    private static final int MAX = 64;
    private static final char GAP = 0;

    /** Where a gap ends. The position is 0 if the record after it did not state one. */
    private record GapEnd(long line, long position) {
        private static final char AT = '@';

        /** Returns null unless the id is that of a gap in this file. */
        static @Nullable GapEnd ofId(String id, String fileId) {
            if (id.length() <= fileId.length() || id.charAt(fileId.length()) != GAP || !id.startsWith(fileId)) {
                return null;
            }
            String[] numbers = id.substring(fileId.length() + 1).split(String.valueOf(AT), 2);
            return new GapEnd(Long.parseLong(numbers[0]), numbers.length == 1 ? 0 : Long.parseLong(numbers[1]));
        }

        String id(String fileId) {
            return fileId + GAP + line + (position == 0 ? "" : AT + String.valueOf(position));
        }

        boolean isAfter(RecordHeaders late) {
            boolean byPosition = position > 0 && late.to > 0;
            return byPosition ? late.from < position : late.line + Math.max(1, late.lines) <= line;
        }
    }

    private final OutputStream out;
    private final List<VersionProgress> all = new ArrayList<>();

    GenerationProgress(OutputStream out) {
        this.out = out;
    }

    void restore(List<Checkpoint.SavedProgress> saved, Conversion conversion, TransformChain onSink)
            throws IOException {
        all.clear();
        for (Checkpoint.SavedProgress progress : saved) {
            all.add(VersionProgress.restore(progress, conversion, onSink, out, false));
        }
    }

    List<Checkpoint.SavedProgress> saved() {
        return all.stream().map(VersionProgress::saved).toList();
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    /** Blanks each generation's id, unless this record continues it. They stay, to show how the output ends. */
    void keepOnlyIfContinued(String fileId, RecordHeaders next) {
        all.replaceAll(known -> known.fileId().equals(fileId)
                        && known.assembler().classify(next) != FileAssembler.Sequence.ALREADY_WRITTEN
                ? known
                : new VersionProgress("", known.assembler()));
    }

    @Nullable
    VersionProgress find(String fileId) {
        for (int index = all.size() - 1; index >= 0; index--) {
            if (all.get(index).fileId().equals(fileId)) {
                return all.get(index);
            }
        }
        return null;
    }

    /** Returns a new generation, which joins the list only at {@link #switchTo}. */
    VersionProgress begin(String fileId, Conversion conversion) {
        VersionProgress next = new VersionProgress(fileId, new FileAssembler(conversion, out));
        if (!all.isEmpty()) {
            next.assembler().omitBom();
        }
        return next;
    }

    /** Records that a generation, or a gap in it, lacks the lines before this record, unless the list is full. */
    void addGap(String fileId, FileAssembler written, RecordHeaders next, Conversion conversion) {
        long first = written.nextLine() + (written.isInsideLine() ? 1 : 0);
        long start = written.isInsideLine() ? 0 : written.nextPosition();
        GapEnd end = new GapEnd(next.line, next.to > 0 ? next.from - next.part : 0);
        boolean byPosition = start > 0 && end.position > 0;
        if ((byPosition ? start < end.position : first < end.line) && all.size() < MAX) {
            VersionProgress gap = begin(end.id(fileId), conversion);
            gap.assembler().skipTo(first, start);
            all.add(0, gap);
        }
    }

    /** Returns the gap that this late record falls into, or null. Gaps take only whole lines, between whole lines. */
    @Nullable
    VersionProgress gapFor(String fileId, RecordHeaders headers) {
        if (headers.part > 0
                || headers.more > 0
                || headers.hasDeferredEdit()
                || all.get(all.size() - 1).assembler().isInsideLine()) {
            return null;
        }
        for (VersionProgress gap : all) {
            GapEnd end = GapEnd.ofId(gap.fileId(), fileId);
            if (end != null
                    && end.isAfter(headers)
                    && gap.assembler().classify(headers) != FileAssembler.Sequence.ALREADY_WRITTEN) {
                return gap;
            }
        }
        return null;
    }

    /** Tells whether a late record, for which {@link #gapFor} gave this gap, goes on past the gap's end. */
    static boolean overruns(VersionProgress gap, String fileId, RecordHeaders late) {
        GapEnd end = GapEnd.ofId(gap.fileId(), fileId);
        return end != null && end.position > 0 && late.to > end.position;
    }

    /** Makes this the current generation. If another one left a line unterminated, ends that line first. */
    void switchTo(VersionProgress generation, LineObserver observer) throws IOException {
        if (!all.isEmpty()) {
            VersionProgress latest = all.get(all.size() - 1);
            if (latest.fileId().equals(generation.fileId())) {
                return;
            }
            latest.assembler().endUnterminatedLine(observer);
        }
        all.remove(generation);
        all.add(generation);
        if (all.size() > MAX) {
            all.remove(0);
        }
    }
}
