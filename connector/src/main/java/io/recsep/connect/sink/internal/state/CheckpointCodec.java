package io.recsep.connect.sink.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction;
import io.recsep.connect.sink.internal.state.Checkpoint.SavedFollowedFile;
import io.recsep.connect.sink.internal.state.Checkpoint.SavedProgress;
import io.recsep.connect.sink.internal.state.Checkpoint.SavedStagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint.SavedUnfinishedFile;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.SplitCursor;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes a checkpoint: its fields in order, big-endian, each text (UTF-8) and list after its 32-bit
 * length, and each optional field after a boolean. Format 1 lacks the fields that are read only if {@code version > 1}.
 * The last field is left out if it is 0.
 */
public final class CheckpointCodec {
    public static final int VERSION = 2;
    private static final int IDS_VERSION = 1;
    private static final Pattern OWN_NAME = Pattern.compile("[a-z]+-[0-9a-f-]+");

    private interface ItemWriter<T> {
        void write(DataOutputStream out, T item) throws IOException;
    }

    private CheckpointCodec() {}

    public static byte[] encode(Checkpoint checkpoint) {
        return ChecksummedFrame.seal(VERSION, out -> {
            longs(out, checkpoint.writerId(), checkpoint.sinceMillis());
            place(out, checkpoint.place());
            list(out, checkpoint.unfinished(), CheckpointCodec::unfinished);
            list(out, checkpoint.followed(), CheckpointCodec::followed);
            list(out, checkpoint.actions(), CheckpointCodec::action);
            list(out, checkpoint.idFiles(), CheckpointCodec::text);
            list(out, checkpoint.ids(), DataOutputStream::writeLong);
            list(out, checkpoint.resumable(), CheckpointCodec::unfinished);
            list(out, checkpoint.times(), CheckpointCodec::times);
            optional(out, checkpoint.rebuild(), CheckpointCodec::rebuild);
            if (checkpoint.removeEndedMillis() != Checkpoint.NO_REMOVE) {
                out.writeLong(checkpoint.removeEndedMillis());
            }
        });
    }

    public static Checkpoint decode(byte[] bytes) throws UnreadableStateException {
        return ChecksummedFrame.open(
                bytes,
                VERSION,
                (in, version) -> new Checkpoint(
                        in.readLong(),
                        version > 1 ? in.readLong() : 0,
                        version > 1 ? place(in) : placeOfFormat1(in.readLong(), in.readLong()),
                        list(in, from -> unfinished(from, version)),
                        list(in, from -> followed(from, version)),
                        list(in, CheckpointCodec::action),
                        list(in, CheckpointCodec::name),
                        list(in, DataInputStream::readLong),
                        version > 1 || in.available() > 0 ? list(in, from -> unfinished(from, version)) : List.of(),
                        version > 1 ? list(in, CheckpointCodec::times) : List.of(),
                        version > 1 ? optional(in, CheckpointCodec::rebuild) : null,
                        version > 1 && in.available() > 0 ? in.readLong() : Checkpoint.NO_REMOVE));
    }

    public static byte[] encodeIds(List<Long> ids) {
        return ChecksummedFrame.seal(IDS_VERSION, out -> list(out, ids, DataOutputStream::writeLong));
    }

    public static List<Long> decodeIds(byte[] bytes) throws UnreadableStateException {
        return ChecksummedFrame.open(bytes, IDS_VERSION, (in, version) -> list(in, DataInputStream::readLong));
    }

    private static void place(DataOutputStream out, TopicPlace place) throws IOException {
        text(out, place.kind().name());
        longs(out, place.firstOffset(), place.nextOffset(), place.committedOffset());
        optional(out, place.last(), CheckpointCodec::mark);
        optional(out, place.pendingCheck(), (to, pendingCheck) -> {
            mark(to, pendingCheck.before());
            optional(to, pendingCheck.missing(), (into, hole) -> longs(into, hole.first(), hole.last(), hole.widest()));
        });
    }

    private static TopicPlace place(DataInputStream in) throws IOException {
        return new TopicPlace(
                TopicPlace.PlaceKind.valueOf(text(in)),
                in.readLong(),
                in.readLong(),
                in.readLong(),
                optional(in, CheckpointCodec::mark),
                optional(in, from -> new TopicPlace.PendingCheck(mark(from), optional(from, CheckpointCodec::hole))));
    }

    private static TopicPlace placeOfFormat1(long next, long committed) {
        TopicPlace.Mark last = new TopicPlace.Mark(next - 1, TopicPlace.Mark.UNKNOWN);
        return next == 0 ? TopicPlace.NONE : new TopicPlace(TopicPlace.PlaceKind.FIRM, 0, next, committed, last, null);
    }

    private static void mark(DataOutputStream out, TopicPlace.Mark mark) throws IOException {
        longs(out, mark.offset(), mark.digest());
    }

    private static TopicPlace.Mark mark(DataInputStream in) throws IOException {
        return new TopicPlace.Mark(in.readLong(), in.readLong());
    }

    private static TopicPlace.Hole hole(DataInputStream in) throws IOException {
        return new TopicPlace.Hole(in.readLong(), in.readLong(), in.readLong());
    }

    private static void times(DataOutputStream out, Checkpoint.SavedTimes times) throws IOException {
        longs(out, times.key(), times.changedMillis(), times.seenMillis());
    }

    private static Checkpoint.SavedTimes times(DataInputStream in) throws IOException {
        return new Checkpoint.SavedTimes(in.readLong(), in.readLong(), in.readLong());
    }

    private static void rebuild(DataOutputStream out, Checkpoint.SavedRebuild rebuild) throws IOException {
        longs(out, rebuild.id(), rebuild.endOffset());
        list(out, rebuild.unfinished(), CheckpointCodec::unfinished);
    }

    private static Checkpoint.SavedRebuild rebuild(DataInputStream in) throws IOException {
        return new Checkpoint.SavedRebuild(in.readLong(), in.readLong(), list(in, from -> unfinished(from, VERSION)));
    }

    private static void unfinished(DataOutputStream out, SavedUnfinishedFile unfinished) throws IOException {
        text(out, unfinished.key());
        text(out, unfinished.target());
        staged(out, unfinished.staged());
        progress(out, unfinished.progress());
        out.writeLong(unfinished.lastRecordMillis());
        optional(out, unfinished.conversion(), CheckpointCodec::conversion);
        out.writeBoolean(unfinished.overtaken());
    }

    private static SavedUnfinishedFile unfinished(DataInputStream in, int version) throws IOException {
        return new SavedUnfinishedFile(
                text(in),
                text(in),
                staged(in),
                progress(in, version),
                in.readLong(),
                version > 1 ? optional(in, CheckpointCodec::conversion) : null,
                version > 1 && in.readBoolean());
    }

    private static void followed(DataOutputStream out, SavedFollowedFile followed) throws IOException {
        text(out, followed.key());
        text(out, followed.target());
        out.writeLong(followed.length());
        optional(out, followed.staged(), CheckpointCodec::staged);
        out.writeBoolean(followed.insideLine());
        list(out, followed.generations(), CheckpointCodec::progress);
        optional(out, followed.conversion(), CheckpointCodec::conversion);
        text(out, followed.firstFileId());
        out.writeBoolean(followed.reset());
        out.writeLong(followed.rebuildId());
        out.writeBoolean(followed.rebuilt());
    }

    private static SavedFollowedFile followed(DataInputStream in, int version) throws IOException {
        String key = text(in);
        String target = text(in);
        long length = in.readLong();
        SavedStagedFile staged = optional(in, CheckpointCodec::staged);
        boolean insideLine = in.readBoolean();
        List<SavedProgress> generations = list(in, from -> progress(from, version));
        // Format 1 did not store the first generation. It kept the latest 64, so under 64 take the least recent.
        String oldest = generations.isEmpty() || generations.size() == 64
                ? ""
                : generations.get(0).fileId();
        return new SavedFollowedFile(
                key,
                target,
                length,
                staged,
                insideLine,
                generations,
                version > 1 ? optional(in, CheckpointCodec::conversion) : null,
                version > 1 ? text(in) : oldest,
                version > 1 && in.readBoolean(),
                version > 1 ? in.readLong() : 0,
                version > 1 && in.readBoolean());
    }

    private static void conversion(DataOutputStream out, Conversion conversion) throws IOException {
        optional(out, conversion.separator(), (to, separator) -> text(to, separator.tag()));
        optional(out, conversion.charset(), (to, charset) -> text(to, charset.name()));
        text(out, conversion.bom().name());
        text(out, conversion.finalEnding().name());
    }

    private static Conversion conversion(DataInputStream in) throws IOException {
        return new Conversion(
                optional(in, from -> Separator.ofTag(text(from))),
                optional(in, from -> Charset.forName(text(from))),
                Conversion.Presence.valueOf(text(in)),
                Conversion.Presence.valueOf(text(in)));
    }

    private static void action(DataOutputStream out, PublishAction action) throws IOException {
        text(out, action.kind().name());
        staged(out, action.staged());
        text(out, action.key());
        text(out, action.target());
        out.writeLong(action.position());
        text(out, action.reason());
    }

    private static PublishAction action(DataInputStream in) throws IOException {
        return new PublishAction(
                PublishAction.ActionType.valueOf(text(in)), staged(in), text(in), text(in), in.readLong(), text(in));
    }

    private static void staged(DataOutputStream out, SavedStagedFile staged) throws IOException {
        text(out, staged.name());
        out.writeLong(staged.length());
        out.writeBoolean(staged.shared());
    }

    private static SavedStagedFile staged(DataInputStream in) throws IOException {
        return new SavedStagedFile(name(in), in.readLong(), in.readBoolean());
    }

    private static void progress(DataOutputStream out, SavedProgress progress) throws IOException {
        text(out, progress.fileId());
        out.writeLong(progress.nextLine());
        text(out, progress.assembler());
        out.writeLong(progress.checksum());
    }

    private static SavedProgress progress(DataInputStream in, int version) throws IOException {
        return new SavedProgress(
                text(in), in.readLong(), text(in), version > 1 ? in.readLong() : SplitCursor.NO_CHECKSUM);
    }

    private static void text(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String text(DataInputStream in) throws IOException {
        return new String(in.readNBytes(length(in)), UTF_8);
    }

    private static String name(DataInputStream in) throws IOException {
        String name = text(in);
        if (!OWN_NAME.matcher(name).matches()) {
            throw new IOException("it names a file that no sink makes");
        }
        return name;
    }

    private static void longs(DataOutputStream out, long... numbers) throws IOException {
        for (long number : numbers) {
            out.writeLong(number);
        }
    }

    private static <T> void optional(DataOutputStream out, @Nullable T item, ItemWriter<T> writer) throws IOException {
        out.writeBoolean(item != null);
        if (item != null) {
            writer.write(out, item);
        }
    }

    private static <T> @Nullable T optional(DataInputStream in, ChecksummedFrame.Reader<T> reader) throws IOException {
        return in.readBoolean() ? reader.read(in) : null;
    }

    private static <T> void list(DataOutputStream out, List<T> items, ItemWriter<T> writer) throws IOException {
        out.writeInt(items.size());
        for (T item : items) {
            writer.write(out, item);
        }
    }

    private static <T> List<T> list(DataInputStream in, ChecksummedFrame.Reader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = length(in); left > 0; left--) {
            items.add(reader.read(in));
        }
        return items;
    }

    private static int length(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > in.available()) {
            throw new IOException("a length is out of range");
        }
        return length;
    }
}
