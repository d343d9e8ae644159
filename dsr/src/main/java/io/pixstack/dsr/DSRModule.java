package io.pixstack.dsr;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * All of DSR, for one address on one interface. A subclass supplies only the carrier's header and transmission.
 *
 * <p>A protocol takes a module through {@code xControl}, sends with {@link #xPush}, and calls {@link #processDSROptions}
 * from its {@code xDemux}. Replace any of the tables before the first packet.
 *
 * @param <A> the carrier's address type
 */
public abstract class DSRModule<A extends Address> implements Component {
    /** Every table, for a provider to declare. */
    public static final List<Table> TABLES = Tables.ALL;

    /** One part of a payload that was too long for a link. */
    public record Piece(int protocolNumber, Message payload) {}

    private final Station<A> station;
    private final Router<A> router;
    private final Flooding<A> flooding;
    private final Reception<A> reception;
    private final ControlTable controls = new ControlTable();
    private final int mtu;

    /**
     * Makes a module with options from {@link DSROptions}.
     *
     * @throws BadInputException if the options do not suit each other or the carrier
     */
    protected DSRModule(Context context, Carrier<A> carrier, Options options) {
        station = new Station<>(this, context.forLayer("dsr"), carrier, options);
        router = new Router<>(station);
        Replies<A> replies = new Replies<>(station, router);
        flooding = new Flooding<>(station, replies);
        reception = new Reception<>(station, router, replies, flooding);
        int maxHops = station.settings.maxHops();
        mtu = HeaderBudget.mtu(carrier, maxHops, options);
        controls.answer(Controls.MTU, () -> mtu)
                .answer(
                        Controls.TIMING,
                        () -> carrier.timing().withHeader(carrier.mtu() - mtu).withHops(maxHops))
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.NONE)
                .answer(Controls.OVERHEARS, () -> false);
        Tables.addTo(controls, station);
        station.settings.expose(controls, changed -> {
            if (changed.equals(DSROptions.CACHE)) {
                station.knowledge.cache = station.knowledge.newCache();
            }
        });
    }

    /**
     * Puts the carrier's header on a message that starts with a DSR header, and sends it to one neighbour or, if {@code
     * nextHop} is the broadcast address, to all.
     */
    protected abstract void transmit(CarrierHeader<A> header, A nextHop, Message message);

    /** Passes up a payload that is for this node, for everyone, or for the external network behind this node. */
    protected abstract void deliver(CarrierHeader<A> header, int protocolNumber, Message payload);

    /** Hands back a payload from {@link #xPush} that could not be delivered. It has been counted as dropped. */
    protected abstract void undeliverable(CarrierHeader<A> header, int protocolNumber, Message payload);

    /** Learns which neighbour sent the packet that is now in {@link #processDSROptions}, before anything answers it. */
    protected void heardFrom(A neighbor) {}

    /** Learns that another node's payload was dropped here because its hop limit ran out. */
    protected void expired(CarrierHeader<A> header, int protocolNumber, Message payload) {}

    /** Cuts a payload that is too long for this link into pieces of at most {@code room} bytes. With none, it is dropped. */
    protected List<Piece> fragment(CarrierHeader<A> header, int protocolNumber, Message payload, int room) {
        return List.of();
    }

    /**
     * Sends a payload to one node, or to the broadcast address and so to every node within the hop limit.
     *
     * @param header its source is this node or, with {@link DSROptions#EXTERNAL_NETWORKS}, one behind it; its packet
     *     number is ignored, since the module numbers the packets
     */
    public final void xPush(CarrierHeader<A> header, int protocolNumber, Message payload) {
        DSRPacket<A> packet = station.newPacket(header, payload.setFeedback(null));
        packet.nextHeader = protocolNumber;
        if (payload.length() > mtu) {
            station.drops.tooLong.drop(payload);
        } else if (header.destination().equals(station.carrier.broadcast())) {
            flooding.broadcast(packet);
        } else if (!header.destination().isUnicast()
                || header.destination().equals(station.home)
                || !packet.hasPayload()) {
            station.drops.badDestination.drop(payload);
        } else {
            router.originate(packet);
        }
    }

    /** Handles a received or overheard message that starts with a DSR header. What is for this node goes to {@link #deliver}. */
    public final void processDSROptions(CarrierHeader<A> header, Message message) {
        reception.fromLink(header, message);
    }

    /** Makes this module and another two interfaces of one node, between which routes may pass (RFC 4728, section 8.4). */
    public final void joinTo(DSRModule<A> other) {
        station.siblings.put(other.station.home, other.reception);
        other.station.siblings.put(station.home, reception);
        reception.duplicates = other.reception.duplicates;
    }

    /** Says which addresses outside the mesh this node is a gateway to. It takes effect with {@link DSROptions#EXTERNAL_NETWORKS}. */
    public final void setExternalNetwork(Predicate<A> reachable) {
        station.knowledge.behindUs = reachable;
    }

    public final void setRouteCache(RouteCache<A> cache) {
        station.knowledge.cache = cache;
    }

    public final void setSendBuffer(SendBuffer<A> buffer) {
        station.sendBuffer = buffer;
    }

    public final void setRetransmissionBuffer(RetransmissionBuffer<A> buffer) {
        station.retransmissionBuffer = buffer;
    }

    public final void setInitiatedRequestTable(InitiatedRequestTable<A> table) {
        station.initiatedRequests = table;
    }

    public final void setForwardedRequestTable(ForwardedRequestTable<A> table) {
        station.forwardedRequests = table;
    }

    public final void setGratuitousReplyTable(GratuitousReplyTable<A> table) {
        station.gratuitousReplies = table;
    }

    /** Answers for the mesh as one link (MTU, timing, feedback), and for the options and tables. */
    @Override
    public final <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public final void close() {
        reception.close();
        router.discovery.close();
        router.maintenance.close();
        station.close();
    }
}
