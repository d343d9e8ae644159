package io.pixstack.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** Lets a long job write what it has when Ctrl-C, or a scheduler's SIGTERM, ends the process. */
final class OrderlyStop {
    private OrderlyStop() {}

    /**
     * Runs a job, and returns its exit status.
     *
     * @param stop asks the job, from another thread, to end soon
     * @param grace how long a signal then waits for it
     */
    static int run(IntSupplier job, Runnable stop, Duration grace) {
        return run(job, stop, grace, status -> {});
    }

    /** Runs a job for which a signal is the usual end, so that the process ends with the job's status and not the signal's. */
    static int runUntilSignal(IntSupplier job, Runnable stop, Duration grace) {
        return run(job, stop, grace, Runtime.getRuntime()::halt);
    }

    private static int run(IntSupplier job, Runnable stop, Duration grace, IntConsumer afterSignal) {
        CountDownLatch ended = new CountDownLatch(1);
        AtomicInteger status = new AtomicInteger(Main.FAILURE);
        Thread onSignal = new Thread(() -> {
            stop.run();
            try {
                if (ended.await(grace.toMillis(), TimeUnit.MILLISECONDS)) {
                    afterSignal.accept(status.get());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            status.set(job.getAsInt());
            return status.get();
        } finally {
            ended.countDown();
            try {
                Runtime.getRuntime().removeShutdownHook(onSignal);
            } catch (IllegalStateException signalCame) {
                // The process is ending already, with the signal's status.
            }
        }
    }
}
