package io.recsep.connect.sink.internal.publish;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Keeps an append to a followed file from overwriting what another task or program has put there. */
final class AppendGuard {
    private static final int STEP_BYTES = 64 * 1024;

    private AppendGuard() {}

    /**
     * Returns the position to write the lines at. That is the planned one if the file ends there, or holds only what an
     * earlier try at these lines wrote; otherwise it is the file's end. This reads, since a cached size can be stale.
     */
    static long position(Disk.Handle file, long planned, Disk.Handle lines, long length) throws IOException {
        if (planned > 0 && file.read(planned - 1, new byte[1], 0, 1) < 0) {
            return end(file, Math.min(planned - 1, file.size()));
        }
        InputStream there = DiskFiles.input(file, planned);
        InputStream ours = DiskFiles.input(lines, 0);
        for (long done = 0; done < length; ) {
            byte[] found = there.readNBytes((int) Math.min(STEP_BYTES, length - done));
            if (found.length == 0) {
                break;
            }
            byte[] wanted = ours.readNBytes(found.length);
            for (int at = 0; at < wanted.length; at++) {
                // A power cut can leave zeros where the size was stored and the bytes were not.
                if (found[at] != wanted[at] && found[at] != 0) {
                    return end(file, planned + done);
                }
            }
            done += found.length;
        }
        return planned;
    }

    private static long end(Disk.Handle file, long from) throws IOException {
        long start = from > 0 && file.read(from - 1, new byte[1], 0, 1) < 0 ? 0 : from;
        return start + DiskFiles.input(file, start).transferTo(OutputStream.nullOutputStream());
    }
}
