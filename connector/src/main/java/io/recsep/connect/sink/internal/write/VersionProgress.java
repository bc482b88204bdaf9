package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.ChecksummedFrame;
import io.recsep.connect.sink.internal.state.UnreadableStateException;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.util.Printable;
import java.io.OutputStream;
import java.util.Base64;

/** One version of a file, and how far it has been written. */
record VersionProgress(String fileId, FileAssembler assembler) {
    static VersionProgress restore(
            Checkpoint.SavedProgress progress,
            Conversion conversion,
            TransformChain onSink,
            OutputStream out,
            boolean outputIsEmpty)
            throws UnreadableStateException {
        return ChecksummedFrame.parse(Base64.getDecoder().decode(progress.assembler()), in -> {
            FileAssembler assembler = new FileAssembler(conversion, out);
            assembler.restore(in, progress.checksum(), outputIsEmpty);
            assembler.expectSinkChain(onSink);
            return new VersionProgress(progress.fileId(), assembler);
        });
    }

    Checkpoint.SavedProgress saved() {
        return new Checkpoint.SavedProgress(
                fileId,
                assembler.nextLine(),
                Base64.getEncoder().encodeToString(ChecksummedFrame.bytes(assembler::save)),
                assembler.checksum());
    }

    static String describe(UnwritableTextException failure, RecordHeaders headers) {
        String place = headers.lines > 1
                ? "lines " + headers.line + " to " + (headers.line + headers.lines - 1)
                : "line " + headers.line;
        String advice = failure.lacksCharacter()
                ? "; set output.charset to one that has it, such as UTF-8"
                : failure instanceof EditFailedException
                        ? ""
                        : "; check the source's file.charset, or set no output.charset";
        return place + " cannot be written: " + Printable.cause(failure) + advice;
    }

    /** Says what is missing before this record, and the likely cause. */
    String describeGap(RecordHeaders next) {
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
