package io.pixstack.ethernet.internal;

import com.sun.jna.Memory;
import io.pixstack.driver.Daemons;
import java.util.Arrays;
import java.util.concurrent.Semaphore;

/**
 * A thread that waits until a descriptor can be read, and says so. It reads nothing itself. It owns the descriptors
 * and closes them when it ends, because closing a packet socket blocks for tens of milliseconds.
 */
final class Waiter {
    private static final int POLLFD_SIZE = 8;
    private static final short POLLIN = 1;

    private final int[] descriptors;
    private final int stopSignal;
    private final Runnable ready;
    private final Semaphore resumed = new Semaphore(0);
    private volatile boolean stopped;

    private Waiter(int[] descriptors, int stopSignal, Runnable ready) {
        this.descriptors = descriptors;
        this.stopSignal = stopSignal;
        this.ready = ready;
    }

    /**
     * Starts a thread that runs {@code ready}, and then does not look again until {@link #resume}. If it cannot, it
     * closes the descriptors.
     */
    static Waiter start(String name, int[] descriptors, Runnable ready) {
        int stopSignal = -1;
        try {
            stopSignal = LibC.require(LibC.eventfd(0, LibC.CLOEXEC), "make an event descriptor");
            Waiter waiter = new Waiter(descriptors, stopSignal, ready);
            Daemons.start(name, waiter::run);
            return waiter;
        } catch (RuntimeException | Error e) {
            Arrays.stream(descriptors).forEach(LibC::close);
            if (stopSignal >= 0) {
                LibC.close(stopSignal);
            }
            throw e;
        }
    }

    void resume() {
        resumed.release();
    }

    /** The caller must not use the descriptors again. */
    synchronized void stop() {
        if (!stopped) {
            stopped = true;
            LibC.eventfd_write(stopSignal, 1);
            resumed.release();
        }
    }

    private void run() {
        int count = descriptors.length + 1;
        try (Memory watched = new Memory((long) count * POLLFD_SIZE)) {
            for (int i = 0; i < count; i++) {
                watched.setInt((long) i * POLLFD_SIZE, i < descriptors.length ? descriptors[i] : stopSignal);
                watched.setShort((long) i * POLLFD_SIZE + Integer.BYTES, POLLIN);
            }
            while (!stopped) {
                if (LibC.poll(watched, count, -1) > 0 && !stopped) {
                    ready.run();
                    resumed.acquireUninterruptibly();
                }
            }
        }
        synchronized (this) {
            LibC.close(stopSignal);
        }
        Arrays.stream(descriptors).forEach(LibC::close);
    }
}
