package io.pixstack.it.routing;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what other programs do in their own time. */
final class Eventually {
    /** Far less than RIP's timeout, so that a route that goes in this time was withdrawn. */
    static final Duration PATIENCE = Duration.ofSeconds(25);

    private static final Duration PAUSE = Duration.ofMillis(100);

    private Eventually() {}

    static void check(Runnable assertions) {
        check(PATIENCE, assertions);
    }

    static void check(Duration patience, Runnable assertions) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            try {
                assertions.run();
                return;
            } catch (AssertionError e) {
                if (System.nanoTime() - deadline > 0) {
                    throw e;
                }
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
    }
}
