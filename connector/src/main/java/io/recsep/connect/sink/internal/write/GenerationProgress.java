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
 * that comes late, as after the broker refused it and accepted later ones, is still written exactly once.
 */
final class GenerationProgress {
    private static final int MAX = 64;
    private static final char GAP = 0;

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

    /** Records that the current generation lacks the lines before {@code nextLine}, unless the list is full. */
    void addGap(VersionProgress generation, long nextLine, Conversion conversion) {
        long first = generation.assembler().nextLine() + (generation.assembler().isInsideLine() ? 1 : 0);
        if (first < nextLine && all.size() < MAX) {
            VersionProgress gap = begin(generation.fileId() + GAP + nextLine, conversion);
            gap.assembler().skipTo(first);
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
            String id = gap.fileId();
            if (id.length() > fileId.length()
                    && id.charAt(fileId.length()) == GAP
                    && id.startsWith(fileId)
                    && headers.line + Math.max(1, headers.lines) <= Long.parseLong(id.substring(fileId.length() + 1))
                    && gap.assembler().classify(headers) != FileAssembler.Sequence.ALREADY_WRITTEN) {
                return gap;
            }
        }
        return null;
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
