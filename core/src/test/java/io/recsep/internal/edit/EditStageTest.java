package io.recsep.internal.edit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EditStageTest {
    @Test
    void heldPartsKeepTheirShiftStateThroughASave() throws IOException {
        Encoding ascii = Encoding.parse("ISO-2022-JP");
        Encoding roman = Encoding.parse("ISO-2022-JP@1b284a");
        Regex find = Regex.of("x");
        EditStep step = new EditStep.ReplaceMatches(find, ReplaceTemplate.parse("y", find), 0);
        List<String> lines = new ArrayList<>();
        PieceSink sink = piece -> lines.add(piece.decode(ascii));
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        EditStage before = step.start();
        before.connect(roman, sink);
        before.accept(Piece.of("\\\033(B".getBytes(US_ASCII), Piece.Completeness.PART, Separator.NONE));
        before.save(new DataOutputStream(state));

        EditStage after = step.start();
        after.restore(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
        after.connect(ascii, sink);
        after.accept(Piece.of("\\x".getBytes(US_ASCII), Piece.Completeness.TERMINATED, Separator.LF));

        assertThat(lines).containsExactly("¥\\y");
    }
}
