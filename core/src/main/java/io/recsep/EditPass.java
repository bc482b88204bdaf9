package io.recsep;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.ReadSettings;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.edit.PieceSink;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.lines.BulkLines;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.lines.SeparatorRule.RuleType;
import io.recsep.internal.lines.SuspectEndings;
import io.recsep.internal.rewrite.Rewrite;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies one {@link Edit} to one input: scans its lines, passes them through the edit's stages, and writes them. */
final class EditPass {
    private final Edit edit;
    private final InspectedInput content;
    private final Rewrite out;

    /** The edit's steps, without a final conversion of endings: the writer does that one, as {@link #convertTo}. */
    private final List<EditStep> steps;

    private final @Nullable Separator convertTo;
    private final boolean convertsEndings;
    private final boolean namesCharsetOrBom;
    private final CharsetChange charsets;
    private final LineWriter writer;
    private final SuspectEndings suspects = new SuspectEndings();
    private final List<EditStage> stages = new ArrayList<>();
    private long line = 1;
    private long endingsChanged;

    private EditPass(Edit edit, InspectedInput content, Rewrite out) {
        this.edit = edit;
        this.content = content;
        this.out = out;
        convertTo = finalConversion(edit);
        convertsEndings = edit.steps.stream().anyMatch(EditStep.ChangeEnding.class::isInstance);
        namesCharsetOrBom = edit.charset != null || edit.bom != Presence.ORIGINAL;
        steps = new ArrayList<>(convertTo == null ? edit.steps : edit.steps.subList(0, edit.steps.size() - 1));
        if (edit.finalEnding == Presence.REMOVE) {
            steps.add(new EditStep.RemoveFinalEnding());
        }
        charsets = new CharsetChange(edit, content);
        Presence finalEnding = edit.finalEnding == Presence.ADD ? Presence.ADD : Presence.ORIGINAL;
        writer = new LineWriter(new Conversion(convertTo, edit.charset, edit.bom, finalEnding), out);
    }

    static EditResult run(Edit edit, Input input, ReadSettings settings, RewriteTarget target) throws IOException {
        Separator convertTo = finalConversion(edit);
        boolean endingsOnly = !charsetMatters(edit) && (convertTo == null || InspectedInput.isAscii(convertTo));
        // A file that turns out to be binary or ISO-2022 during the pass is started over. Output to a stream cannot be
        // taken back, so for a stream the file is inspected before the pass.
        boolean inspectFirst = input instanceof FileInput && target instanceof RewriteTarget.Stream;
        InspectedInput.Need need =
                endingsOnly && !inspectFirst ? InspectedInput.Need.ENDINGS : InspectedInput.Need.CHARSET;
        while (true) {
            try (InspectedInput content = new InspectedInput(input, settings, need, false);
                    Rewrite out = new Rewrite(content, target, settings.disk())) {
                boolean mixed = edit.skipMixed && !content.isBinary() && content.hasMixedEndings();
                if (mixed || content.isBinary()) {
                    return skip(content, out, target);
                }
                EditPass pass = new EditPass(edit, content, out);
                pass.write();
                boolean canStartOver = need == InspectedInput.Need.ENDINGS && input instanceof FileInput;
                if (!content.isBinary() && !(canStartOver && pass.missedShifts())) {
                    return pass.commit();
                } else if (!canStartOver) {
                    throw new IOException(
                            "it starts as text but goes on as binary data, so the output is not to be used");
                }
            }
            need = InspectedInput.Need.CHARSET;
        }
    }

    private static @Nullable Separator finalConversion(Edit edit) {
        int count = edit.steps.size();
        return count > 0 && edit.steps.get(count - 1) instanceof EditStep.ChangeEnding last ? last.ending() : null;
    }

    private static boolean charsetMatters(Edit edit) {
        boolean editsText = edit.steps.size() > (finalConversion(edit) == null ? 0 : 1);
        return editsText || edit.charset != null || edit.bom != Presence.ORIGINAL;
    }

    private static EditResult skip(InspectedInput content, Rewrite out, RewriteTarget target) throws IOException {
        boolean binary = content.isBinary();
        List<Warning> warnings = new ArrayList<>();
        if (target instanceof RewriteTarget.Copy || target instanceof RewriteTarget.Stream) {
            content.bytes().transferTo(out);
            out.commit(warnings);
        }
        return new EditResult(new EditResult.Totals(false, binary, !binary, 0, 0, 0, 0, warnings));
    }

    private void write() throws IOException {
        refuseDamage();
        writer.source(content.encoding());
        writer.begin(content.hasBom());
        try {
            if (steps.isEmpty()) {
                convert();
            } else {
                edit();
            }
            addFinalEnding();
        } catch (UnwritableTextException e) {
            refuseDamage(); // the better explanation, if the pass has found one by now
            throw atLine(e);
        }
    }

    /** Throws if what is known of the content so far shows that this edit would damage it. */
    private void refuseDamage() throws IOException {
        String reason = content.detection().unconvertible();
        if (reason == null && charsets.changesCharset()) {
            reason = content.detection().charsetUnchangeable();
        }
        if (reason == null && convertsEndings) {
            reason = content.whyEndingsMustStay();
        }
        if (reason != null) {
            throw new IOException(reason);
        }
    }

    /** The fast path, for an edit without stages. It allocates nothing per line, so the heap stays small. */
    private void convert() throws IOException {
        LineScanner scanner = content.scan();
        Separator ending = convertTo;
        BulkLines bulk = ending != null && InspectedInput.isAscii(ending) && !namesCharsetOrBom
                ? new BulkLines(scanner, ending.text().getBytes(US_ASCII))
                : null;
        while (scanner.next(InspectedInput.PIECE_BYTES)) {
            content.inspect(scanner, line);
            writeText(scanner.encoding(), scanner.buffer(), scanner.offset(), scanner.textLength());
            if (scanner.terminated()) {
                Separator latest = scanner.ending();
                suspects.add(latest, line);
                writeEnding(latest);
                line++;
                if (ending != null && bulk != null && bulk.next()) {
                    if (suspects.firstOtherLine() == 0 && bulk.count(latest) < bulk.lines()) {
                        Separator other = latest.equals(Separator.LF) ? Separator.CRLF : Separator.LF;
                        suspects.add(other, line + bulk.linesBeforeOtherThan(latest));
                    }
                    writer.text(bulk.buffer(), 0, bulk.length());
                    writer.end(ending);
                    endingsChanged += bulk.lines() - bulk.count(ending);
                    line += bulk.lines();
                }
            }
        }
    }

    private void edit() throws IOException {
        PieceSink first = piece -> {
            try {
                writeText(piece.encodingOr(charsets.ofStages()), piece.bytes, piece.offset, piece.length);
                if (piece.terminated()) {
                    writeEnding(piece.ending);
                }
            } catch (UnwritableTextException e) {
                throw atLine(e); // a stage would give the line's number after the edits before it
            }
        };
        for (int index = steps.size() - 1; index >= 0; index--) {
            EditStage stage = steps.get(index).start();
            stage.connect(charsets.ofStages(), first);
            stage.rule(content.rule());
            stage.streamLongLines();
            stages.add(0, stage);
            first = stage;
        }
        LineScanner scanner = content.scan();
        while (scanner.next(InspectedInput.PIECE_BYTES)) {
            content.inspect(scanner, line);
            if (line == 1 && !charsets.changesCharset()) {
                writer.keepDesignator(scanner.buffer(), scanner.offset(), scanner.textLength());
            }
            suspects.add(scanner.ending(), line);
            first.accept(charsets.forStages(scanner));
            line += scanner.terminated() ? 1 : 0;
        }
        for (EditStage stage : stages) {
            stage.finish();
        }
    }

    private void writeText(Encoding encoding, byte[] bytes, int offset, int length) throws IOException {
        if (namesCharsetOrBom) {
            charsets.noteText(encoding, bytes, offset, length, !writer.midLine(), line);
        }
        writer.source(encoding);
        writer.text(bytes, offset, length);
    }

    private void writeEnding(Separator ending) throws IOException {
        if (namesCharsetOrBom) {
            charsets.noteEnding(convertTo == null ? ending : convertTo, writer.lineBytes());
        }
        endingsChanged += convertTo == null || convertTo.equals(ending) ? 0 : 1;
        writer.end(ending);
    }

    private void addFinalEnding() throws IOException {
        if (edit.finalEnding == Presence.ADD && writer.midLine()) {
            endingsChanged++;
        }
        writer.finish(InsertedLines.defaultEnding(content.rule()));
    }

    /** Tells whether an ending such as | was written with no regard to shift states, which were found too late. */
    private boolean missedShifts() {
        return convertTo != null
                && EndingBytes.dependsOnShift(convertTo)
                && content.detection().encoding().hasShifts()
                && !content.encoding().hasShifts();
    }

    private EditFailedException atLine(UnwritableTextException e) {
        if (e instanceof EditFailedException placed) {
            return placed;
        }
        String advice = e.lacksCharacter() ? "" : "; if the file is in another charset, name it";
        return new EditFailedException("line " + line + ": " + e.getMessage() + advice);
    }

    private EditResult commit() throws IOException {
        refuseDamage();
        List<Warning> warnings = warnings();
        // A patch is recognized by reading its head again, which must happen while the old file is open.
        Warning possiblyData = convertsEndings ? possiblyData() : null;
        boolean changed = out.commit(warnings);
        if (changed && possiblyData != null) {
            warnings.add(possiblyData);
        }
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
        return new EditResult(new EditResult.Totals(
                changed, false, false, endingsChanged, inserted, deleted, replacements, warnings));
    }

    private List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(edit.warnings);
        warnings.addAll(content.warnings(charsetMatters(edit)));
        warnings.addAll(charsets.warnings());
        for (int index = 0; index < steps.size(); index++) {
            Regex regex = steps.get(index).find();
            if (regex != null && stages.get(index).matches() == 0) {
                warnings.add(new Warning(Warning.Kind.NOTHING_FOUND, "nothing matches " + regex));
            }
        }
        if (missedShifts()) {
            warnings.add(new Warning(
                    Warning.Kind.UNUSUAL_ENDING,
                    "it turned out to be " + content.detection().charset().name() + ", in which the new ending may"
                            + " need a shift sequence that it did not get; name the charset"));
        }
        boolean resized = charsets.changesCharset()
                ? charsets.resizedFixedLine()
                : stages.stream().anyMatch(EditStage::resizedFixedLine);
        if (convertTo == null && resized) {
            warnings.add(new Warning(
                    Warning.Kind.FIXED_LENGTH_CHANGED,
                    "a new or changed line does not have the fixed length, which shifts the lines after it"));
        }
        return warnings;
    }

    /** Whoever lists CR among the endings means it, and under the other rules endings vary by design. */
    private @Nullable Warning possiblyData() throws IOException {
        RuleType kind = content.rule().kind();
        boolean takesEveryBreak = kind == RuleType.AUTO || kind == RuleType.UNICODE;
        if (takesEveryBreak && suspects.loneCrLine() > 0) {
            return new Warning(
                    Warning.Kind.POSSIBLY_DATA,
                    "line " + suspects.loneCrLine() + " has a lone CR among other endings, which may be data but is"
                            + " taken for an ending; the recsep rule lf,crlf keeps it,"
                            + " and --skip-mixed skips such files");
        } else if ((takesEveryBreak || kind == RuleType.LIST) && suspects.firstOtherLine() > 0 && content.isPatch()) {
            return new Warning(
                    Warning.Kind.POSSIBLY_DATA,
                    "line " + suspects.firstOtherLine() + " has another ending than those before it, which in a patch"
                            + " is data, so the converted patch may not apply; --skip-mixed skips such files");
        }
        return null;
    }
}
