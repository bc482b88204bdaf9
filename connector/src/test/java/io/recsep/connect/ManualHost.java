package io.recsep.connect;

import io.recsep.connect.internal.Host;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

/** The real file system, watched, with a clock that moves only when a task sleeps or a test says so. */
public final class ManualHost implements Host {
    /** Runs before each operation on a path or on a handle of it, and may fail it. */
    public interface Hook {
        void before(String operation, Path path) throws IOException;
    }

    private static final AtomicLong SEEDS = new AtomicLong();

    public Hook hook = (operation, path) -> {};
    /** False for storage that, like sshfs, has no change time of its own. */
    public boolean hasChangeTimes = true;

    public long bytesRead;
    public int openHandles;
    public int mostOpenHandles;

    private final Random random = new Random(SEEDS.incrementAndGet());
    private final Disk disk = watch(Disk.class, Disk.LOCAL, null);
    private long millis;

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
    }

    private <T> T watch(Class<T> type, T real, Path opened) {
        boolean[] closed = {false};
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Path path = opened != null ? opened : arguments[0] instanceof Path named ? named : Path.of("");
                    String operation = method.getName();
                    if (operation.equals("close") && !closed[0]) {
                        closed[0] = true;
                        openHandles--;
                    }
                    hook.before(operation, path);
                    Object result;
                    try {
                        result = method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    if (operation.equals("read")) {
                        bytesRead += Math.max(0, (int) result);
                    } else if (result instanceof Stat stat && !hasChangeTimes) {
                        return new Stat(
                                stat.kind(), stat.size(), stat.modifiedNanos(), stat.modifiedNanos(), stat.inode());
                    } else if (result instanceof Disk.Handle handle) {
                        mostOpenHandles = Math.max(mostOpenHandles, ++openHandles);
                        return watch(Disk.Handle.class, handle, path);
                    }
                    return result;
                }));
    }
}
