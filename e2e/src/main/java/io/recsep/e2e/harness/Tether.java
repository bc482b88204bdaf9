package io.recsep.e2e.harness;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.server.RMIServerSocketFactory;
import java.util.Arrays;
import java.util.Map;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;

/**
 * Wraps Kafka's main class in every child process. It halts the process when standard input closes, so that no child
 * outlives a killed test run. It also serves JMX on loopback only, which the JDK's own agent cannot be told to do.
 */
public final class Tether {
    private Tether() {}

    /** Takes the file to write the JMX address to, Kafka's main class, and that class's arguments. */
    public static void main(String[] args) throws IOException {
        Thread watcher = new Thread(Tether::haltWithParent, "tether");
        watcher.setDaemon(true);
        watcher.start();
        serveJmx(Path.of(args[0]));
        try {
            Class.forName(args[1]).getMethod("main", String[].class).invoke(null, (Object)
                    Arrays.copyOfRange(args, 2, args.length));
        } catch (ReflectiveOperationException e) {
            e.printStackTrace(System.err);
            System.exit(1);
        }
        System.exit(0);
    }

    private static void haltWithParent() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            // A read error also means that the parent is gone.
        }
        Runtime.getRuntime().halt(1);
    }

    private static void serveJmx(Path addressFile) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        System.setProperty("java.rmi.server.hostname", Loopback.HOST);
        RMIServerSocketFactory sockets = port -> new ServerSocket(port, 0, loopback);
        JMXConnectorServer server = JMXConnectorServerFactory.newJMXConnectorServer(
                new JMXServiceURL("rmi", Loopback.HOST, 0),
                Map.of(RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, sockets),
                ManagementFactory.getPlatformMBeanServer());
        server.start();
        Files.writeString(addressFile, server.getAddress().toString());
    }
}
