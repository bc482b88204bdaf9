package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.internal.work.Envelope;
import io.recsep.connect.internal.work.UnreadableStateException;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.format.Assembler;
import io.recsep.internal.format.Chain;
import io.recsep.internal.format.Tags;
import io.recsep.internal.text.Printable;
import io.recsep.internal.text.UnwritableTextException;
import io.recsep.internal.write.Conversion;
import java.io.OutputStream;
import java.util.Base64;

/** One version of a file, and how far it has been written. */
record Version(String fileId, Assembler assembler) {
    static Version restore(
            Checkpoint.Progress progress, Conversion conversion, Chain onSink, OutputStream out, boolean outputIsEmpty)
            throws UnreadableStateException {
        return Envelope.parse(Base64.getDecoder().decode(progress.assembler()), in -> {
            Assembler assembler = new Assembler(conversion, out);
            assembler.restore(in, progress.checksum(), outputIsEmpty);
            assembler.expect(onSink);
            return new Version(progress.fileId(), assembler);
        });
    }

    Checkpoint.Progress stored() {
        return new Checkpoint.Progress(
                fileId,
                assembler.nextLine(),
                Base64.getEncoder().encodeToString(Envelope.bytes(assembler::save)),
                assembler.checksum());
    }

    static String describe(UnwritableTextException failure, Tags tags) {
        String place =
                tags.lines > 1 ? "lines " + tags.line + " to " + (tags.line + tags.lines - 1) : "line " + tags.line;
        String advice = failure.lacksCharacter()
                ? "; set output.charset to one that has it, such as UTF-8"
                : failure instanceof EditFailedException
                        ? ""
                        : "; check the source's file.charset, or set no output.charset";
        return place + " cannot be written: " + Printable.cause(failure) + advice;
    }

    /** Says what is missing before this record, and the likely cause. */
    String describeGap(Tags next) {
        long first = assembler.nextLine();
        String missing = next.line <= first
                ? "a part of line " + first + " is missing"
                : next.line == first + 1
                        ? "line " + first + " is missing"
                        : "lines " + first + " to " + (next.line - 1) + " are missing";
        return missing
                + (first == 1
                        ? "; the topic's start has probably expired (retention.ms), or the topic is compacted"
                                + " (cleanup.policy must be delete), or partitions were added, or a transform filters lines"
                        : "; probably the topic is compacted (cleanup.policy must be delete), or a transform or"
                                + " errors.tolerance=all dropped records")
                + ". If lines are filtered on purpose, set on.gap=allow";
    }
}
