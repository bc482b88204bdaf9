package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.stage.StagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the latest files that were rejected for a missing line, which may yet come. When the broker refuses a
 * record, later ones can get through before the source fails, and after its restart it goes on from the refused one.
 */
final class ResumableRejects {
    private static final int MAX_FILES = 256;

    private final SinkContext sink;
    private final PendingCommit pending;
    private final Map<String, Checkpoint.SavedUnfinishedFile> byKey = new LinkedHashMap<>();

    ResumableRejects(SinkContext sink, PendingCommit pending, List<Checkpoint.SavedUnfinishedFile> saved) {
        this.sink = sink;
        this.pending = pending;
        saved.forEach(this::add);
    }

    List<Checkpoint.SavedUnfinishedFile> saved() {
        return List.copyOf(byKey.values());
    }

    void add(Checkpoint.SavedUnfinishedFile file) {
        byKey.put(file.key(), file);
        if (byKey.size() > MAX_FILES) {
            byKey.remove(byKey.keySet().iterator().next());
        }
    }

    void forget(String key) {
        byKey.remove(key);
    }

    /** If this is the missing record, copies the rejected bytes into a new staged file and returns it; or else null. */
    @Nullable
    UnfinishedFile resume(String key, String fileId, RecordHeaders headers) throws IOException {
        Checkpoint.SavedUnfinishedFile file = byKey.get(key);
        if (file == null
                || !file.progress().fileId().equals(fileId)
                || headers.line > file.progress().nextLine()
                || headers.startsFile()) {
            return null;
        }
        StagedFile into = new StagedFile(pending);
        UnfinishedFile resumed = new UnfinishedFile(sink, file, into);
        if (resumed.version.assembler().classify(headers) != FileAssembler.Sequence.NEXT) {
            return null;
        }
        forget(key);
        Path staged = pending.epoch.file(file.staged().name());
        Path rejected = sink.settings.workFolder().rejected(key, file.staged().name());
        try (InputStream in = DiskFiles.input(
                pending.disk.open(pending.disk.stat(staged) != null ? staged : rejected, Disk.Access.READ), 0)) {
            in.transferTo(into);
        } catch (NoSuchFileException e) {
            if (pending.epoch.fileNames().contains(file.staged().name()) || pending.disk.stat(rejected) != null) {
                throw e;
            }
            return null; // an operator has deleted the rejected file
        }
        if (into.length() != file.staged().length()) {
            into.discard();
            return null;
        }
        return resumed;
    }
}
