package io.recsep.cli.run;

import io.recsep.connect.common.metrics.SourceMetricsMXBean;
import io.recsep.connect.common.metrics.TaskMetricsMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** Reads the metrics of a run's tasks from their JMX beans, as an operator would. */
final class JmxReader {
    /** What the summary needs beyond the totals. */
    record Details(Map<String, Long> endings, Map<String, Long> charsets, List<String> notices) {}

    private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    private final RunSettings settings;
    private Details details = new Details(Map.of(), Map.of(), List.of());

    JmxReader(RunSettings settings) {
        this.settings = settings;
    }

    ConnectorTotals source(int tasks) {
        return totals(beans(ConnectorRole.SOURCE, SourceMetricsMXBean.class), tasks, task -> task.getScans() > 0);
    }

    ConnectorTotals sink(int tasks) {
        return totals(beans(ConnectorRole.SINK, TaskMetricsMXBean.class), tasks, task -> true);
    }

    /** Reads the details. If a task unregisters its bean meanwhile, returns the previous ones. */
    Details details() {
        Map<String, Long> endings = new TreeMap<>();
        Map<String, Long> charsets = new TreeMap<>();
        List<String> notices = new ArrayList<>();
        try {
            for (SourceMetricsMXBean task : beans(ConnectorRole.SOURCE, SourceMetricsMXBean.class)) {
                task.getEndings().forEach((ending, count) -> endings.merge(ending, count, Long::sum));
                task.getCharsets().forEach((charset, count) -> charsets.merge(charset, count, Long::sum));
                notices.addAll(task.getNotices());
            }
            beans(ConnectorRole.SINK, TaskMetricsMXBean.class).forEach(task -> notices.addAll(task.getNotices()));
        } catch (UndeclaredThrowableException unregistered) {
            return details;
        }
        details = new Details(endings, charsets, notices.stream().distinct().toList());
        return details;
    }

    /** Reads the counts in the order that a file passes through them, so that a moving file is not missed. */
    private static <T extends TaskMetricsMXBean> ConnectorTotals totals(List<T> beans, int tasks, Predicate<T> ready) {
        if (beans.isEmpty() || beans.size() < tasks) {
            return ConnectorTotals.NOT_STARTED;
        }
        try {
            return new ConnectorTotals(
                    beans.stream().allMatch(ready),
                    sum(beans, T::getFilesWaiting),
                    sum(beans, T::getFilesInFlight),
                    sum(beans, T::getFilesDone),
                    sum(beans, T::getFilesSkipped),
                    sum(beans, T::getFilesRejected),
                    sum(beans, T::getBytes),
                    sum(beans, T::getLines));
        } catch (UndeclaredThrowableException unregistered) {
            return ConnectorTotals.NOT_STARTED;
        }
    }

    private static <T> long sum(List<T> beans, ToLongFunction<T> count) {
        return beans.stream().mapToLong(count).sum();
    }

    private <T> List<T> beans(ConnectorRole role, Class<T> type) {
        try {
            String connector = ObjectName.quote(settings.connector(role));
            ObjectName tasks = new ObjectName("io.recsep:type=" + role + ",connector=" + connector + ",task=*");
            return server.queryNames(tasks, null).stream()
                    .sorted()
                    .map(name -> JMX.newMXBeanProxy(server, name, type))
                    .toList();
        } catch (MalformedObjectNameException e) {
            throw new AssertionError(e);
        }
    }
}
