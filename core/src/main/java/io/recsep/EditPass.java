package io.recsep;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.ReadSettings;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.lines.BulkLines;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.rewrite.Rewrite;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies one {@link Edit} to one input: scans its lines, passes them through the edit's stages, and writes them. */
final class EditPass {
    private final Edit edit;
    private final Input input;
    private final ReadSettings settings;
    private final RewriteTarget target;

    /** The edit's steps, without a final conversion of endings: the writer does that one, as {@link #convertTo}. */
    private final List<EditStep> steps;

    private final @Nullable Separator convertTo;
    private final boolean editsText;
    private final List<EditStage> stages = new ArrayList<>();
    private long endingsChanged;

    EditPass(Edit edit, Input input, ReadSettings settings, RewriteTarget target) {
        this.edit = edit;
        this.input = input;
        this.settings = settings;
        this.target = target;
        int count = edit.steps.size();
        convertTo = count > 0 && edit.steps.get(count - 1) instanceof EditStep.ChangeEnding last ? last.ending() : null;
        steps = new ArrayList<>(convertTo == null ? edit.steps : edit.steps.subList(0, count - 1));
        editsText = !steps.isEmpty();
        if (edit.finalEnding == Presence.REMOVE) {
            steps.add(new EditStep.RemoveFinalEnding());
        }
    }

    EditResult run() throws IOException {
        boolean endingsOnly = !editsText && (convertTo == null || InspectedInput.isAscii(convertTo));
        // A file that turns out to be binary during the pass is started over. Output to a stream cannot be taken back,
        // so for a stream the file is inspected before the pass.
        boolean inspectFirst = input instanceof FileInput && target instanceof RewriteTarget.Stream;
        return run(endingsOnly && !inspectFirst ? InspectedInput.Need.ENDINGS : InspectedInput.Need.CHARSET);
    }

    private EditResult run(InspectedInput.Need need) throws IOException {
        try (InspectedInput content = new InspectedInput(input, settings, need, false);
                Rewrite out = new Rewrite(content, target, settings.disk())) {
            if (content.isBinary()) {
                return skipBinary(content, out);
            }
            write(content, out);
            if (!content.isBinary()) {
                List<Warning> warnings = warnings(content);
                return result(out.commit(warnings), warnings);
            } else if (need == InspectedInput.Need.CHARSET || !(input instanceof FileInput)) {
                throw new IOException("it starts as text but goes on as binary data, so the output is not to be used");
            }
        }
        return run(InspectedInput.Need.CHARSET);
    }

    private EditResult skipBinary(InspectedInput content, Rewrite out) throws IOException {
        List<Warning> warnings = new ArrayList<>();
        if (target instanceof RewriteTarget.Copy || target instanceof RewriteTarget.Stream) {
            content.bytes().transferTo(out);
            out.commit(warnings);
        }
        return new EditResult(new EditResult.Totals(false, true, 0, 0, 0, 0, warnings));
    }

    private void write(InspectedInput content, Rewrite out) throws IOException {
        Presence finalEnding = edit.finalEnding == Presence.ADD ? Presence.ADD : Presence.ORIGINAL;
        LineWriter writer = new LineWriter(new Conversion(convertTo, null, Presence.ORIGINAL, finalEnding), out);
        writer.source(content.encoding());
        writer.begin(content.hasBom());
        if (steps.isEmpty()) {
            convert(content, writer);
        } else {
            edit(content, writer);
        }
        if (edit.finalEnding == Presence.ADD && writer.midLine()) {
            endingsChanged++;
        }
        writer.finish();
    }

    /** The fast path, for an edit without stages. It allocates nothing per line, so the heap stays small. */
    private void convert(InspectedInput content, LineWriter writer) throws IOException {
        LineScanner scanner = content.scan();
        Separator ending = convertTo;
        BulkLines bulk = ending != null && InspectedInput.isAscii(ending)
                ? new BulkLines(scanner, ending.text().getBytes(US_ASCII))
                : null;
        long line = 1;
        while (scanner.next(InspectedInput.PIECE_BYTES)) {
            content.inspect(scanner, line);
            writer.text(scanner.buffer(), scanner.offset(), scanner.textLength());
            if (scanner.terminated()) {
                countEnding(scanner.ending());
                writer.end(scanner.ending());
                line++;
                if (ending != null && bulk != null && bulk.next()) {
                    writer.text(bulk.buffer(), 0, bulk.length());
                    writer.end(ending);
                    endingsChanged += bulk.lines() - bulk.count(ending);
                    line += bulk.lines();
                }
            }
        }
    }

    private void edit(InspectedInput content, LineWriter writer) throws IOException {
        PieceSink first = piece -> {
            if (piece.terminated()) {
                countEnding(piece.ending);
            }
            piece.writeTo(writer);
        };
        for (int index = steps.size() - 1; index >= 0; index--) {
            EditStage stage = steps.get(index).start();
            stage.connect(content.encoding(), first);
            stages.add(0, stage);
            first = stage;
        }
        LineScanner scanner = content.scan();
        long line = 1;
        while (scanner.next(InspectedInput.PIECE_BYTES)) {
            content.inspect(scanner, line);
            first.accept(Piece.at(scanner));
            line += scanner.terminated() ? 1 : 0;
        }
        for (EditStage stage : stages) {
            stage.finish();
        }
    }

    private void countEnding(Separator ending) {
        endingsChanged += convertTo == null || convertTo.equals(ending) ? 0 : 1;
    }

    private List<Warning> warnings(InspectedInput content) {
        List<Warning> warnings = new ArrayList<>(edit.warnings);
        warnings.addAll(content.warnings(editsText));
        for (int index = 0; index < steps.size(); index++) {
            Regex regex = steps.get(index).find();
            if (regex != null && stages.get(index).matches() == 0) {
                warnings.add(new Warning(Warning.Kind.NOTHING_FOUND, "nothing matches " + regex));
            }
        }
        if (convertTo == null && stages.stream().anyMatch(EditStage::resizedFixedLine)) {
            warnings.add(new Warning(
                    Warning.Kind.FIXED_LENGTH_CHANGED,
                    "a new or changed line does not have the fixed length, which shifts the lines after it"));
        }
        return warnings;
    }

    private EditResult result(boolean changed, List<Warning> warnings) {
        long inserted = 0;
        long deleted = 0;
        long replacements = 0;
        for (int index = 0; index < steps.size(); index++) {
            EditStage stage = stages.get(index);
            inserted += stage.linesInserted();
            deleted += stage.linesDeleted();
            EditStep step = steps.get(index);
            replacements += step instanceof EditStep.ReplaceMatches ? stage.matches() : 0;
            boolean onEndings = step instanceof EditStep.ChangeEnding || step instanceof EditStep.RemoveFinalEnding;
            endingsChanged += onEndings ? stage.matches() : 0;
        }
        return new EditResult(
                new EditResult.Totals(changed, false, endingsChanged, inserted, deleted, replacements, warnings));
    }
}
