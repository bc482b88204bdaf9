package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Handles;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the next bytes of a generation. A plain file is opened for each read, which bounds the handles and makes an NFS
 * client look again. One archive at a time stays open, since reopening it means expanding it from its start.
 */
final class SliceReader implements AutoCloseable {
    private final SourceContext source;

    private @Nullable Generation expanding;
    private @Nullable InputStream archive;
    private byte[] expanded = new byte[0];
    private long expandedFrom;

    SliceReader(SourceContext source) {
        this.source = source;
    }

    /** Tells whether another generation's archive has to be finished first. */
    boolean mustWait(Generation generation, Probe file) {
        Generation other = expanding;
        return file.gzip
                && other != null
                && !other.equals(generation)
                && other.file != null
                && other.dueMillis <= source.now()
                && other.equals(other.log.due(source.now()));
    }

    /** Returns null if the file is no longer this generation. */
    @Nullable
    Slice read(Generation generation, Sighting sighting, Probe before, int length) throws IOException {
        Fingerprint print = generation.print;
        long from = print.end() - print.tail().length();
        int wanted = print.tail().length() + length;
        if (before.gzip) {
            byte[] bytes = expand(generation, before, from, wanted);
            boolean same = print.headMatches(before) && print.tail().starts(bytes);
            return same
                    ? new Slice(
                            before,
                            print,
                            bytes,
                            bytes.length < wanted,
                            false,
                            sighting.stat().modifiedNanos())
                    : null;
        }
        // One handle for all, and the checks after the read: the file may be renamed or truncated at any moment.
        try (Disk.Handle handle = source.disk().open(sighting.path(), Disk.Access.READ)) {
            byte[] bytes = Handles.input(handle, from).readNBytes(wanted);
            Stat stat = source.stat(sighting.path());
            byte[] last = Handles.input(handle, Math.max(0, handle.size() - 1)).readNBytes(1);
            boolean reachesEnd = bytes.length < wanted;
            byte[] end = reachesEnd ? bytes : last;
            boolean same = stat != null
                    && stat.inode() == sighting.stat().inode()
                    && print.tail().starts(bytes)
                    && print.headMatches(before)
                    && Arrays.equals(
                            before.head, Handles.input(handle, before.origin).readNBytes(before.head.length))
                    && startStillThere(handle, from, bytes);
            boolean endsInZero = end.length > 0 && end[end.length - 1] == 0;
            return stat != null && same
                    ? new Slice(before, print, bytes, reachesEnd, endsInZero, stat.modifiedNanos())
                    : null;
        }
    }

    @Override
    public void close() {
        Handles.closeQuietly(archive);
        archive = null;
        expanding = null;
        expanded = new byte[0];
    }

    /** A truncation in the middle of the read would have left old bytes followed by new ones. */
    private static boolean startStillThere(Disk.Handle handle, long from, byte[] bytes) throws IOException {
        int count = Math.min(bytes.length, Fingerprint.TAIL_BYTES);
        return Arrays.equals(Handles.input(handle, from).readNBytes(count), Arrays.copyOf(bytes, count));
    }

    private byte[] expand(Generation generation, Probe file, long from, int wanted) throws IOException {
        long kept = expandedFrom + expanded.length - from;
        if (archive == null || !generation.equals(expanding) || from < expandedFrom || kept < 0) {
            close();
            archive = file.open(from, source.settings().maxRatio);
            expanding = generation;
            kept = 0;
        }
        byte[] more;
        try {
            more = archive.readNBytes((int) Math.max(0, wanted - kept));
        } catch (IOException e) {
            close();
            throw e;
        }
        byte[] bytes = Arrays.copyOfRange(expanded, expanded.length - (int) kept, expanded.length + more.length);
        System.arraycopy(more, 0, bytes, (int) kept, more.length);
        expanded = bytes;
        expandedFrom = from;
        if (bytes.length < wanted) {
            Handles.closeQuietly(archive);
            archive = InputStream.nullInputStream();
        }
        return bytes;
    }
}
