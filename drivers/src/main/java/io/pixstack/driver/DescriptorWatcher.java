package io.pixstack.driver;

import com.sun.jna.Memory;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A thread that waits until one of some descriptors can be read. It owns the descriptors and closes them on that
 * thread, because closing a packet socket blocks for tens of milliseconds.
 */
public final class DescriptorWatcher {
    private static final int POLLFD_SIZE = 8;
    private static final short POLLIN = 1;

    private final int[] descriptors;
    private final int stopSignal;
    private final Consumer<DescriptorWatcher> ready;
    private final Semaphore resumed = new Semaphore(0);
    private final Thread thread;
    private volatile boolean stopped;
    private boolean failed;

    private DescriptorWatcher(String name, int[] descriptors, int stopSignal, Consumer<DescriptorWatcher> ready) {
        this.descriptors = descriptors.clone();
        this.stopSignal = stopSignal;
        this.ready = ready;
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
    }

    /**
     * Starts a thread that calls {@code ready} when there is something to read, and then not again until {@link
     * #resume}. If it cannot, it closes the descriptors and throws.
     */
    public static DescriptorWatcher start(String name, int[] descriptors, Consumer<DescriptorWatcher> ready) {
        int stopSignal = -1;
        try {
            stopSignal = LibC.require(LibC.eventfd(0, LibC.CLOEXEC), "make an event descriptor");
            DescriptorWatcher watcher = new DescriptorWatcher(name, descriptors, stopSignal, ready);
            watcher.thread.start();
            return watcher;
        } catch (RuntimeException | Error e) {
            close(descriptors, stopSignal);
            throw e;
        }
    }

    public void resume() {
        resumed.release();
    }

    /** Has the descriptors closed. The caller must not use them again. */
    public synchronized void stop() {
        if (!stopped) {
            stopped = true;
            if (failed) {
                close(descriptors, stopSignal);
            } else {
                LibC.eventfd_write(stopSignal, 1);
                resumed.release();
            }
        }
    }

    /** Waits, after {@link #stop}, until the descriptors are closed or the limit has passed. */
    public void awaitClosed(Duration limit) {
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, limit.toNanos());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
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
                    ready.accept(this);
                    resumed.acquireUninterruptibly();
                }
            }
        } finally {
            if (!leaveClosingToStop()) {
                close(descriptors, stopSignal);
            }
        }
    }

    /** A thread that ends by an exception must not close descriptors that another thread may still be writing to. */
    private synchronized boolean leaveClosingToStop() {
        failed = !stopped;
        return failed;
    }

    private static void close(int[] descriptors, int stopSignal) {
        IntStream.concat(Arrays.stream(descriptors), IntStream.of(stopSignal))
                .filter(descriptor -> descriptor >= 0)
                .forEach(LibC::close);
    }
}
