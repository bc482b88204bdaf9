package io.recsep.internal.record.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** At a file's start the sink takes any chain of transforms unchecked, so a low line number must not pass for it. */
class AssemblyCursorTest {
    private final AssemblyCursor cursor = new AssemblyCursor();

    @Test
    void aFirstRecordThatComesAgainLongerDoesNotStartTheFileAgain() throws IOException {
        cursor.skipPast(record(1, 0, "A").headers());

        assertThat(arrivalOf(record(1, 0, "A\na"))).isEqualTo(RecordArrival.NEXT);
    }

    @Test
    void norDoesASecondRecordAfterAGap() throws IOException {
        cursor.skipPast(record(1, 0, "A").headers());

        assertThat(arrivalOf(record(2, 4, "B"))).isEqualTo(RecordArrival.AFTER_GAP);
    }

    private RecordArrival arrivalOf(LineRecord record) throws IOException {
        return cursor.arrival(cursor.alignWith(record).headers(), FileAssembler.Gaps.ALLOWED);
    }

    private static LineRecord record(long line, long from, String text) {
        RecordHeaders headers = new RecordHeaders();
        headers.line = line;
        headers.eol = Separator.LF;
        headers.from = from;
        headers.to = from + text.length() + 1;
        return new LineRecord(headers, text);
    }
}
