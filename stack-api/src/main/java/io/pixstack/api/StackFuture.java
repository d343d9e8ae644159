package io.pixstack.api;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A future that is waited for in a stack's time, as are those that depend on it. */
final class StackFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final Threads threads;
    private @Nullable Signal completion;

    StackFuture(Threads threads) {
        this.threads = threads;
    }

    @Override
    public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        return new StackFuture<>(threads);
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        await(Scheduler.FOREVER);
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!await(unit.toNanos(timeout))) {
            throw new TimeoutException();
        }
        return super.get();
    }

    /** Waits through interruptions, as any {@code join} does, except in a thread whose stack has closed. */
    @Override
    public T join() {
        boolean interrupted = false;
        try {
            while (!isDone()) {
                try {
                    await(Scheduler.FOREVER);
                } catch (InterruptedException e) {
                    interrupted = true;
                    if (Threads.isStopping()) {
                        throw new CancellationException("this thread's stack has closed");
                    }
                }
            }
            return super.join();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean await(long nanos) throws InterruptedException {
        return isDone() || (nanos > 0 && completion().await(this::isDone, Duration.ofNanos(nanos)));
    }

    private synchronized Signal completion() {
        if (completion == null) {
            Signal signal = threads.newSignal();
            completion = signal;
            var unused = whenComplete((result, failure) -> signal.signalAll());
        }
        return completion;
    }
}
