package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.stage.StagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.assemble.FileAssembler;
import java.io.IOException;
import java.util.Objects;

/** A file (not a followed log) that waits for its last record. It keeps the path and conversion that it began with. */
final class UnfinishedFile {
    final String key;
    final String target;
    final StagedFile staged;
    final VersionProgress version;

    /** A newer version came before it, so it is rejected when it is whole. */
    final boolean overtaken;

    private final Conversion conversion;
    long lastRecordMillis;

    UnfinishedFile(SinkContext sink, String key, String target, String fileId, StagedFile staged, boolean overtaken) {
        this.key = key;
        this.target = target;
        this.staged = staged;
        this.overtaken = overtaken;
        conversion = sink.settings.conversion;
        version = new VersionProgress(fileId, new FileAssembler(conversion, staged));
    }

    UnfinishedFile(SinkContext sink, Checkpoint.SavedUnfinishedFile saved, StagedFile staged) throws IOException {
        this.staged = staged;
        key = saved.key();
        target = saved.target();
        overtaken = saved.overtaken();
        lastRecordMillis = saved.lastRecordMillis();
        conversion = Objects.requireNonNullElse(saved.conversion(), sink.settings.conversion);
        version = VersionProgress.restore(
                saved.progress(), conversion, sink.settings.chain, staged, staged.length() == 0);
    }

    Checkpoint.SavedUnfinishedFile saved() {
        return new Checkpoint.SavedUnfinishedFile(
                key, target, staged.saved(), version.saved(), lastRecordMillis, conversion, overtaken);
    }

    boolean is(String fileId) {
        return version.fileId().equals(fileId);
    }
}
