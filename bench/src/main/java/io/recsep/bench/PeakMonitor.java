package io.recsep.bench;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;

/** The most that a worker holds: its heap after a full collection, every five seconds, and its handles, more often. */
final class PeakMonitor implements AutoCloseable {
    private final MBeanServerConnection beans;
    private final MemoryMXBean memory;
    private final GarbageCollectorMXBean fullCollector;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private long heapBytes;
    private long handles;

    @SuppressWarnings("FutureReturnValueIgnored") // the caller's own last sample throws if sampling fails
    PeakMonitor(MBeanServerConnection beans) throws IOException {
        this.beans = beans;
        memory = ManagementFactory.newPlatformMXBeanProxy(
                beans, ManagementFactory.MEMORY_MXBEAN_NAME, MemoryMXBean.class);
        fullCollector = ManagementFactory.newPlatformMXBeanProxy(
                beans, "java.lang:type=GarbageCollector,name=G1 Old Generation", GarbageCollectorMXBean.class);
        timer.scheduleWithFixedDelay(this::sampleHeap, 3, 5, TimeUnit.SECONDS);
        timer.scheduleWithFixedDelay(this::sampleHandles, 0, 100, TimeUnit.MILLISECONDS);
    }

    void sample() {
        sampleHeap();
        sampleHandles();
    }

    synchronized String cells() {
        return heapBytes / 1_000_000 + " MB | " + handles;
    }

    @Override
    public void close() {
        timer.shutdown();
    }

    private synchronized void sampleHeap() {
        memory.gc();
        GcInfo full = fullCollector.getLastGcInfo();
        if (full != null) {
            // As the collection left it: a busy worker has filled the heap again by the time of a second call.
            heapBytes = Math.max(
                    heapBytes,
                    full.getMemoryUsageAfterGc().entrySet().stream()
                            .filter(pool -> pool.getKey().startsWith("G1 "))
                            .mapToLong(pool -> pool.getValue().getUsed())
                            .sum());
        }
    }

    private synchronized void sampleHandles() {
        try {
            ObjectName system = new ObjectName(ManagementFactory.OPERATING_SYSTEM_MXBEAN_NAME);
            handles = Math.max(handles, (long) beans.getAttribute(system, "OpenFileDescriptorCount"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (JMException e) {
            throw new IllegalStateException(e);
        }
    }
}
