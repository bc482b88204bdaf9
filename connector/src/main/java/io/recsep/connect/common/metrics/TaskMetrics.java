package io.recsep.connect.common.metrics;

import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.util.Printable;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A task's counters, and its log. Each event for a file is counted, logged and kept for JMX in one call. Thread-safe. */
public abstract class TaskMetrics {
    private static final int MAX_NOTICES = 1000;
    private static final int MAX_ENDING_KINDS = 256;

    /** A task that stops late must not unregister the bean of its successor in the same worker. */
    private static final Map<ObjectName, TaskMetrics> REGISTERED = new ConcurrentHashMap<>();

    private final String type;
    private final Logger log;
    private final Map<String, Long> endings = new TreeMap<>();
    private final Deque<String> notices = new ArrayDeque<>();
    private @Nullable ObjectName name;
    private long done;
    private long skipped;
    private long rejected;
    private NoticeListener noticeListener = (kind, path, reason) -> {};
    private long bytes;
    private long lines;
    private long waiting;
    private long inFlight;
    private long oldestWaitingAge;

    TaskMetrics(String type) {
        this.type = type;
        this.log = LoggerFactory.getLogger("io.recsep.connect." + type);
    }

    /** Shows the bean until {@link #unregister}. If JMX fails, this warns and the task runs without a bean. */
    public void register(String connector, int task) {
        try {
            ObjectName mine = new ObjectName(
                    "io.recsep:type=" + type + ",connector=" + ObjectName.quote(connector) + ",task=" + task);
            synchronized (REGISTERED) {
                remove(mine);
                server().registerMBean(this, mine);
                REGISTERED.put(mine, this);
                name = mine;
            }
        } catch (JMException e) {
            log.warn("No JMX metrics for this task: {}", Printable.cause(e));
        }
    }

    public void unregister() {
        synchronized (REGISTERED) {
            try {
                if (name != null && REGISTERED.remove(name, this)) {
                    remove(name);
                }
            } catch (JMException e) {
                log.warn("This task's JMX metrics stay registered: {}", Printable.cause(e));
            }
        }
    }

    public synchronized void done(String path, String outcome) {
        done++;
        log.info("{}: {}", Printable.of(path), outcome);
    }

    public synchronized void skipped(String path, String reason) {
        skipped++;
        log.warn("{}", notice("skipped", path, reason));
    }

    public synchronized void rejected(String path, String reason) {
        rejected++;
        log.error("{}", notice("rejected", path, reason));
    }

    public synchronized void warning(String path, String reason) {
        log.warn("{}", notice("warning", path, reason));
    }

    /** Takes each notice as it is given. The kind is {@code skipped}, {@code rejected} or {@code warning}. */
    public interface NoticeListener {
        void notice(String kind, String path, String reason);
    }

    public synchronized void listen(NoticeListener listener) {
        noticeListener = listener;
    }

    public void info(String path, String event) {
        log.info("{}: {}", Printable.of(path), event);
    }

    public synchronized void moved(long byteCount, long lineCount, EndingCounts counts) {
        bytes += byteCount;
        lines += lineCount;
        counts.toMap().forEach((ending, count) -> {
            if (endings.size() < MAX_ENDING_KINDS || endings.containsKey(ending.tag())) {
                endings.merge(ending.tag(), count, Long::sum);
            }
        });
    }

    public synchronized void backlog(long filesWaiting, long filesInFlight, long oldestAgeMillis) {
        waiting = filesWaiting;
        inFlight = filesInFlight;
        oldestWaitingAge = oldestAgeMillis;
    }

    public synchronized long getFilesWaiting() {
        return waiting;
    }

    public synchronized long getFilesInFlight() {
        return inFlight;
    }

    public synchronized long getFilesDone() {
        return done;
    }

    public synchronized long getFilesSkipped() {
        return skipped;
    }

    public synchronized long getFilesRejected() {
        return rejected;
    }

    public synchronized long getBytes() {
        return bytes;
    }

    public synchronized long getLines() {
        return lines;
    }

    public synchronized Map<String, Long> getEndings() {
        return new TreeMap<>(endings);
    }

    public synchronized long getOldestWaitingAgeMs() {
        return oldestWaitingAge;
    }

    public synchronized List<String> getNotices() {
        return List.copyOf(notices);
    }

    private String notice(String kind, String path, String reason) {
        noticeListener.notice(kind, path, reason);
        String notice = kind + " " + Printable.of(path) + ": " + Printable.of(reason);
        if (notices.size() == MAX_NOTICES) {
            notices.removeFirst();
        }
        notices.addLast(notice);
        return notice;
    }

    private static void remove(ObjectName name) throws JMException {
        try {
            server().unregisterMBean(name);
        } catch (InstanceNotFoundException e) {
            // There is nothing to remove.
        }
    }

    private static MBeanServer server() {
        return ManagementFactory.getPlatformMBeanServer();
    }
}
