package io.recsep.internal.lines;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.Encoding;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Wherever a long line is cut, its parts have its bytes and its text. */
class PartsInEveryCharsetTest {
    /** Characters that join their neighbours, or have a set or a length of their own, in some charset. */
    private static final String AWKWARD =
            "a 1\t¥ｱ丂乂丨か\u309a\u02e9\u02e5æ\u0300😀𠀋क\u093c\u094d\u093f\u0901\u0950\u0960\u200c\u200d";

    private static final SeparatorRule LINES = SeparatorRule.parse("lf");

    @Test
    void inEveryCharsetThePartsAddUpToTheLine() throws IOException {
        Random random = new Random(1);
        for (Charset charset : Charset.availableCharsets().values()) {
            if (!charset.canEncode()) {
                continue;
            }
            Encoding encoding = Encoding.of(charset);
            List<String> awkward = writable(AWKWARD.codePoints(), encoding);
            List<String> any = writable(random.ints(1500, ' ', 0xd800).map(c -> c >> random.nextInt(8)), encoding);
            for (int round = 0; round < 40; round++) {
                StringBuilder text = new StringBuilder();
                for (int count = 0; count < 30; count++) {
                    List<String> from = awkward.isEmpty() || random.nextInt(3) == 0 ? any : awkward;
                    text.append(from.get(random.nextInt(from.size())));
                }
                checkParts(text.toString().getBytes(encoding.charset()), encoding, 6 + random.nextInt(12));
            }
        }
    }

    @Test
    void soDoAnyBytesOfIscii() throws IOException {
        Random random = new Random(2);
        byte[] codes = HexFormat.of().parseHex("41a1b3dbe8e8e9e9eaeff0ff");
        for (int round = 0; round < 500; round++) {
            byte[] line = new byte[30];
            for (int at = 0; at < line.length; at++) {
                line[at] = codes[random.nextInt(codes.length)];
            }
            checkParts(line, Encoding.of(Charset.forName("x-ISCII91")), 4 + random.nextInt(12));
        }
    }

    private static void checkParts(byte[] line, Encoding encoding, int maxBytes) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        StringBuilder text = new StringBuilder();
        for (LineScanner parts = LineScanner.of(line, encoding, LINES); parts.next(maxBytes); ) {
            bytes.write(parts.buffer(), parts.offset(), parts.textLength());
            text.append(parts.encoding().decode(parts.buffer(), parts.offset(), parts.textLength()));
        }
        String where =
                encoding + " in parts of " + maxBytes + ": " + HexFormat.of().formatHex(line);

        assertThat(bytes.toByteArray()).as(where).isEqualTo(line);
        assertThat(text).as(where).hasToString(encoding.decode(line, 0, line.length));
    }

    private static List<String> writable(IntStream codePoints, Encoding encoding) {
        CharsetEncoder encoder = encoding.charset().newEncoder();
        return codePoints
                .filter(next -> next == '\t' || !Character.isISOControl(next))
                .mapToObj(Character::toString)
                .filter(encoder::canEncode)
                .toList();
    }
}
