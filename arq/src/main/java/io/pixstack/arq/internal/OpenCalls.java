package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of open calls: frames that ask the transfers around a station to pause while it listens.
 *
 * <p>A station that constantly hears a transfer cannot receive from the neighbours that are hidden from that transfer.
 * Without an open call, those neighbours cannot tell when to try, nor that the station is still there.
 */
final class OpenCalls<A extends Address> {
    /** A station is hard to reach while the channel is free for less than this share of the time. */
    private static final double MIN_IDLE = 0.6;

    /**
     * A call needs long bursts to take this share of the time. Otherwise the channel is busy with short exchanges, and
     * a call would only add one.
     */
    private static final double MIN_BULK = 0.1;

    /** How long a neighbour that has sent packets is expected to send more, in units of {@link Timing#memory}. */
    private static final int SENDER_MEMORIES = 30;

    /** How long a caller counts as busy, in units of {@link Timing#memory}. */
    private static final int CALLER_MEMORIES = 4;

    /** The calls that are heard in one place take at most a fifth of the channel. */
    private static final int SPACING = 5;

    private record Call<A>(A caller, long answerAt) {}

    private final Context context;
    private final Timing timing;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final Map<A, Long> calledAt = new RecentMap<>(() -> 64);
    private final RateLimit heeded;
    private @Nullable Call<A> latest;

    // When the channel last had room or this station last called, with the idle and bulk totals at that time.
    private long since;
    private long idleThen;
    private long bulkThen;

    OpenCalls(HopContext<A> hop) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.neighbors = hop.neighbors();
        this.channel = hop.channel();
        heeded = new RateLimit(context, Duration.ofNanos(3 * timing.listening()), 4);
        since = context.nanoTime();
    }

    /**
     * Returns whether this station should call now, and if so counts the call as made. It may call early while another
     * station listens, since its call is then sure to be heard and shares that pause.
     */
    boolean takeTurn(long now, boolean inAnothersPause) {
        long elapsed = now - since;
        boolean isBulky = channel.bulkTime() - bulkThen > MIN_BULK * elapsed;
        boolean hadRoom =
                channel.idle.read(now) - idleThen > MIN_IDLE * elapsed || (elapsed > timing.memory() && !isBulky);
        long waited = inAnothersPause ? 2 * elapsed : elapsed;
        boolean due = !hadRoom && isBulky && waited > timing.memory() && waited > interval(now);
        if (hadRoom || due) {
            since = now;
            idleThen = channel.idle.read(now);
            bulkThen = channel.bulkTime();
        }
        return due;
    }

    /**
     * Records a call, and returns how long to keep silent for it. A rate limit keeps an endless run of calls, true or
     * forged, from silencing this station.
     */
    long heard(A caller, long claimed) {
        long now = context.nanoTime();
        calledAt.put(caller, now);
        if (!heeded.tryAcquire()) {
            return 0;
        }
        long listening = Math.min(claimed, timing.listening());
        latest = new Call<>(caller, now + context.random().nextLong(listening / 2 + 1));
        return listening;
    }

    /** Returns the latest caller, once, when the random moment to answer it has come and it is still listening. */
    @Nullable
    A callerToAnswer(Alarm alarm, long now) {
        Call<A> call = latest;
        if (call == null || !alarm.hasCome(call.answerAt())) {
            return null;
        }
        latest = null;
        boolean inTime = now - call.answerAt() < timing.listening() / 2 && channel.quiet.remaining(now) == 0;
        return inTime ? call.caller() : null;
    }

    /** Returns whether a neighbour made an open call lately or just before tries failed, which excuses its silence. */
    boolean isBusy(ARQNeighbor<A> neighbor) {
        Long at = calledAt.get(neighbor.address);
        long from = neighbor.failures > 0 ? neighbor.failingSince : context.nanoTime();
        return at != null && from - at < CALLER_MEMORIES * timing.memory();
    }

    /** Returns the time between calls, which is long unless a known sender seems shut out. */
    private long interval(long now) {
        long callers = calledAt.values().stream()
                .filter(at -> now - at < CALLER_MEMORIES * timing.memory())
                .count();
        return neighbors.all().stream().anyMatch(neighbor -> mayBeShutOut(neighbor, now))
                ? SPACING * (callers + 1) * timing.listening()
                : 2 * timing.memory() * (channel.nearby.size() + 1);
    }

    private boolean mayBeShutOut(ARQNeighbor<A> neighbor, long now) {
        return now - neighbor.deliveredAt < SENDER_MEMORIES * timing.memory()
                && now - neighbor.lastHeardAt > timing.memory()
                && !neighbor.wantsMore
                && !neighbor.isOnRoll;
    }
}
