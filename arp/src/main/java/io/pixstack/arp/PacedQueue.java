package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.RateLimit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Serves items in turn, no faster than a rate limit. It holds each item at most once. */
final class PacedQueue<T> {
    private final Deque<T> queue = new ArrayDeque<>();
    private final Supplier<ARPTimes> times;
    private final RateLimit limit;
    private final Consumer<T> serve;
    private final Timer timer;

    PacedQueue(Context context, Supplier<ARPTimes> times, Consumer<T> serve) {
        this.times = times;
        this.limit =
                new RateLimit(context, times.get().requestGap(), times.get().burst());
        this.serve = serve;
        this.timer = context.timer(this::drain);
    }

    void add(T item) {
        if (!queue.contains(item)) {
            queue.add(item);
        }
        if (!timer.isRunning()) {
            drain();
        }
    }

    /** Makes an item the next to be served, if it is waiting. */
    void moveToFront(T item) {
        if (queue.removeLastOccurrence(item)) {
            queue.addFirst(item);
        }
    }

    void remove(T item) {
        queue.remove(item);
        if (queue.isEmpty()) {
            timer.cancel();
        }
    }

    private void drain() {
        while (!queue.isEmpty() && limit.tryAcquire(times.get().requestGap())) {
            serve.accept(queue.remove());
        }
        if (!queue.isEmpty()) {
            timer.start(limit.delay());
        }
    }
}
