package io.recsep.connect.fuzz;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Whatever its headers, a record is written or is refused in one of the two ways that a sink handles. */
public final class HeaderFuzz {
    private static final List<String> NAMES = List.of(
            ("eol line file last charset raw part more lines rule quote fixed binary marker follow bom skipped size value"
                            + " layout edits edits.end edited chain tested start.seen start.offset predicate housekeeping bom.earlier bom.inline")
                    .split(" ", -1));
    private static final List<String> WORDS = List.of(
            ("lf crlf none nel x7c x22 x72756e73 x66697865643a33 true end abort tail UTF-16 UTF-32LE ISO-2022-JP ISO-2022-CN IBM037 bQUI="
                            + " early late guessed s0 s1.k1 erngt/a/1 erm/b/1;erm/b/2;fgu//3 erap/a/1 l l1lf+0 drop-lines&2&3 made/a/r/1/lf/ made/a-1/r/2//drop-lines&2&3"
                            + " waits/a/r///splice-at&0&x waits/b/r///drop-between&a&b;waits/b-1/r///drop-matching&.&1")
                    .split(" ", -1));
    private static final List<Conversion> CONVERSIONS = List.of(
            Conversion.NONE,
            new Conversion(Separator.CRLF, null, Presence.ADD, Presence.ADD),
            new Conversion(null, StandardCharsets.UTF_16LE, Presence.REMOVE, Presence.REMOVE),
            new Conversion(Separator.LF, StandardCharsets.ISO_8859_1, Presence.ORIGINAL, Presence.ADD));

    private HeaderFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        Input input = new Input(data);
        FileAssembler assembler = new FileAssembler(input.pick(CONVERSIONS), OutputStream.nullOutputStream());
        FileAssembler.Gaps gaps = input.pick(List.of(FileAssembler.Gaps.values()));
        while (input.hasMore()) {
            try {
                LineRecord record = record(input, assembler.nextLine());
                record.headers().requireComplete();
                if (assembler.classify(record.headers()) != FileAssembler.Sequence.ALREADY_WRITTEN) {
                    assembler.write(record, gaps, TransformChain.NONE, LineObserver.NONE);
                }
            } catch (MalformedRecordException | UnwritableTextException e) {
                // A sink handles both: as an errant record, or by rejecting the file.
            }
        }
    }

    private static LineRecord record(Input input, long line) {
        RecordHeaders headers = new RecordHeaders();
        headers.eol = Separator.LF;
        headers.line = line;
        headers.file = "v1-a";
        for (int left = input.below(6); left > 0; left--) {
            headers.read(RecordHeaders.PREFIX + input.pick(NAMES), input.value(WORDS));
        }
        return LineRecord.of(headers, input.below(2) == 0 ? input.text() : input.bytes(input.below(32)));
    }
}
