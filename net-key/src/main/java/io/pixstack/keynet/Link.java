package io.pixstack.keynet;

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
import io.pixstack.arp.ARPResolver;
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

    /** One more in a distance stands for this much airtime, so that routes keep off slow links if they can. */
    static final Duration DISTANCE_STEP = Duration.ofMillis(100);

    final StackInterface via;

    /** Names this link for as long as it is up. Data must bear it, so a route from before a restart leads nowhere. */
    final int tag;

    final int mtu;
    final boolean clearOnly;
    final LinkTiming timing;
    final Duration packetTime;
    final int distance;
    final Announcer announcer;
    final Neighborhood neighborhood;

    private final Core core;
    private final Protocol<L> below;
    private final int number;
    private final Session everyone;
    private final @Nullable ARPResolver<KeyAddress, L> arp;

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
        distance = 1 + (int) Math.min(255, packetTime.dividedBy(DISTANCE_STEP));
        number = below.xControl(Controls.PROTOCOL_NUMBER.with(DataFormat.ETHER_TYPE))
                .orElseThrow();
        everyone = below.xOpen(Participants.broadcastOn(below, number));
        everyone.xControl(Controls.SET_HOP_LIMIT.with(1));
        arp = below.xControl(Controls.ARP_HARDWARE_TYPE).isEmpty()
                ? null
                : new ARPResolver<>(
                        context,
                        below,
                        DataFormat.ETHER_TYPE,
                        KeyAddress.TYPE,
                        core.identity.address,
                        (neighbor, message) -> {});
        announcer = new Announcer(core, this);
        neighborhood = new Neighborhood(core, this);
        below.xOpenEnable(number, this);
    }

    @Override
    public void xDemux(Participants<L> participants, Message packet) {
        if (packet.length() > 0 && packet.getU8(0) == RoutingFormat.TYPE) {
            core.gossip.receive(this, packet);
        } else {
            core.forwarder.receive(packet);
        }
    }

    void broadcast(Message packet) {
        everyone.xPush(packet);
    }

    void send(KeyAddress neighbor, Message packet) {
        (arp == null ? everyone : arp.xOpen(neighbor)).xPush(packet);
    }

    CompletableFuture<Resolution<L>> resolve(KeyAddress neighbor) {
        return arp == null ? CompletableFuture.completedFuture(new Resolution.TimedOut<>()) : arp.resolve(neighbor);
    }

    Optional<L> addressOf(KeyAddress neighbor) {
        return arp == null ? Optional.empty() : arp.lookup(neighbor);
    }

    void close() {
        below.xOpenDisable(number, this);
        neighborhood.close();
        announcer.close();
        everyone.close();
        if (arp != null) {
            arp.close();
        }
    }
}
