package io.recsep.connect.sink;

import static io.recsep.connect.internal.work.Checkpoint.Followed.SKIPPED;
import static io.recsep.connect.internal.work.Checkpoint.Followed.UNPUBLISHED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.sink.SinkSettings.OnExisting;
import io.recsep.connect.sink.SinkSettings.OnGap;
import io.recsep.internal.format.Assembler;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.Tags;
import io.recsep.internal.io.Stat;
import io.recsep.internal.scan.Endings;
import io.recsep.internal.text.Printable;
import io.recsep.internal.text.UnwritableTextException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * An output file that grows. New lines are staged, and a checkpoint fixes their place in the file before they are
 * written there, so writing them twice does no harm. Each rotation at the source starts a generation, and all of them
 * go into this one file, in the order that their lines arrive.
 */
final class FollowedFile extends OutputStream {
    private static final int MAX_GENERATIONS = 64;

    /** For so long after a takeover, a mount's cache may show the file shorter than another worker left it. */
    private static final long STALE_SIZE_MILLIS = 60_000;

    private final SinkContext sink;
    private final Stage stage;
    private final Outbox outbox;
    private final String key;
    private final String target;
    private final List<Version> generations = new ArrayList<>();

    private long length = UNPUBLISHED;
    private @Nullable StagedFile staged;
    private @Nullable StagedFile refused;
    private boolean insideLine;
    private long trustSizeFrom = Long.MIN_VALUE;

    FollowedFile(SinkContext sink, Stage stage, Outbox outbox, String key, String target) {
        this.sink = sink;
        this.stage = stage;
        this.outbox = outbox;
        this.key = key;
        this.target = target;
    }

    static FollowedFile restore(
            SinkContext sink, Stage stage, Outbox outbox, Checkpoint.Followed stored, boolean formerOwnerMayWrite)
            throws IOException {
        FollowedFile file = new FollowedFile(sink, stage, outbox, stored.key(), stored.target());
        file.length = stored.length();
        file.insideLine = stored.insideLine();
        file.trustSizeFrom = sink.host().elapsedMillis() + STALE_SIZE_MILLIS;
        if (stored.staged() != null) {
            file.staged = new StagedFile(stage, stored.staged(), formerOwnerMayWrite);
        }
        for (Checkpoint.Progress progress : stored.generations()) {
            file.generations.add(Version.restore(progress, sink.settings().conversion, file));
        }
        return file;
    }

    Checkpoint.Followed stored() {
        return new Checkpoint.Followed(
                key,
                target,
                length,
                staged == null ? null : staged.stored(),
                insideLine,
                generations.stream().map(Version::stored).toList());
    }

    void accept(String fileId, LineRecord record) throws IOException {
        Tags tags = record.tags();
        Version generation = generation(fileId, record);
        Assembler.Fit fit = generation.assembler().fit(tags);
        if (fit == Assembler.Fit.REPLAY || length == SKIPPED) {
            return;
        } else if (fit == Assembler.Fit.GAP && sink.settings().onGap == OnGap.FAIL) {
            throw new ConnectException(Printable.of(key) + ": " + generation.describeGap(tags));
        } else if (fit == Assembler.Fit.GAP && sink.settings().onGap == OnGap.REJECT) {
            sink.metrics().warning(key, "the followed file goes on, but " + generation.describeGap(tags));
        }
        switchTo(generation);
        long before = staged == null ? 0 : staged.length();
        try {
            generation.assembler().write(record, sink.tally());
        } catch (UnwritableTextException e) {
            if (staged != null) {
                staged.truncate(before);
            }
            generation.assembler().pass(tags);
            refuse(record, Deliverer.describe(e, tags));
        }
        insideLine = tags.more > 0 && tags.follow != Tags.Follow.TAIL;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        if (staged == null) {
            staged = new StagedFile(stage);
        }
        staged.write(bytes, offset, count);
        sink.tally().bytes(count);
    }

    boolean hasStagedText() {
        return staged != null || refused != null;
    }

    boolean hasWholeLines() {
        return staged != null && !insideLine;
    }

    /** Gives the staged lines their place in the file, unless they have to wait. */
    void dispatch() throws IOException {
        refused = null;
        StagedFile lines = staged;
        if (lines == null || insideLine) {
            return;
        }
        Path path = sink.output().resolve(target);
        Stat stat = sink.output().obstacle(path) == null ? stage.disk.stat(path) : null;
        if (stat != null && length == UNPUBLISHED && sink.settings().onExisting == OnExisting.SKIP) {
            sink.metrics().skipped(key, "the file exists, and on.existing is skip");
            lines.discard();
            length = SKIPPED;
        } else if (stat == null || !stat.isFile() || length == UNPUBLISHED) {
            outbox.publish(lines, key, target);
            length = lines.length();
        } else if (stat.size() < length && sink.host().elapsedMillis() < trustSizeFrom) {
            return;
        } else {
            outbox.append(lines, key, target, stat.size());
            length = stat.size() + lines.length();
        }
        trustSizeFrom = Long.MIN_VALUE;
        staged = null;
    }

    /** The file goes on without these lines. All that are refused before the next commit are set aside together. */
    private void refuse(LineRecord record, String reason) throws IOException {
        if (refused == null) {
            refused = new StagedFile(stage);
            outbox.setAside(refused, key, "the followed file goes on, but " + reason);
        }
        Tags tags = record.tags();
        try {
            refused.write(record.bytes());
            refused.write(Endings.bytes(tags.eol == null ? Separator.NONE : tags.eol, tags.encoding));
        } catch (UnwritableTextException e) { // a transform gave it text that its own charset lacks
            refused.write((record.value() + "\n").getBytes(UTF_8));
        }
    }

    private Version generation(String fileId, LineRecord record) {
        for (int index = generations.size() - 1; index >= 0; index--) {
            if (generations.get(index).fileId().equals(fileId)) {
                return generations.get(index);
            }
        }
        record.checkConverter();
        Version next = new Version(fileId, new Assembler(sink.settings().conversion, this));
        if (!generations.isEmpty()) {
            next.assembler().join();
        } else if (!record.tags().startsFile()) {
            length = 0; // its start is not known here, so a file at the target is taken for that
        }
        return next;
    }

    private void switchTo(Version generation) throws IOException {
        if (!generations.isEmpty()) {
            Version latest = generations.get(generations.size() - 1);
            if (latest.fileId().equals(generation.fileId())) {
                return;
            }
            latest.assembler().breakLine();
        }
        generations.remove(generation);
        generations.add(generation);
        if (generations.size() > MAX_GENERATIONS) {
            generations.remove(0);
        }
    }
}
