package io.pixstack.keynet;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.arp.Resolution;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.DataFormat;
import io.pixstack.keynet.internal.RoutingFormat;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keynet on one interface, while that is up. */
final class Link<L extends Address> implements Receiver<L> {
    /** About the size of a packet that holds one advertisement. */
    private static final int USUAL_PACKET = 150;

    /** A link is slow, and its airtime worth saving, if the usual packet takes this long. */
    private static final Duration SLOW = Duration.ofMillis(20);

    /** A link's distance grows by one for each such step of airtime, so that routes avoid slow links if they can. */
    static final Duration DISTANCE_STEP = Duration.ofMillis(100);

    final StackInterface via;

    /** Identifies this link while it is up. Data must carry the tag, so a route from before a restart fails. */
    final int tag;

    final int mtu;
    final boolean clearOnly;
    final LinkTiming timing;
    final Duration packetTime;
    final boolean isSlow;
    final int distance;
    final Contention contention = new Contention(this);
    final UpkeepWarnings upkeep;
    final Announcer announcer;
    final Neighborhood neighborhood;

    private final Core core;
    private final Protocol<L> below;
    private final int number;
    private final Session everyone;
    private final @Nullable LinkAddresses<L> addresses;

    Link(Core core, StackInterface via, Protocol<L> below, boolean clearOnly) {
        this.core = core;
        this.via = via;
        this.below = below;
        this.clearOnly = clearOnly;
        Context context = core.context.forInterface(via.name());
        tag = context.secureRandom().nextInt();
        mtu = Math.min(Claim.LARGEST_MTU, Controls.frameMtu(below).orElse(1500));
        timing = LinkTiming.of(below);
        packetTime = timing.airtime(USUAL_PACKET);
        isSlow = isSlow(timing);
        upkeep = new UpkeepWarnings(context, this);
        distance = 1 + (int) Math.min(255, packetTime.dividedBy(DISTANCE_STEP));
        number = below.xControl(Controls.PROTOCOL_NUMBER.with(DataFormat.ETHER_TYPE))
                .orElseThrow();
        everyone = below.xOpen(Participants.broadcastOn(below, number));
        everyone.xControl(Controls.SET_HOP_LIMIT.with(1));
        addresses = LinkAddresses.on(context, below, number, core.identity.address);
        neighborhood = new Neighborhood(core, this);
        announcer = new Announcer(core, this);
        below.xOpenEnable(number, this);
    }

    static boolean isSlow(LinkTiming timing) {
        return timing.airtime(USUAL_PACKET).compareTo(SLOW) >= 0;
    }

    @Override
    public void xDemux(Participants<L> participants, Message packet) {
        LinkAddresses<L> learning = isSlow ? addresses : null;
        if (packet.length() > 0 && packet.getU8(0) == RoutingFormat.TYPE) {
            upkeep.count(packet.length());
            KeyNeighbor from = core.routingInput.receive(this, packet);
            if (from != null && learning != null) {
                learning.learn(from, participants.remote());
            }
        } else {
            if (learning != null) {
                neighborhood.heardData(neighbor -> learning.isAt(neighbor, participants.remote()));
            }
            core.forwarder.receive(packet);
        }
    }

    ChannelLoad load() {
        return ChannelLoad.of(below);
    }

    void broadcast(Message packet) {
        upkeep.count(packet.length());
        everyone.xPush(packet);
    }

    void send(KeyNeighbor to, Message packet) {
        (addresses == null ? everyone : addresses.sessionTo(to)).xPush(packet);
    }

    CompletableFuture<Resolution<L>> resolve(KeyAddress neighbor) {
        return addresses == null
                ? CompletableFuture.completedFuture(new Resolution.TimedOut<>())
                : addresses.resolve(neighbor);
    }

    Optional<L> addressOf(KeyNeighbor neighbor) {
        return addresses == null ? Optional.empty() : addresses.of(neighbor);
    }

    void forgetAddressOf(KeyNeighbor neighbor) {
        if (addresses != null) {
            addresses.forget(neighbor);
        }
    }

    void close() {
        below.xOpenDisable(number, this);
        neighborhood.close();
        announcer.close();
        everyone.close();
        if (addresses != null) {
            addresses.close();
        }
    }
}
