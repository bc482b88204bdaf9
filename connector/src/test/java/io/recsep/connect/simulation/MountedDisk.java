package io.recsep.connect.simulation;

import io.recsep.connect.simulation.Change.Slot;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/** One machine's view of the {@link Storage}, with all that can go wrong in an operation. */
final class MountedDisk implements Disk {
    private static final Node MOUNT_POINT = new Node(true, 0, 1);

    private static final long CACHE_NANOS = 30_000_000_000L;

    private final World world;
    private final Run run;
    private final Storage storage;
    private final Machine machine;
    private final List<Node> open = new ArrayList<>();
    private int handles;

    MountedDisk(World world, Machine machine) {
        this.world = world;
        this.run = world.run;
        this.storage = world.storage;
        this.machine = machine;
    }

    /** The open files and listings. */
    int handles() {
        return handles;
    }

    @Override
    public Stat stat(Path path) throws IOException {
        begin("stat", path, false);
        Node node = find(path);
        Stat stat = node == null ? null : cachedStat(node);
        if (node != null && stat.equals(node.stat())) {
            world.workload.listed(machine, node);
        }
        return stat;
    }

    @Override
    public DirectoryStream<Path> list(Path folder) throws IOException {
        begin("list", folder, false);
        if (!existing(folder).isFolder()) {
            throw new NotDirectoryException(folder.toString());
        }
        List<Path> entries = new ArrayList<>();
        for (String name : existing(folder).entries.keySet()) {
            entries.add(run.below(entries.size() + 1), folder.resolve(name));
        }
        opened();
        return new DirectoryStream<>() {
            @Override
            public Iterator<Path> iterator() {
                return entries.iterator();
            }

            @Override
            public void close() {
                handles--;
            }
        };
    }

    @Override
    public Path realPath(Path path) throws IOException {
        begin("realpath", path, false);
        return target(path);
    }

    @Override
    public Handle open(Path file, Access access) throws IOException {
        begin("open " + access, file, access != Access.READ);
        return new OpenFile(access == Access.CREATE ? create(file, false) : existing(target(file)), file, access);
    }

    @Override
    public void createFolder(Path folder) throws IOException {
        begin("mkdir", folder, true);
        create(folder, true);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        begin("rename " + from, to, true);
        requireOneVolume(from, to);
        Node node = existing(from);
        Slot target = slot(to);
        Node old = target.occupant();
        if (world.scenario.smb
                && World.volume(to).equals("output")
                && old != null
                && (old.held || open.contains(old))) {
            world.deleteOnClose(old, to.toString());
            throw new AccessDeniedException(from.toString(), to.toString(), null);
        } else if (!node.equals(old)) { // as in POSIX, two names of one file both stay
            world.workload.changed(machine, storage.change(node, slot(from), target));
        }
        if (run.strikes(Fault.IO_ERROR, 8 * world.scenario.rarity)) {
            throw new NoSuchFileException(from.toString()); // a network client sent the request twice
        }
        end(to);
    }

    @Override
    public void link(Path existing, Path name) throws IOException {
        begin("link " + existing, name, true);
        Node node = existing(existing);
        if (!world.scenario.hardLinks || !World.volume(existing).equals(World.volume(name))) {
            throw new FileSystemException(name.toString(), null, "Operation not supported");
        }
        world.workload.changed(machine, storage.change(node, null, freeSlot(name)));
        end(name);
    }

    @Override
    public boolean delete(Path path) throws IOException {
        begin("delete", path, true);
        Node node = find(path);
        if (node == null) {
            return false;
        } else if (node.isFolder() && !node.entries.isEmpty()) {
            throw new DirectoryNotEmptyException(path.toString());
        }
        world.workload.changed(machine, storage.change(node, slot(path), null));
        end(path);
        return true;
    }

    @Override
    public void sync(Collection<Path> paths) throws IOException {
        List<Path> left = new ArrayList<>(paths);
        while (!left.isEmpty()) {
            Path path = left.remove(run.below(left.size()));
            begin("sync", path, true);
            storage.sync(existing(path));
            end(path);
        }
    }

    private void begin(String operation, Path path, boolean changes) throws IOException {
        machine.beforeOperation(changes);
        run.trace("  %s: %s %s", machine.name, operation, path);
        if (run.strikes(Fault.IO_ERROR, world.rarity(changes))) {
            throw new FileSystemException(path.toString(), null, "Input/output error");
        }
    }

    private void end(Path path) throws IOException {
        if (run.strikes(Fault.IO_ERROR, world.rarity(true))) {
            throw new FileSystemException(path.toString(), null, "Connection timed out");
        }
    }

    private Stat cachedStat(Node node) {
        Stat stale = node.beforeLastWrite;
        boolean cached = stale != null && !machine.equals(node.lastWriter) && run.nanos() - node.changed < CACHE_NANOS;
        if (!cached || !run.strikes(Fault.STALE_STAT, 12)) {
            return node.stat();
        }
        node.beforeLastWrite = null;
        return run.oneIn(2)
                ? stale
                : new Stat(
                        stale.kind(),
                        Math.min(stale.size(), node.bytes.length),
                        node.modified,
                        node.changed,
                        node.inode);
    }

    private Node find(Path path) {
        if (world.isAway(path)) {
            return path.getNameCount() == 1 && world.leavesMountPoint() ? MOUNT_POINT : null;
        }
        return storage.find(path.toString());
    }

    private Node existing(Path path) throws IOException {
        Node node = find(path);
        if (node == null) {
            throw new NoSuchFileException(path.toString());
        }
        return node;
    }

    private Path target(Path path) throws IOException {
        String link = existing(path).linkTarget;
        return link == null ? path : target(Path.of(link));
    }

    private Slot slot(Path path) throws IOException {
        existing(path.getParent());
        if (world.isAway(path)) {
            throw new FileSystemException(path.toString(), null, "Read-only file system");
        }
        return storage.slot(path.toString());
    }

    private Slot freeSlot(Path path) throws IOException {
        Slot slot = slot(path);
        if (slot.occupant() != null) {
            throw new FileAlreadyExistsException(path.toString());
        }
        return slot;
    }

    private Node create(Path path, boolean folder) throws IOException {
        Slot slot = freeSlot(path);
        if (world.isFull(path) && run.oneIn(2)) {
            throw new FileSystemException(path.toString(), null, "No space left on device");
        }
        Node node = storage.newNode(folder);
        world.workload.changed(machine, storage.change(node, null, slot));
        end(path);
        return node;
    }

    private static void requireOneVolume(Path from, Path to) throws IOException {
        if (!World.volume(from).equals(World.volume(to))) {
            throw new AtomicMoveNotSupportedException(from.toString(), to.toString(), "Invalid cross-device link");
        }
    }

    private void opened() {
        int bound = world.workload.mostHandles(machine);
        Run.require(++handles <= bound, "Bounded: %s has more than %d handles open", machine.name, bound);
    }

    private final class OpenFile implements Handle {
        private final Node node;
        private final Path path;
        private final Access access;
        private final int mount = world.mounts();
        private int writtenTo;
        private boolean closed;

        OpenFile(Node node, Path path, Access access) {
            this.node = node;
            this.path = path;
            this.access = access;
            open.add(node);
            opened();
        }

        @Override
        public int read(long position, byte[] bytes, int offset, int length) throws IOException {
            use("read", false);
            Run.require(access != Access.CREATE, "%s is not open for reading", path);
            if (position >= node.bytes.length) {
                world.workload.read(machine, node, 0);
                return -1;
            }
            int most = (int) Math.min(length, node.bytes.length - position);
            int count = most > 1 && run.oneIn(6) ? 1 + run.below(most) : most;
            System.arraycopy(node.bytes, (int) position, bytes, offset, count);
            world.workload.read(machine, node, position + count);
            return count;
        }

        @Override
        public void write(long position, byte[] bytes, int offset, int length) throws IOException {
            use("write " + length + " at " + position, true);
            Run.require(access != Access.READ, "%s is not open for writing", path);
            writtenTo = (int) position + length;
            node.lastWriter = machine;
            int first = length > 0 && (world.isFull(path) || run.oneIn(4)) ? run.below(length) : 0;
            if (first > 0) {
                node.write((int) position, bytes, offset, first, run.nanos());
                use("write the rest", true);
            }
            if (world.isFull(path)) {
                throw new IOException("No space left on device");
            }
            node.write((int) position + first, bytes, offset + first, length - first, run.nanos());
            end(path);
        }

        @Override
        public long size() throws IOException {
            use("size", false);
            return cachedStat(node).size();
        }

        @Override
        public void truncate(long size) throws IOException {
            use("truncate to " + size, true);
            if (size < node.bytes.length) {
                node.set(Arrays.copyOf(node.bytes, (int) size), run.nanos());
            }
            end(path);
        }

        @Override
        public void sync() throws IOException {
            use("sync", true);
            world.workload.written(node, writtenTo);
            node.sync();
            end(path);
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                open.remove(node);
                handles--;
                begin("close", path, false);
            }
        }

        private void use(String operation, boolean changes) throws IOException {
            begin(operation, path, changes);
            if (closed) {
                throw new ClosedChannelException();
            } else if (mount != world.mounts() || world.isAway(path)) {
                throw new IOException("Stale file handle");
            }
        }
    }
}
