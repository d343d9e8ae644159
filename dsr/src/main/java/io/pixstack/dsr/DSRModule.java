package io.pixstack.dsr;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import java.util.List;
import java.util.Optional;

/**
 * All of DSR, for one address type. A subclass supplies only the carrier's header and transmission.
 *
 * <p>A protocol takes a module through {@code xControl}, sends with {@link #xPush}, and calls {@link #processDSROptions}
 * from its {@code xDemux}. Replace any of the tables before the first packet.
 *
 * @param <A> the carrier's address type
 */
public abstract class DSRModule<A extends Address> implements Component {
    private static final Table ROUTES =
            new Table("dsr-routes", "the DSR route cache", "to", "hops", "route", "expires");

    /** Every table, for a provider to declare. */
    public static final List<Table> TABLES = List.of(ROUTES);

    private final Station<A> station;
    private final Router<A> router;
    private final Flooding<A> flooding;
    private final Reception<A> reception;
    private final ControlTable controls = new ControlTable();
    private final int mtu;

    /**
     * Makes a module with options from {@link DSROptions}.
     *
     * @throws BadInputException if the options do not suit the carrier
     */
    protected DSRModule(Context context, Carrier<A> carrier, Options options) {
        station = new Station<>(this, context.forLayer("dsr"), carrier, options);
        router = new Router<>(station);
        flooding = new Flooding<>(station, router);
        reception = new Reception<>(station, router, flooding);
        int maxHops = station.settings.maxHops();
        mtu = HeaderBudget.mtu(carrier, maxHops, options);
        controls.answer(Controls.MTU, () -> mtu)
                .answer(
                        Controls.TIMING,
                        () -> carrier.timing().withHeader(carrier.mtu() - mtu).withHops(maxHops))
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.NONE)
                .answer(ROUTES.rows(), this::routeRows);
        station.settings.expose(controls);
    }

    /**
     * Puts the carrier's header on a message that starts with a DSR header, and sends it to one neighbour or, if {@code
     * nextHop} is the broadcast address, to all.
     */
    protected abstract void transmit(CarrierHeader<A> header, A nextHop, Message message);

    /** Hands back a payload from {@link #xPush} that could not be delivered. It has been counted as dropped. */
    protected abstract void undeliverable(CarrierHeader<A> header, int protocolNumber, Message payload);

    /**
     * Sends a payload to one node, or to the broadcast address and so to every node within the hop limit.
     *
     * @param header its packet number is ignored, since the module numbers the packets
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

    /**
     * Handles a received or overheard message that starts with a DSR header.
     *
     * @return the ends and the protocol number if the carrier is now to pass the message up, with the header removed;
     *     empty if the module has dealt with it
     */
    public final Optional<Participants<A>> processDSROptions(CarrierHeader<A> header, Message message) {
        DSRPacket<A> packet = new DSRPacket<>(header, message);
        return reception.process(packet)
                ? Optional.of(new Participants<>(packet.destination, packet.source(), packet.nextHeader))
                : Optional.empty();
    }

    public final void setRouteCache(RouteCache<A> cache) {
        station.cache = cache;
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

    /** Answers for the mesh as one link (MTU, timing, feedback), and for the options and tables. */
    @Override
    public final <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public final void close() {
        flooding.close();
        router.discovery.close();
        router.maintenance.close();
    }

    private List<List<Object>> routeRows() {
        return station.cache.entries().stream()
                .map(entry -> List.<Object>of(
                        Paths.last(entry.path()), entry.path().size() - 1, entry.path(), entry.remaining()))
                .toList();
    }
}
