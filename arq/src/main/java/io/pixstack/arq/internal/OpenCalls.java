package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of open calls: frames that ask the transfers around a station to pause while it listens. A station that is
 * always hearing a transfer is deaf to the neighbours that cannot hear it. They cannot tell when to try, nor that the
 * station is still there.
 */
final class OpenCalls<A extends Address> {
    /** A station is hard to reach while the channel is free for less than this share of the time. */
    private static final double LEAST_IDLE = 0.6;

    /** Unless long bursts take this share, the channel is busy with short exchanges, and a call would only be one more. */
    private static final double LEAST_BULK = 0.1;

    /** How long a neighbour that has sent packets is expected to send more, in units of {@link Timing#memory}. */
    private static final int SENDER_MEMORIES = 30;

    /** How long a caller counts as busy, in the same units. */
    private static final int CALLER_MEMORIES = 4;

    /** The calls that are heard in one place take at most one part in this many of the channel. */
    private static final int SPACING = 5;

    private record Call<A>(A caller, long takeUpAt) {}

    private final Context context;
    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final Map<A, Long> calledAt = new RecentMap<>(() -> 64);
    private final RateLimit heeded;
    private @Nullable Call<A> latest;

    // When the channel last had room or this station called, and the channel's totals then.
    private long since;
    private long idleThen;
    private long bulkThen;

    OpenCalls(Context context, Timing timing, Neighbors<A> neighbors, Channel<A> channel) {
        this.context = context;
        this.timing = timing;
        this.neighbors = neighbors;
        this.channel = channel;
        heeded = new RateLimit(context, Duration.ofNanos(3 * timing.listening()), 4);
        since = context.nanoTime();
    }

    /**
     * Returns whether this station should call now, and if so counts the call as made. While another station listens, a call
     * is sure to be heard and shares its pause, so it may then go early.
     */
    boolean takeTurn(long now, boolean inAnothersPause) {
        long elapsed = now - since;
        boolean isBulky = channel.bulkTime() - bulkThen > LEAST_BULK * elapsed;
        boolean hadRoom =
                channel.idle.read(now) - idleThen > LEAST_IDLE * elapsed || (elapsed > timing.memory() && !isBulky);
        long waited = inAnothersPause ? 2 * elapsed : elapsed;
        boolean due = !hadRoom && isBulky && waited > timing.memory() && waited > interval(now);
        if (hadRoom || due) {
            since = now;
            idleThen = channel.idle.read(now);
            bulkThen = channel.bulkTime();
        }
        return due;
    }

    /** Notes a call, and returns how long to keep silent for it. Calls that never end, true or forged, are not all heeded. */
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

    /** Returns the latest caller, once, if that moment has come and it is still listening. */
    @Nullable
    A takeUp(Alarm alarm, long now) {
        Call<A> call = latest;
        if (call == null || !alarm.hasCome(call.takeUpAt())) {
            return null;
        }
        latest = null;
        boolean inTime = now - call.takeUpAt() < timing.listening() / 2 && channel.quiet.remaining(now) == 0;
        return inTime ? call.caller() : null;
    }

    /** Returns whether a neighbour has called lately, or shortly before tries began to fail, so that its silence is no sign of a break. */
    boolean isBusy(Neighbor<A> neighbor) {
        Long at = calledAt.get(neighbor.address);
        long from = neighbor.failures > 0 ? neighbor.failingSince : context.nanoTime();
        return at != null && from - at < CALLER_MEMORIES * timing.memory();
    }

    /** A station that expects nobody calls seldom, for those that have yet to reach it. */
    private long interval(long now) {
        long callers = calledAt.values().stream()
                .filter(at -> now - at < CALLER_MEMORIES * timing.memory())
                .count();
        return neighbors.all().stream().anyMatch(neighbor -> mayBeShutOut(neighbor, now))
                ? SPACING * (callers + 1) * timing.listening()
                : 2 * timing.memory() * (channel.population.size() + 1);
    }

    private boolean mayBeShutOut(Neighbor<A> neighbor, long now) {
        return now - neighbor.deliveredAt < SENDER_MEMORIES * timing.memory()
                && now - neighbor.lastHeardAt > timing.memory()
                && !neighbor.wantsMore
                && !neighbor.isOnRoll;
    }
}
