package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Settles a second station's claim to a neighbour's address. The mapping moves only if the first station no longer
 * answers. So a replaced station is followed after a moment, and a misconfigured one takes nobody's traffic.
 *
 * <p>The first station's silence may have been bad luck, so it is asked a few times more, and gets the mapping back if
 * it answers.
 */
final class AddressConflict<P extends Address, L extends Address> {
    private static final int TRIES_ON_A_WIRE = 2;
    private static final int LATER_TRIES = 3;

    private final ARPCache<P, L> cache;
    private final Context context;
    private final P address;
    private final Consumer<L> yieldTo;
    private final Timer timer;
    private @Nullable L holder;
    private @Nullable L rival;
    private @Nullable L former;
    private int triesLeft;
    private long nextRoundAt;

    AddressConflict(ARPCache<P, L> cache, P address, Consumer<L> yieldTo) {
        this.cache = cache;
        this.context = cache.context;
        this.address = address;
        this.yieldTo = yieldTo;
        timer = context.timer(this::proceed);
        nextRoundAt = context.nanoTime();
    }

    /**
     * Records a claim from a station other than the present one. Returns true if that is the former holder, which gets
     * the mapping back at once.
     */
    boolean claimed(L present, L claimant) {
        if (claimant.equals(former)) {
            settle(claimant, present);
            return true;
        }
        if (rival == null) {
            ARPTimes times = cache.link.times();
            former = null;
            triesLeft = times.isSlow() ? times.tries() : TRIES_ON_A_WIRE;
            // Spread the checks, since many stations may have heard the claim.
            Duration spread =
                    times.isSlow() ? Durations.upTo(times.jitter(Duration.ZERO), context.random()) : Duration.ZERO;
            timer.start(spread.plusNanos(Math.max(0, nextRoundAt - context.nanoTime())));
        }
        holder = present;
        rival = claimant;
        return false;
    }

    /** Records that the station that holds the mapping is still there. */
    void holderAnswered() {
        if (holder != null && rival != null) {
            settle(holder, rival);
        }
    }

    /** Records that the mapping has moved from a station that did not answer. */
    void moved(L from, L to) {
        context.note("finds {} at {}, since {} no longer answers", address.toString(), to, from);
        rival = null;
        former = from;
        triesLeft = LATER_TRIES;
        timer.start(cache.link.times().answerTime());
    }

    void close() {
        timer.cancel();
    }

    private void settle(L kept, L other) {
        nextRoundAt = context.nanoTime() + cache.link.times().checkGap().toNanos();
        cache.conflict(address, kept, other);
        timer.cancel();
        rival = null;
        former = null;
    }

    private void proceed() {
        ARPTimes times = cache.link.times();
        L claimant = rival;
        if (triesLeft-- > 0) {
            timer.start(claimant != null ? times.answerTime() : times.checkGap());
            cache.requester.send(address, claimant != null ? holder : former, outcome -> {});
        } else if (claimant != null) {
            yieldTo.accept(claimant);
        } else {
            former = null;
        }
    }
}
