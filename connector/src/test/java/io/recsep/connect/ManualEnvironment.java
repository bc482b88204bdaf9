package io.recsep.connect;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The real file system, watched, with a clock that moves only when a task sleeps or a test says so. */
public final class ManualEnvironment implements TaskEnvironment {
    /** Runs before each operation on a path or on a handle of it, and may fail it. */
    public interface Hook {
        void before(String operation, Path path) throws IOException;
    }

    private static final AtomicLong SEEDS = new AtomicLong();

    public Hook hook = (operation, path) -> {};
    /** False for storage that, like sshfs, has no change time of its own. */
    public boolean hasChangeTimes = true;

    /** True for storage that, like SMB, takes names that differ in case for one. */
    public boolean ignoresCase;

    /** True for storage that, like SMB, refuses to replace a file that is open. */
    public boolean protectsOpenFiles;

    /** False for storage where, as on SMB, a file that is held open cannot be deleted and made anew. */
    public boolean allowsHolding = true;

    /** The files that are open, by a task or by a test's own say. */
    public final List<Path> openFiles = new ArrayList<>();

    /** So many of the next descriptions of a name show it as it was long ago, as a cache may. */
    public int staleStats;

    public long bytesRead;
    public int openHandles;
    public int mostOpenHandles;

    private final Random random = new Random(SEEDS.incrementAndGet());
    private final Disk disk = watch(Disk.class, Disk.LOCAL, null);
    private final Queue<Map.Entry<Long, Runnable>> scheduled = new PriorityQueue<>(Map.Entry.comparingByKey());
    private long millis;
    private int remounts;

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public long elapsedMillis() {
        return millis;
    }

    @Override
    public long epochMillis() {
        return 1_700_000_000_000L + millis;
    }

    @Override
    public long random() {
        return random.nextLong();
    }

    @Override
    public void sleep(long duration) {
        millis += duration;
        while (!scheduled.isEmpty() && scheduled.peek().getKey() <= millis) {
            scheduled.remove().getValue().run();
        }
    }

    @Override
    public void schedule(long delayMillis, Runnable work) {
        scheduled.add(Map.entry(millis + delayMillis, work));
    }

    @Override
    public boolean mayHoldOpen(Path file) {
        return allowsHolding;
    }

    /** From now on, the handles that are open can only be closed, as after an NFS server has dropped them. */
    public void makeHandlesStale() {
        remounts++;
    }

    private <T> T watch(Class<T> type, T real, Path opened) {
        boolean[] closed = {false};
        int remountsBefore = remounts;
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Path path = opened != null
                            ? opened
                            : arguments[0] instanceof Path named
                                    ? named
                                    : arguments[0] instanceof Collection<?> many && many.size() == 1
                                            ? (Path) many.iterator().next()
                                            : Path.of("");
                    String operation = method.getName();
                    if (operation.equals("close") && !closed[0]) {
                        closed[0] = true;
                        openHandles--;
                        openFiles.remove(path);
                    }
                    hook.before(operation, path);
                    if (opened != null && remounts > remountsBefore && !operation.equals("close")) {
                        throw new IOException("Stale file handle");
                    }
                    for (int at = 0; ignoresCase && arguments != null && at < arguments.length; at++) {
                        arguments[at] = arguments[at] instanceof Path named
                                ? asStored(named)
                                : arguments[at] instanceof Collection<?> many
                                        ? many.stream()
                                                .map(one -> asStored((Path) one))
                                                .toList()
                                        : arguments[at];
                    }
                    if (operation.equals("rename")) {
                        hook.before("rename to", (Path) arguments[1]);
                        if (protectsOpenFiles && openFiles.contains((Path) arguments[1])) {
                            throw new AccessDeniedException(path.toString());
                        }
                    }
                    Object result;
                    try {
                        result = method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    if (operation.equals("read")) {
                        bytesRead += Math.max(0, (int) result);
                    } else if (result instanceof Stat stat && staleStats > 0) {
                        staleStats--;
                        return new Stat(stat.kind(), stat.size(), 0, 0, stat.inode());
                    } else if (result instanceof Stat stat && !hasChangeTimes) {
                        return new Stat(
                                stat.kind(), stat.size(), stat.modifiedNanos(), stat.modifiedNanos(), stat.inode());
                    } else if (result instanceof Disk.Handle handle) {
                        mostOpenHandles = Math.max(mostOpenHandles, ++openHandles);
                        openFiles.add(path);
                        return watch(Disk.Handle.class, handle, path);
                    }
                    return result;
                }));
    }

    private static Path asStored(Path path) {
        Path stored = path.getRoot();
        for (Path name : path) {
            String[] listed = stored.toFile().list();
            stored = stored.resolve(Stream.of(listed == null ? new String[0] : listed)
                    .filter(name.toString()::equalsIgnoreCase)
                    .findFirst()
                    .orElse(name.toString()));
        }
        return stored;
    }
}
