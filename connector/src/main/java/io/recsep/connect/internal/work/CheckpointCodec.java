package io.recsep.connect.internal.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.internal.work.Checkpoint.Delivery;
import io.recsep.connect.internal.work.Checkpoint.Followed;
import io.recsep.connect.internal.work.Checkpoint.Open;
import io.recsep.connect.internal.work.Checkpoint.Progress;
import io.recsep.connect.internal.work.Checkpoint.Staged;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A checkpoint's bytes: its fields in order, big-endian, each text (UTF-8) and list after its 32-bit length. */
public final class CheckpointCodec {
    private static final Pattern OWN_NAME = Pattern.compile("[a-z]+-[0-9a-f-]+");

    private interface ItemWriter<T> {
        void write(DataOutputStream out, T item) throws IOException;
    }

    private CheckpointCodec() {}

    public static byte[] encode(Checkpoint checkpoint) {
        return Envelope.seal(out -> {
            out.writeLong(checkpoint.writer());
            out.writeLong(checkpoint.nextOffset());
            out.writeLong(checkpoint.committedOffset());
            list(out, checkpoint.open(), CheckpointCodec::open);

            list(out, checkpoint.followed(), CheckpointCodec::followed);
            list(out, checkpoint.deliveries(), CheckpointCodec::delivery);
            list(out, checkpoint.idFiles(), CheckpointCodec::text);
            list(out, checkpoint.ids(), DataOutputStream::writeLong);
            if (!checkpoint.interrupted().isEmpty()) {
                list(out, checkpoint.interrupted(), CheckpointCodec::open);
            }
        });
    }

    public static Checkpoint decode(byte[] bytes) throws UnreadableStateException {
        return Envelope.open(
                bytes,
                in -> new Checkpoint(
                        in.readLong(),
                        in.readLong(),
                        in.readLong(),
                        list(in, CheckpointCodec::open),
                        list(in, CheckpointCodec::followed),
                        list(in, CheckpointCodec::delivery),
                        list(in, CheckpointCodec::name),
                        list(in, DataInputStream::readLong),
                        in.available() == 0 ? List.of() : list(in, CheckpointCodec::open)));
    }

    public static byte[] encodeIds(List<Long> ids) {
        return Envelope.seal(out -> list(out, ids, DataOutputStream::writeLong));
    }

    public static List<Long> decodeIds(byte[] bytes) throws UnreadableStateException {
        return Envelope.open(bytes, in -> list(in, DataInputStream::readLong));
    }

    private static void open(DataOutputStream out, Open open) throws IOException {
        text(out, open.key());
        text(out, open.target());
        staged(out, open.staged());
        progress(out, open.progress());
        out.writeLong(open.touchedMillis());
    }

    private static Open open(DataInputStream in) throws IOException {
        return new Open(text(in), text(in), staged(in), progress(in), in.readLong());
    }

    private static void followed(DataOutputStream out, Followed followed) throws IOException {
        text(out, followed.key());
        text(out, followed.target());
        out.writeLong(followed.length());
        out.writeBoolean(followed.staged() != null);
        if (followed.staged() != null) {
            staged(out, followed.staged());
        }
        out.writeBoolean(followed.insideLine());
        list(out, followed.generations(), CheckpointCodec::progress);
    }

    private static Followed followed(DataInputStream in) throws IOException {
        return new Followed(
                text(in),
                text(in),
                in.readLong(),
                in.readBoolean() ? staged(in) : null,
                in.readBoolean(),
                list(in, CheckpointCodec::progress));
    }

    private static void delivery(DataOutputStream out, Delivery delivery) throws IOException {
        text(out, delivery.kind().name());
        staged(out, delivery.staged());
        text(out, delivery.key());
        text(out, delivery.target());
        out.writeLong(delivery.position());
        text(out, delivery.reason());
    }

    private static Delivery delivery(DataInputStream in) throws IOException {
        return new Delivery(Delivery.Kind.valueOf(text(in)), staged(in), text(in), text(in), in.readLong(), text(in));
    }

    private static void staged(DataOutputStream out, Staged staged) throws IOException {
        text(out, staged.name());
        out.writeLong(staged.length());
        out.writeBoolean(staged.shared());
    }

    private static Staged staged(DataInputStream in) throws IOException {
        return new Staged(name(in), in.readLong(), in.readBoolean());
    }

    private static void progress(DataOutputStream out, Progress progress) throws IOException {
        text(out, progress.fileId());
        out.writeLong(progress.nextLine());
        text(out, progress.assembler());
    }

    private static Progress progress(DataInputStream in) throws IOException {
        return new Progress(text(in), in.readLong(), text(in));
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

    private static <T> void list(DataOutputStream out, List<T> items, ItemWriter<T> writer) throws IOException {
        out.writeInt(items.size());
        for (T item : items) {
            writer.write(out, item);
        }
    }

    private static <T> List<T> list(DataInputStream in, Envelope.Reader<T> reader) throws IOException {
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
