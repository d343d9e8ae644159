package io.pixstack.it.connected;

import io.pixstack.it.Child;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for real nodes. */
final class Stations {
    /** Dire Wolf can take a second to start reading from a new TCP client, and a call that waits there is repeated. */
    private static final Duration UNTIL_READ = Duration.ofSeconds(1);

    private Stations() {}

    /** Returns when all the node's interfaces, whose names start with "radio", can transmit. */
    static void awaitUp(Child node, int interfaces) {
        node.type("li");
        for (int up = 0; up < interfaces; up++) {
            node.await("^radio.* up", AGWClient.PATIENCE);
        }
        LockSupport.parkNanos(UNTIL_READ.toNanos());
    }
}
