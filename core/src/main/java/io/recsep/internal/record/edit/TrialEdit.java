package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;

/**
 * The result of trying an edit on one record's whole lines, as if no earlier line had matched.
 *
 * @param result the same record if the edit applied nowhere
 * @param stage shows what the edit did, from which the caller decides whether to keep the result or defer the edit
 * @param lostBytes whether undecodable bytes were lost because the text had to be transcoded
 */
record TrialEdit(LineRecord result, EditStage stage, boolean lostBytes) {
    /** A string value can hold any text, so it is edited in UTF-8 if the file's charset lacks a character. */
    static TrialEdit on(LineRecord record, EditStep step, SeparatorRule rule, boolean wholeFile) throws IOException {
        RecordLines lines = RecordLines.read(record.headers().eol == null ? asTerminated(record) : record);
        try {
            return on(record, lines, step, rule, wholeFile);
        } catch (UnwritableTextException e) {
            if (!e.lacksCharacter() || !(record.value() instanceof String)) {
                throw e;
            }
            return on(record, lines.transcoded(Encoding.utf8()), step, rule, wholeFile);
        }
    }

    private static TrialEdit on(
            LineRecord record, RecordLines lines, EditStep step, SeparatorRule rule, boolean wholeFile)
            throws IOException {
        RecordHeaders headers = record.headers();
        EditStage stage = step.start();
        stage.rule(rule);
        long before = step.prepends() ? 0 : Math.max(0, headers.line - 1);
        RecordLines edited = lines.editedBy(stage, before, wholeFile && step.prepends());
        if (!stage.hasEdited()) {
            return new TrialEdit(record, stage, false);
        }
        LineRecord result = edited.write(record, placementOf(headers));
        result.headers().markEdited();
        if (headers.eol == null) {
            result.headers().eol = null;
            result.headers().layout = null;
        }
        boolean lostBytes = headers.raw != null
                && !(edited.encoding().equals(headers.encoding)
                        && RecordLines.read(result).encoding().equals(headers.encoding));
        return new TrialEdit(result, stage, lostBytes);
    }

    /** A record that has been through RestoreEnding keeps its endings in the value. */
    private static RecordLines.EndingPlacement placementOf(RecordHeaders headers) {
        boolean inline = headers.bomInValue
                || (headers.lines == 0 && headers.layout != null && headers.layout.endsInValue(headers.eol));
        return inline ? RecordLines.EndingPlacement.VALUE : RecordLines.EndingPlacement.HEADERS;
    }

    /** A file's record whose {@code recsep.eol} was dropped counts as one terminated line. */
    private static LineRecord asTerminated(LineRecord record) {
        RecordHeaders headers = record.headers().copy();
        headers.eol = Separator.platform();
        return new LineRecord(headers, record.value());
    }
}
