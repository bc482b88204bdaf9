package io.recsep.e2e;

import io.recsep.e2e.harness.Worker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;

/** The JMX beans of one connector's tasks on one worker, read from outside as a monitoring agent would. */
record Beans(Worker worker, String connector) {
    /** The attribute's value for each task. */
    List<Object> values(String attribute) throws IOException, JMException {
        List<Object> values = new ArrayList<>();
        try (JMXConnector jmx = worker.jmx()) {
            MBeanServerConnection server = jmx.getMBeanServerConnection();
            ObjectName tasks = new ObjectName("io.recsep:connector=" + ObjectName.quote(connector) + ",*");
            for (ObjectName task : server.queryNames(tasks, null)) {
                try {
                    values.add(server.getAttribute(task, attribute));
                } catch (InstanceNotFoundException e) {
                    // The task has just stopped.
                }
            }
        }
        return values;
    }

    long sum(String attribute) throws IOException, JMException {
        return values(attribute).stream().mapToLong(Long.class::cast).sum();
    }

    List<String> notices() throws IOException, JMException {
        return values("Notices").stream()
                .flatMap(notices -> List.of((String[]) notices).stream())
                .toList();
    }
}
