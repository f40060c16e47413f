package dev.signmill.testing.kafka;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Ports for a broker, which cannot choose its own. They are below those that the system hands out, so no other socket gets
 * one before the broker has bound it, or while it restarts. Each process starts at another, and gives none twice.
 */
final class Ports {
    private static final int FIRST = 12_000;
    private static final int COUNT = 20_000;
    private static long next = 37 * ProcessHandle.current().pid();

    private Ports() {}

    static synchronized int freeOnLoopback() throws IOException {
        for (int tried = 1; ; tried++) {
            int port = FIRST + (int) (next++ % COUNT);
            try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return free.getLocalPort();
            } catch (BindException taken) {
                if (tried == 100) {
                    throw taken;
                }
            }
        }
    }
}
