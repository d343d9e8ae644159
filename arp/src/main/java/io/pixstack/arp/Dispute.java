package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A second station's claim to a neighbour's address. The mapping moves only if the first no longer answers, so a
 * replaced station is followed after a moment, and a misconfigured one takes nobody's traffic. Since the silence may have
 * been bad luck, a station that has lost the mapping is asked a few times more, and gets it back if it answers.
 */
final class Dispute<P extends Address, L extends Address> {
    private static final int TRIES_ON_A_WIRE = 2;
    private static final int LATER_TRIES = 3;

    private final ARPCache<P, L> cache;
    private final Context context;
    private final P address;
    private final Consumer<L> concede;
    private final Timer timer;
    private @Nullable L holder;
    private @Nullable L rival;
    private @Nullable L former;
    private int triesLeft;
    private long nextRoundAt;

    Dispute(ARPCache<P, L> cache, P address, Consumer<L> concede) {
        this.cache = cache;
        this.context = cache.context;
        this.address = address;
        this.concede = concede;
        timer = context.timer(this::proceed);
        nextRoundAt = context.nanoTime();
    }

    /** Takes a claim from a station other than the present one, and returns whether it gets the mapping back at once. */
    boolean claimed(L present, L claimant) {
        if (claimant.equals(former)) {
            settle(claimant, present);
            return true;
        }
        if (rival == null) {
            ARPTimes times = cache.link.times();
            former = null;
            triesLeft = times.isSlow() ? times.tries() : TRIES_ON_A_WIRE;
            // A whole crowd may have heard the claim.
            Duration spread =
                    times.isSlow() ? Durations.upTo(times.jitter(Duration.ZERO), context.random()) : Duration.ZERO;
            timer.start(spread.plusNanos(Math.max(0, nextRoundAt - context.nanoTime())));
        }
        holder = present;
        rival = claimant;
        return false;
    }

    /** Learns that the station that has the mapping is still there. */
    void upheld() {
        if (holder != null && rival != null) {
            settle(holder, rival);
        }
    }

    /** Learns that the mapping has gone from a station that did not answer. */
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
            concede.accept(claimant);
        } else {
            former = null;
        }
    }
}
