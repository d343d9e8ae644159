package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The replies that are broadcast on a slow link, because several stations want them. */
final class SharedReplies<P extends Address, L extends Address> {
    private static final int MAX_PENDING = 8;

    private final Context context;
    private final ARPLink<P, L> link;
    private final Map<P, Timer> pending = new HashMap<>();
    private final Counter sent;

    SharedReplies(Context context, ARPLink<P, L> link) {
        this.context = context;
        this.link = link;
        sent = context.counter("replies-shared");
    }

    boolean isPending(P address) {
        return pending.containsKey(address);
    }

    /**
     * Broadcasts a mapping after a wait, in which the request's flood dies down and other requests gather. The
     * mapping's owner waits less than a station that would repeat its reply.
     */
    void share(P address, L linkAddress, P asker, L askerLink) {
        if (isPending(address) || pending.size() >= MAX_PENDING) {
            return;
        }
        double part = (address.equals(link.own()) ? 0.4 : 1) + context.random().nextDouble() / 4;
        Duration wait = Durations.times(link.times().answerTime(), part);
        pending.put(address, context.schedule(wait, () -> {
            pending.remove(address);
            sent.increment();
            link.sendReplyToAll(address, linkAddress, asker, askerLink);
        }));
    }

    /** Cancels a reply, because the address has already been broadcast. */
    void cancel(P address) {
        Timer timer = pending.remove(address);
        if (timer != null) {
            timer.cancel();
        }
    }

    void clear() {
        pending.values().forEach(Timer::cancel);
        pending.clear();
    }
}
