package io.recsep.connect.fuzz;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.CheckpointCodec;
import io.recsep.connect.sink.internal.state.ChecksummedFrame;
import io.recsep.connect.sink.internal.state.UnreadableStateException;
import io.recsep.connect.source.HostedSource;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.assemble.FileAssembler;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;

/** A damaged checkpoint or offset is refused in plain words, and a sound one reads back as it was written. */
public final class StateFuzz {
    private static final List<String> NUMBERS =
            words("v position line part scan size bom generation origin checksum partition offset");
    private static final List<String> HEXES =
            words("id order reading modified changed hash sample inode head first tail");
    private static final List<String> FLAGS = words("binary gzip provisional strict scattered replaces");
    private static final Map<String, String> TEXTS = Map.of(
            "state", "done", "charset", "UTF-8", "rule", "auto", "quote", "", "file", "a", "at", "a", "topic", "t");
    private static final List<String> WORDS = words("ffffffffffffffff 8000000000000000 UTF-16 ISO-2022-CN fixed:3 \"");

    private StateFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Input input = new Input(data);
        int kind = input.below(5);
        if (kind < 2) {
            offset(input, kind == 0);
            return;
        }
        byte[] content = input.bytes(Integer.MAX_VALUE);
        try {
            if (kind == 2) {
                ChecksummedFrame.parse(content, in -> {
                    new FileAssembler(Conversion.NONE, OutputStream.nullOutputStream()).restore(in, 0, false);
                    return true;
                });
            } else {
                // Add a valid frame, or nearly every input would fail at the checksum.
                Checkpoint read = CheckpointCodec.decode(
                        kind == 3 ? ChecksummedFrame.seal(1 + content.length % 2, out -> out.write(content)) : content);
                requireEqual(CheckpointCodec.decode(CheckpointCodec.encode(read)), read);
            }
        } catch (UnreadableStateException e) {
            // Refusing the input is allowed.
        }
    }

    private static void offset(Input input, boolean followed) {
        Map<String, Object> fields = new HashMap<>(TEXTS);
        NUMBERS.forEach(name -> fields.put(name, 1L));
        HEXES.forEach(name -> fields.put(name, "1"));
        FLAGS.forEach(name -> fields.put(name, false));
        List<String> names = fields.keySet().stream().sorted().toList();
        while (input.hasMore()) {
            fields.put(input.pick(names), input.value(WORDS));
        }
        Map<String, Object> read;
        try {
            read = HostedSource.reread(fields, followed);
        } catch (ConnectException e) {
            return;
        }
        requireEqual(HostedSource.reread(read, followed), read);
    }

    private static void requireEqual(Object again, Object first) {
        if (!again.equals(first)) {
            throw new AssertionError(first + " reads back as " + again);
        }
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
