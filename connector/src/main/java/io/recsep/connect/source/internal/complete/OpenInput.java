package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** An open input file, with the attributes that it had when it settled and is expected to keep. */
record OpenInput(SourceContext source, Path path, FileAttributes attributes, Disk.Handle handle) implements Closeable {
    static OpenInput open(SourceContext source, Path path, FileAttributes attributes) throws IOException {
        requireAttributes(source, path, attributes); // if a pipe has replaced the file, open would block
        return new OpenInput(source, path, attributes, source.disk().open(path, Disk.Access.READ));
    }

    /** Called after reading, this proves that what was read is of the expected version. */
    Stat requireUnchanged() throws IOException {
        return requireAttributes(source, path, attributes);
    }

    HashingInput from(long position) {
        return new HashingInput(handle, position, attributes.size());
    }

    @Override
    public void close() throws IOException {
        handle.close();
    }

    private static Stat requireAttributes(SourceContext source, Path path, FileAttributes attributes)
            throws IOException {
        Stat stat = source.stat(path);
        if (stat == null) {
            throw new NoSuchFileException(path.toString());
        } else if (!stat.isFile() || !FileAttributes.of(stat).equals(attributes)) {
            throw new HashingInput.ChangedException();
        }
        return stat;
    }
}
