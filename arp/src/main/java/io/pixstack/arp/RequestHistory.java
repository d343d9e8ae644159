package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The unanswered requests on a slow link, both this node's and those that it heard. The history outlives each query, so
 * that an absent address is asked for ever more seldom, and by one station at a time.
 */
final class RequestHistory<P extends Address> {
    private static final class Target {
        /** Zero until this node has asked. */
        int unanswered;

        /** Whether the last request was another station's. */
        boolean covered;

        @Nullable
        Address coveredBy;

        boolean askedForAll;

        long askedAt;
        long wantedByOthersUntil;

        Target(long now) {
            askedAt = now;
            wantedByOthersUntil = now;
        }
    }

    private final Context context;
    private final Supplier<ARPTimes> times;
    private final Map<P, Target> targets = new RecentMap<>(() -> ARPCache.CAPACITY);

    RequestHistory(Context context, Supplier<ARPTimes> times) {
        this.context = context;
        this.times = times;
    }

    void sent(P address, boolean forAll) {
        if (times.get().isSlow()) {
            Target target = remember(address);
            target.unanswered++;
            target.covered = false;
            target.askedForAll = forAll;
            target.askedAt = context.nanoTime();
        }
    }

    /**
     * Records another station's request. If its answer will be broadcast, it replaces this node's own request. The same
     * station's request does not do so twice in a row, since that station may be out of the target's range and ask for
     * ever.
     */
    void heard(P address, P asker, boolean forAll) {
        long now = context.nanoTime();
        Target target = remember(address);
        target.wantedByOthersUntil = now + times.get().lifetime().toNanos();
        if (forAll && !(target.covered && asker.equals(target.coveredBy))) {
            target.covered = true;
            target.coveredBy = asker;
            target.unanswered += target.unanswered > 0 ? 1 : 0;
            target.askedAt = now;
        }
    }

    void answered(P address) {
        Target target = targets.get(address);
        if (target != null) {
            target.unanswered = 0;
            target.covered = false;
            target.askedForAll = false;
        }
    }

    /** Returns whether other stations may be waiting for the answer to this node's request. */
    boolean askedForAll(P address) {
        Target target = targets.get(address);
        return target != null && target.askedForAll;
    }

    boolean isWantedByOthers(P address) {
        Target target = targets.get(address);
        return target != null && context.nanoTime() - target.wantedByOthersUntil < 0;
    }

    boolean isUnansweredSince(P address, long time) {
        Target target = targets.get(address);
        return target != null
                && target.unanswered > 0
                && target.askedAt - time > 0
                && context.nanoTime() - target.askedAt
                        >= times.get().answerTime().toNanos();
    }

    /** Returns how long this node's next request must wait. */
    Duration delay(P address) {
        Target target = targets.get(address);
        if (target == null) {
            return Duration.ZERO;
        }
        ARPTimes now = times.get();
        long gap = Math.max(
                now.absenceGap(target.unanswered).toNanos(),
                target.covered ? now.answerTime().toNanos() : 0);
        return Duration.ofNanos(Math.max(0, target.askedAt + gap - context.nanoTime()));
    }

    private Target remember(P address) {
        long now = context.nanoTime();
        Target target = targets.computeIfAbsent(address, unused -> new Target(now));
        if (now - target.askedAt > times.get().absenceMemory().toNanos()) {
            answered(address);
        }
        return target;
    }
}
