package io.pixstack.ax25.internal;

import com.fazecast.jSerialComm.SerialPort;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finishes open connections when the process ends. jSerialComm closes every port then, even in the middle of a frame,
 * and has hooks that run first but cannot be removed; so there is one for the whole process.
 */
final class SerialShutdownHook {
    /** The time that a node's own shutdown hook gets to say goodbye and close its ports. */
    private static final Duration HEAD_START = Duration.ofMillis(500);

    private static final Set<SerialConnection> OPEN = ConcurrentHashMap.newKeySet();

    static {
        SerialPort.addShutdownHook(new Thread(SerialShutdownHook::finishAll, "serial exit"));
    }

    private SerialShutdownHook() {}

    static void watch(SerialConnection connection) {
        OPEN.add(connection);
    }

    static void forget(SerialConnection connection) {
        OPEN.remove(connection);
    }

    private static void finishAll() {
        for (SerialConnection connection : OPEN) {
            connection.awaitEnd(HEAD_START);
            connection.finish();
        }
    }
}
