package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Follows one datagram for one host until it has left this node, or this node has given it up. */
final class Departure implements TransmitFeedback {
    enum Fate {
        LEFT,
        /** Neither ARP nor the mesh found the next hop. */
        UNANSWERED,
        /** It was dropped for another reason, such as a full queue. */
        DROPPED,
        /** It is still in a queue, long after it should have left. */
        DELAYED
    }

    /** The ICMP error that explains a drop follows it by a few events. */
    private static final Duration WAIT_FOR_REASON = Duration.ofMillis(100);

    private static final Duration SHORTEST_POLL = Duration.ofMillis(1);

    final CompletableFuture<Fate> fate = new CompletableFuture<>();
    final IPSession session;

    private final Context context;
    private final IPInterface<?> egress;
    private final Timer poll;
    private final Timer deadline;
    private Fate atDeadline = Fate.DELAYED;

    Departure(Context context, IPSession session, IPInterface<?> egress) {
        this.context = context;
        this.session = session;
        this.egress = egress;
        poll = context.timer(this::checkWaiting);
        deadline = context.timer(() -> fate.complete(atDeadline));
        var unused = fate.whenComplete((outcome, cancelled) -> {
            poll.cancel();
            deadline.cancel();
        });
    }

    void send(Message payload, Duration patience) {
        deadline.start(patience);
        session.xPush(payload.setFeedback(this));
        if (session.xControl(Controls.FEEDBACK).orElse(Level.NONE) == Level.NONE) {
            // Posted, so that the report of an immediate drop comes first.
            context.post(this::checkWaiting);
        }
    }

    /** Takes this node's own Destination Unreachable. */
    void unreachable() {
        fate.complete(Fate.UNANSWERED);
    }

    @Override
    public void report(Outcome outcome) {
        if (outcome == Outcome.DEPARTED || outcome == Outcome.DELIVERED) {
            fate.complete(Fate.LEFT);
        } else if (!fate.isDone()) {
            atDeadline = outcome == Outcome.UNREACHABLE ? Fate.UNANSWERED : Fate.DROPPED;
            deadline.start(WAIT_FOR_REASON);
        }
    }

    /** On a link that reports nothing, a datagram has left once it waits neither for ARP nor for a route. */
    private void checkWaiting() {
        if (fate.isDone() || atDeadline != Fate.DELAYED) {
            return;
        }
        if (egress.isSeeking(session.nextHop())) {
            poll.start(Durations.max(SHORTEST_POLL, egress.timing().airtime(0)));
        } else {
            fate.complete(Fate.LEFT);
        }
    }
}
