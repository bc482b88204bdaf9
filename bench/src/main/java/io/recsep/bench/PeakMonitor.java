package io.recsep.bench;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.management.MBeanServerConnection;

/** Records a worker's peak live heap, by forcing a full collection every five seconds, and its peak open files. */
final class PeakMonitor implements AutoCloseable {
    private final UnixOperatingSystemMXBean system;
    private final MemoryMXBean memory;
    private final GarbageCollectorMXBean fullCollector;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private long heapBytes;
    private long handles;

    @SuppressWarnings("FutureReturnValueIgnored") // the caller's own last sample throws if sampling fails
    PeakMonitor(MBeanServerConnection beans) throws IOException {
        system = ManagementFactory.getPlatformMXBean(beans, UnixOperatingSystemMXBean.class);
        memory = ManagementFactory.getPlatformMXBean(beans, MemoryMXBean.class);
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
            // Use the collector's own figures: by the time of another JMX call, a busy worker has refilled the heap.
            long live = full.getMemoryUsageAfterGc().entrySet().stream()
                    .filter(pool -> pool.getKey().startsWith("G1 "))
                    .mapToLong(pool -> pool.getValue().getUsed())
                    .sum();
            heapBytes = Math.max(heapBytes, live);
        }
    }

    private synchronized void sampleHandles() {
        handles = Math.max(handles, system.getOpenFileDescriptorCount());
    }
}
