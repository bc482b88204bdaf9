package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.internal.format.Assembler;
import io.recsep.internal.write.Conversion;
import java.io.IOException;
import java.util.Objects;

/** A complete file between its first record and its last. It keeps the path and the conversion that it began with. */
final class OpenFile {
    final String key;
    final String target;
    final StagedFile staged;
    final Version version;

    /** A newer version came before it, so it is set aside when it is whole. */
    final boolean overtaken;

    private final Conversion conversion;
    long touchedMillis;

    private OpenFile(
            String key, String target, StagedFile staged, Version version, Conversion conversion, boolean overtaken) {
        this.key = key;
        this.target = target;
        this.staged = staged;
        this.version = version;
        this.conversion = conversion;
        this.overtaken = overtaken;
    }

    static OpenFile begin(
            SinkContext sink, String key, String target, String fileId, StagedFile staged, boolean overtaken) {
        Conversion conversion = sink.settings().conversion;
        return new OpenFile(
                key, target, staged, new Version(fileId, new Assembler(conversion, staged)), conversion, overtaken);
    }

    static OpenFile restore(SinkContext sink, Checkpoint.Open stored, StagedFile staged) throws IOException {
        Conversion conversion = Objects.requireNonNullElse(stored.conversion(), sink.settings().conversion);
        Version version =
                Version.restore(stored.progress(), conversion, sink.settings().chain, staged, staged.length() == 0);
        OpenFile file = new OpenFile(stored.key(), stored.target(), staged, version, conversion, stored.overtaken());
        file.touchedMillis = stored.touchedMillis();
        return file;
    }

    Checkpoint.Open stored() {
        return new Checkpoint.Open(
                key, target, staged.stored(), version.stored(), touchedMillis, conversion, overtaken);
    }

    boolean is(String fileId) {
        return version.fileId().equals(fileId);
    }
}
