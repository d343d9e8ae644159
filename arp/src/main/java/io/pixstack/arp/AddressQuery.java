package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Repeats the request for one address until it is stopped, or its tries or its time run out. */
final class AddressQuery<P extends Address, L extends Address> {
    /** A request that may still be in the link's queue. It is worth sending only while it is the latest. */
    private final class Request implements TransmitFeedback.Withdrawal {
        @Override
        public boolean isWithdrawn() {
            return !equals(latest);
        }
    }

    private final Requester<P, L> requester;
    private final Context context;
    private final P target;
    private final Runnable unanswered;
    private final Timer timer;

    /** Null unless the query is running. */
    private @Nullable PacedQueue<AddressQuery<P, L>> queue;

    private @Nullable Request latest;
    private @Nullable L known;
    private int triesMade;
    private int triesAllowed;
    private long startedAt;
    private long giveUpAt;

    AddressQuery(Requester<P, L> requester, P target, Runnable unanswered) {
        this.requester = requester;
        this.context = requester.context;
        this.target = target;
        this.unanswered = unanswered;
        timer = context.timer(this::proceed);
    }

    boolean isRunning() {
        return queue != null;
    }

    /** Returns whether the unicasts to the known station have failed, so that requests are now broadcast. */
    boolean isAskingAll() {
        return isRunning() && triesMade > triesAllowed / 2;
    }

    void start(int tries, @Nullable L lastKnown, boolean stranger) {
        queue = stranger ? requester.searches : requester.checks;
        known = lastKnown;
        triesMade = 0;
        triesAllowed = tries;
        startedAt = context.nanoTime();
        // The rate limit may stretch the tries, but messages must not wait for ever.
        giveUpAt = startedAt + 2 * requester.link.times().maxResolutionTime().toNanos();
        proceed();
    }

    void moveToFront() {
        if (queue != null) {
            queue.moveToFront(this);
        }
    }

    void answered() {
        latest = null;
        stop();
    }

    void stop() {
        timer.cancel();
        if (queue != null) {
            queue.remove(this);
            queue = null;
        }
    }

    void sendRequest() {
        // Unicast troubles nobody else; broadcast finds a neighbour whose link address has changed.
        L to = triesMade < triesAllowed / 2 ? known : null;
        triesMade++;
        timer.start(requester.link.times().timeout(triesMade == triesAllowed, context.random()));
        latest = new Request();
        requester.send(target, to, latest);
    }

    private void proceed() {
        Duration wait = requester.history.delay(target);
        // Never give up before one request, this node's or another station's, has had time for its answer.
        boolean tried = triesMade > 0 || requester.history.isUnansweredSince(target, startedAt);
        if (triesMade == triesAllowed || (tried && context.nanoTime() + wait.toNanos() - giveUpAt >= 0)) {
            stop();
            unanswered.run();
        } else if (!wait.isZero()) {
            // Stations that heard the same request are all due at once. With jitter, the first to ask does so for the
            // rest.
            timer.start(wait.plus(Durations.upTo(requester.link.times().jitter(wait), context.random())));
        } else if (queue != null) {
            queue.add(this);
        }
    }
}
