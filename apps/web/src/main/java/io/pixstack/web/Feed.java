package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Decides when a station is read. However many browsers ask, they share one snapshot; if none asks, none is taken. */
final class Feed {
    static final Duration FRESH = Duration.ofMillis(500);

    /** How long after the last request the station stops watching its frames. */
    static final Duration WATCH = Duration.ofSeconds(10);

    /** The stack's thread works for at least this many times as long as it is read, however large its tables are. */
    static final int WORK_PER_READING = 50;

    private final Supplier<CompletableFuture<Snapshot>> source;
    private final Runnable rest;
    private final ScheduledExecutorService thread;
    private final LongSupplier clock;
    private final State state;

    private CompletableFuture<?> latest = CompletableFuture.completedFuture(true);
    private long askedAt;
    private long freshUntil;
    private long sparedUntil;
    private Duration lastCost = Duration.ZERO;
    private boolean watching;

    /**
     * Makes the feed of a station.
     *
     * @param rest is run when the browsers have gone
     */
    Feed(
            String station,
            Supplier<CompletableFuture<Snapshot>> source,
            Runnable rest,
            Meanings meanings,
            ScheduledExecutorService thread,
            LongSupplier clock) {
        this.source = source;
        this.rest = rest;
        this.thread = thread;
        this.clock = clock;
        state = new State(station, meanings);
        freshUntil = clock.getAsLong();
        sparedUntil = freshUntil;
    }

    /** Gives what has changed since an earlier answer's cursor, or everything. */
    CompletableFuture<Response> since(String cursor) {
        long now = clock.getAsLong();
        if (latest.isDone() && now - freshUntil >= 0 && now - sparedUntil >= 0) {
            askedAt = now;
            freshUntil = now + FRESH.toNanos();
            latest = source.get().thenAcceptAsync(this::take, thread);
            watch();
        } else if (!latest.isDone() && now - askedAt > Client.ANSWER.toNanos()) {
            // Requests must not pile up behind a stack that has hung.
            throw new Refusal(SERVICE_UNAVAILABLE, "The station is too busy to answer.");
        }
        return latest.thenApply(unused -> Response.json(state.since(cursor)));
    }

    /** Lets the next request see what an action has done. */
    void expectChange() {
        freshUntil = clock.getAsLong();
    }

    private void take(Snapshot snapshot) {
        // One slow reading proves nothing: it may have loaded classes, or met a garbage collection.
        Duration cost = Collections.min(List.of(snapshot.cost(), lastCost));
        lastCost = snapshot.cost();
        sparedUntil = clock.getAsLong() + WORK_PER_READING * cost.toNanos();
        state.update(snapshot);
    }

    private void watch() {
        if (!watching) {
            watching = true;
            restIfUnwatched();
        }
    }

    private void restIfUnwatched() {
        long left = askedAt + WATCH.toNanos() - clock.getAsLong();
        if (left > 0) {
            var unused = thread.schedule(this::restIfUnwatched, left, TimeUnit.NANOSECONDS);
        } else {
            watching = false;
            rest.run();
        }
    }
}
