package io.pixstack.arp;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.Durations;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A second station's claim to a neighbour's address. The mapping moves only if the first no longer answers, so a
 * replaced station is followed after a moment, and a misconfigured one takes nobody's traffic.
 */
final class Dispute<P extends Address, L extends Address> {
    private static final int TRIES = 2;

    private final ARPCache<P, L> cache;
    private final P address;
    private final Consumer<L> concede;
    private final Timer timer;
    private @Nullable L holder;
    private @Nullable L rival;
    private int triesMade;
    private long nextRoundAt;

    Dispute(ARPCache<P, L> cache, P address, Consumer<L> concede) {
        this.cache = cache;
        this.address = address;
        this.concede = concede;
        timer = cache.context.timer(this::proceed);
        nextRoundAt = cache.context.nanoTime();
    }

    void claimed(L present, L claimant) {
        holder = present;
        rival = claimant;
        if (!timer.isRunning()) {
            triesMade = 0;
            ARPTimes times = cache.link.times();
            // A whole crowd may have heard the claim.
            Duration spread = times.isSlow()
                    ? Durations.upTo(times.jitter(Duration.ZERO), cache.context.random())
                    : Duration.ZERO;
            timer.start(spread.plusNanos(Math.max(0, nextRoundAt - cache.context.nanoTime())));
        }
    }

    /** Learns that the station that has the mapping is still there. */
    void upheld() {
        if (holder != null && rival != null) {
            nextRoundAt =
                    cache.context.nanoTime() + cache.link.times().checkGap().toNanos();
            cache.conflict(address, holder, rival);
        }
        drop();
    }

    void drop() {
        timer.cancel();
        rival = null;
    }

    private void proceed() {
        if (triesMade++ < TRIES) {
            timer.start(cache.link.times().answerTime());
            cache.requester.send(address, holder, outcome -> {});
        } else {
            L winner = requireNonNull(rival);
            drop();
            concede.accept(winner);
        }
    }
}
