package io.pixstack.dsr.internal.routing;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.ForwardedRequestTable.Request;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.DSROption.RouteRequest;
import io.pixstack.dsr.internal.wire.Packet;
import io.pixstack.dsr.internal.wire.Paths;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes Route Requests on after their jitter, and withholds those that enough neighbours have repeated meanwhile.
 *
 * <p>Counting copies alone would cut off whoever hears only this node. So now and then it relays in spite of them, and if
 * a neighbour takes the request from that late copy, it goes on relaying. While floods are rare, none is withheld.
 */
final class RequestRelays<A extends Address> {
    /** A fourth transmission in one place reaches few nodes that three have missed. */
    private static final int ENOUGH_COPIES = 3;

    /** The relays that go on trial take one part in this many of the channel. */
    private static final int TRIAL_SPACING = 20;

    /** How many requests a node relays at once, and whatever it hears, after a trial has shown that it is needed. */
    private static final int RELAYS_BETWEEN_TRIALS = 8;

    /** When the last two floods of one discovery came. */
    private record Floods(long last, @Nullable Long beforeLast) {}

    private final LocalNode<A> node;
    private final Congestion congestion;
    private final Map<Request<A>, Relay<A>> relays = new RecentMap<>(() -> 64);

    /** The relays that a reply may still make needless. Every reply that is overheard looks through them. */
    private final Map<Request<A>, Relay<A>> unsent = new RecentMap<>(() -> 64);

    private final Map<Discovery<A>, Floods> earlier = new RecentMap<>(() -> 64);
    private final Counter relayed;
    private final Counter withheld;
    private int neededRelays;
    private boolean lastTrialSucceeded;
    private @Nullable Long triedAt;

    RequestRelays(LocalNode<A> node, Congestion congestion) {
        this.node = node;
        this.congestion = congestion;
        relayed = node.context().counter("requests-relayed");
        withheld = node.context().counter("requests-withheld");
    }

    /** Takes the onward copy of a request that has just come, for the first time, from a neighbour. */
    void schedule(Request<A> request, A sender, Packet<A> copy) {
        boolean isRepeat = isThirdFlood(request);
        Relay<A> relay = new Relay<>(sender, copy, isRepeat);
        relays.put(request, relay);
        unsent.put(request, relay);
        if (isSpoke()) {
            Duration spacing =
                    node.settings().get(DSROptions.SEND_BUFFER_TIMEOUT).multipliedBy(2);
            // A spoke cannot hear how crowded its hub is, so it must not follow every repeat.
            tryOrWithhold(relay, isRepeat ? spacing.dividedBy(4) : spacing);
        }
        Duration extra = node.crowd().extraJitter(sender);
        if (neededRelays > 0 && !extra.isZero()) {
            neededRelays--;
            relay.state = State.NEEDED;
            extra = Duration.ZERO;
        }
        node.delays().after(node.delays().jitter(extra), () -> send(relay));
    }

    /** Learns of another neighbour's copy of a request. */
    void repeated(Request<A> request, int copies, List<A> hops) {
        Relay<A> relay = relays.get(request);
        if (relay == null || relay.state == State.WITHHELD) {
            return;
        }
        relay.isRivalled = true;
        node.crowd().setRivalled(relay.sender, true);
        shorten(relay.copy, hops);
        if (relay.state == State.WAITING
                && !relay.hasGone
                && copies >= enoughCopies()
                && node.crowd().isDense()) {
            Duration spacing = Durations.max(
                    node.settings()
                            .smallHopTime()
                            .multipliedBy((long) TRIAL_SPACING * node.crowd().size()),
                    node.settings().cacheLifetime().dividedBy(8));
            tryOrWithhold(
                    relay,
                    relay.isRepeat && !congestion.isCrowded()
                            ? Duration.ZERO
                            : Durations.times(spacing, radioSlowdown()));
        }
    }

    /** Learns that a neighbour has passed on this node's own copy of a request, so it had heard none as good. */
    void takenUp(Request<A> request) {
        Relay<A> relay = relays.get(request);
        if (relay != null && relay.state == State.ON_TRIAL) {
            // Once may be chance: the neighbour may have lost the other copies to collisions.
            neededRelays = relay.followsSuccess ? RELAYS_BETWEEN_TRIALS : 0;
            lastTrialSucceeded = true;
            triedAt = null;
        }
    }

    /** Learns that a reply is on its way to an initiator. */
    void answered(A initiator, A target) {
        unsent.values().removeIf(relay -> relay.state == State.WITHHELD || relay.hasGone);
        unsent.forEach((request, relay) -> {
            if (request.initiator().equals(initiator) && request.target().equals(target)) {
                withhold(relay);
            }
        });
    }

    /** On a crowded radio channel many copies collide, so each that is heard stands for more. */
    private int enoughCopies() {
        return radioSlowdown() > 1 ? ENOUGH_COPIES - 1 : ENOUGH_COPIES;
    }

    private double radioSlowdown() {
        return node.settings().isContended() ? congestion.slowdown() : 1;
    }

    /** The spokes of a hub cannot hear each other, so on a radio their relays would all collide there. */
    private boolean isSpoke() {
        Settings settings = node.settings();
        return settings.isContended()
                && !settings.isUnidirectional()
                && node.siblings().isEmpty()
                && node.crowd().isSpokeOfAHub();
    }

    /** Gives a request the hops of a copy that came by a shorter way. That makes a better route, and reaches farther. */
    private void shorten(Packet<A> copy, List<A> hops) {
        RouteRequest<A> held = requireNonNull(copy.request());
        int saved = held.hops().size() - (hops.size() + 1);
        if (saved > 0) {
            copy.hopLimit = Math.min(copy.hopLimit + saved, node.settings().maxHops());
            copy.options.set(
                    copy.options.indexOf(held),
                    new RouteRequest<>(held.identification(), held.target(), Paths.append(hops, node.home())));
        }
    }

    /** Notes a flood, and returns whether two of the same discovery came shortly before it. */
    private boolean isThirdFlood(Request<A> request) {
        long now = node.context().nanoTime();
        Discovery<A> discovery = new Discovery<>(request.initiator(), request.target());
        Floods before = earlier.get(discovery);
        earlier.put(discovery, new Floods(now, before == null ? null : before.last()));
        Long second = before == null ? null : before.beforeLast();
        return second != null
                && now - second < node.settings().untilNextRequest().toNanos() * 5 / 4;
    }

    private void send(Relay<A> relay) {
        if (relay.state != State.WITHHELD) {
            node.crowd().setRivalled(relay.sender, relay.isRivalled);
            relayed.increment();
            congestion.addRequest();
            node.output().transmit(relay.copy, relay);
        }
    }

    private void withhold(Relay<A> relay) {
        relay.state = State.WITHHELD;
        withheld.increment();
    }

    /** Deals with a relay that seems needless. It goes all the same if the last such trial is long enough ago. */
    private void tryOrWithhold(Relay<A> relay, Duration spacing) {
        long now = node.context().nanoTime();
        if (triedAt == null || now - triedAt >= spacing.toNanos()) {
            triedAt = now;
            relay.state = State.ON_TRIAL;
            relay.followsSuccess = lastTrialSucceeded;
            lastTrialSucceeded = false;
        } else {
            withhold(relay);
        }
    }

    private enum State {
        WAITING,
        NEEDED,
        /** It goes although enough copies were heard before it, to see whether any neighbour needs it. */
        ON_TRIAL,
        WITHHELD
    }

    /** Its feedback takes a relay back out of the link's queue. */
    private static final class Relay<A extends Address> implements TransmitFeedback {
        final A sender;

        /** Whether the initiator keeps asking, so that withholding may be why it had no reply. */
        final boolean isRepeat;

        final Packet<A> copy;
        State state = State.WAITING;
        boolean isRivalled;
        boolean hasGone;
        boolean followsSuccess;

        Relay(A sender, Packet<A> copy, boolean isRepeat) {
            this.sender = sender;
            this.copy = copy;
            this.isRepeat = isRepeat;
        }

        @Override
        public void report(Outcome outcome) {
            hasGone = true;
        }

        @Override
        public boolean isWithdrawn() {
            return state == State.WITHHELD;
        }
    }
}
