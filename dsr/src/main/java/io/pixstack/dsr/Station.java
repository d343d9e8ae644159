package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the parts of a module share: who we are, the settings, the tables, and the way out. */
final class Station<A extends Address> {
    static final int DEFAULT_HOP_LIMIT = 64;

    final Context context;
    final Carrier<A> carrier;
    final A home;
    final Settings settings;
    final Drops drops;
    final HeaderFormat<A> format;

    RouteCache<A> cache;
    SendBuffer<A> sendBuffer = new FairSendBuffer<>();
    RetransmissionBuffer<A> retransmissionBuffer;
    InitiatedRequestTable<A> initiatedRequests = new RecentInitiatedRequests<>();
    ForwardedRequestTable<A> forwardedRequests = new RecentForwardedRequests<>();

    private final DSRModule<A> module;
    private int nextPacketNumber;
    private int nextRequestId;

    Station(DSRModule<A> module, Context context, Carrier<A> carrier, Options options) {
        this.module = module;
        this.context = context;
        this.carrier = carrier;
        this.home = carrier.home();
        this.settings = new Settings(carrier, options);
        this.drops = new Drops(context);
        this.format = new HeaderFormat<>(carrier.addressType(), carrier.alignment());
        this.retransmissionBuffer = new PriorityRetransmissionBuffer<>(settings::rexmtBufferSize);
        this.cache = new PathCache<>(context, home);
        // Random, so that neighbours do not take a restarted node's packets for ones that they have seen.
        nextPacketNumber = context.random().nextInt();
        nextRequestId = context.random().nextInt();
    }

    /** Returns a packet of our own with no payload. */
    DSRPacket<A> newPacket(A destination) {
        return newPacket(new CarrierHeader<>(home, destination, DEFAULT_HOP_LIMIT, 0, 0), Message.allocate(0));
    }

    /** Returns a packet that starts here, with a fresh number in place of the header's. */
    DSRPacket<A> newPacket(CarrierHeader<A> header, Message payload) {
        int number = nextPacketNumber++ & 0xffff;
        return new DSRPacket<>(
                new CarrierHeader<>(
                        header.source(), header.destination(), header.hopLimit(), number, header.attributes()),
                payload);
    }

    /** Turns a packet into a new Route Request. */
    void addRequest(DSRPacket<A> packet, A target, int hopLimit) {
        packet.destination = carrier.broadcast();
        packet.hopLimit = Math.min(hopLimit, settings.maxHops());
        packet.options.add(0, new DSROption.RouteRequest<>(nextRequestId++ & 0xffff, target, List.of()));
    }

    /** Caches a path in both directions. */
    void learn(List<A> path) {
        Duration lifetime = settings.routeCacheTimeout();
        cache.add(path, lifetime);
        cache.add(Paths.reversed(path), lifetime);
    }

    void forgetLink(A from, A to) {
        cache.removeLink(from, to);
        cache.removeLink(to, from);
    }

    Optional<List<A>> findRoute(A destination) {
        return cache.find(destination, settings.maxHops());
    }

    int length(DSRPacket<A> packet) {
        return format.length(packet) + packet.payloadLength();
    }

    /** Returns whether a packet fits in a frame, and drops it if not. */
    boolean checkFits(DSRPacket<A> packet) {
        boolean fits = length(packet) <= carrier.mtu();
        if (!fits) {
            drops.tooLong.drop(packet.payload);
        }
        return fits;
    }

    /** Sends a packet once to its next hop, which for a Route Request is everyone. */
    void transmit(DSRPacket<A> packet, @Nullable TransmitFeedback feedback) {
        Message message = format.write(packet).setPriority(packet.priority()).setFeedback(feedback);
        module.transmit(packet.header(), packet.nextHop(), message);
    }

    /** Drops a packet that cannot get through, and hands it back to the layer above if it came from there. */
    void giveUp(DSRPacket<A> packet, DropReason reason) {
        reason.drop(packet.payload);
        if (packet.hasPayload() && packet.source().equals(home)) {
            packet.keep(context.nanoTime());
            context.post(() -> module.undeliverable(packet.header(), packet.nextHeader, packet.payload));
        }
    }
}
