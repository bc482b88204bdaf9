package io.recsep.internal.lines;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The writer's saved state, which is in the sink's checkpoints. */
class LineWriterTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final LineWriter writer = new LineWriter(Conversion.NONE, out);

    @Test
    void anOrdinaryStateIsSavedAsTheFirstReleaseSavedIt() throws IOException {
        writer.source(Encoding.of(ISO_8859_1));
        writer.end(Separator.LF);
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        writer.save(new DataOutputStream(saved));

        assertThat(saved.toByteArray()).isEqualTo(released("ISO-8859-1"));
    }

    @Test
    void afterAStateWithoutItsShiftTheNextRecordIsBelieved() throws IOException {
        byte[] line = "\0160!\017".getBytes(ISO_8859_1);
        writer.restore(new DataInputStream(new ByteArrayInputStream(released("ISO-2022-KR"))));

        writer.source(writer.encodingOfRecord(Encoding.parse("ISO-2022-KR@1b242943"), true));
        writer.text(line, 0, line.length);

        assertThat(out.toByteArray()).as("no second designator").isEqualTo(line);
    }

    private static byte[] released(String charset) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream state = new DataOutputStream(bytes);
        state.writeUTF(charset);
        state.writeUTF("\n");
        state.writeBoolean(false);
        state.writeBoolean(false);
        return bytes.toByteArray();
    }
}
