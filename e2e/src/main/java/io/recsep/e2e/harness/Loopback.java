package io.recsep.e2e.harness;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Ports on 127.0.0.1. */
public final class Loopback {
    static final String HOST = "127.0.0.1";

    /** Starts below the ephemeral ports, so that no outgoing connection takes a port before its server binds it. */
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(12_000, 31_000));

    private Loopback() {}

    public static int freePort() throws IOException {
        while (true) {
            try (ServerSocket probe = new ServerSocket(NEXT.incrementAndGet(), 0, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (BindException e) {
                // Taken, so try the next.
            }
        }
    }

    static boolean listens(int port) {
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return probe.isConnected();
        } catch (IOException e) {
            return false;
        }
    }
}
