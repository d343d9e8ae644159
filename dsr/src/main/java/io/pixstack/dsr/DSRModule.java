package io.pixstack.dsr;

import io.pixstack.api.BackPressure;
import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.dsr.internal.CarrierCallbacks;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.routing.DSRInput;
import io.pixstack.dsr.internal.routing.RouteLearning;
import io.pixstack.dsr.internal.routing.RouteReplies;
import io.pixstack.dsr.internal.routing.RouteRequests;
import io.pixstack.dsr.internal.routing.Router;
import io.pixstack.dsr.internal.routing.ShowTables;
import io.pixstack.dsr.internal.wire.HeaderBudget;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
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
    public static final List<Table> TABLES = ShowTables.ALL;

    /** One fragment of a payload that was too long for a link. */
    public record Piece(int protocolNumber, Message payload) {}

    private final LocalNode<A> node;
    private final RouteLearning<A> routes;
    private final Router<A> router;
    private final RouteRequests<A> requests;
    private final DSRInput<A> input;
    private final ControlTable controls = new ControlTable();
    private int frameMtu;
    private int mtu;

    /**
     * Makes a module with options from {@link DSROptions}.
     *
     * @throws BadInputException if the options do not suit each other or the carrier
     */
    protected DSRModule(Context context, Carrier<A> carrier, Options options) {
        node = LocalNode.create(context.forLayer("dsr"), carrier, new Callbacks(), options);
        routes = new RouteLearning<>(node.context(), node.settings(), node.home());
        router = new Router<>(node, routes);
        RouteReplies<A> replies = new RouteReplies<>(node, routes, router);
        requests = new RouteRequests<>(node, routes, router, replies);
        input = new DSRInput<>(node, routes, router, replies, requests);
        int maxHops = node.settings().maxHops();
        frameMtu = HeaderBudget.mtu(carrier, maxHops, options);
        int longestHeader = carrier.mtu() - frameMtu;
        mtu = frameMtu;
        controls.answer(Controls.MTU, () -> mtu)
                .answer(
                        Controls.TIMING,
                        () -> carrier.timing().withHeader(longestHeader).withHops(maxHops))
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                .answer(Controls.HANDS_BACK, () -> true)
                .answer(Controls.OVERHEARS, () -> false);
        ShowTables.addTo(controls, node, routes);
        node.settings().expose(controls, changed -> {
            if (changed.equals(DSROptions.CACHE)) {
                routes.setCache(routes.newCache());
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

    /** Called with the neighbour that sent the packet now in {@link #processDSROptions}, before any answer is sent. */
    protected void heardFrom(A neighbor) {}

    /** Returns how busy the channel is, if the link can tell. Requests, repeats and salvages slow down as it fills. */
    protected ChannelLoad channelLoad() {
        return ChannelLoad.IDLE;
    }

    /** Called when another node's payload is dropped here because its hop limit ran out. */
    protected void expired(CarrierHeader<A> header, int protocolNumber, Message payload) {}

    /** Cuts a payload that is too long for this link into pieces of at most {@code room} bytes, or none to drop it. */
    protected List<Piece> fragment(CarrierHeader<A> header, int protocolNumber, Message payload, int room) {
        return List.of();
    }

    /**
     * Sends a payload to one node, or to the broadcast address and so to every node within the hop limit.
     *
     * @param header its source is this node or, with {@link DSROptions#EXTERNAL_NETWORKS}, one behind it; its packet
     *     number is ignored, since the module numbers the packets
     * @throws IllegalArgumentException if the protocol number does not fit the 8 bits of Next Header
     */
    public final void xPush(CarrierHeader<A> header, int protocolNumber, Message payload) {
        Participants.requireNumberFits(protocolNumber, Byte.SIZE, "DSR");
        Packet<A> packet = node.packets().newPacket(header, payload);
        packet.adoptFeedback();
        packet.nextHeader = protocolNumber;
        if (payload.length() > mtu) {
            node.drops().tooLong.drop(payload);
        } else if (header.destination().equals(node.carrier().broadcast())) {
            requests.broadcast(packet, frameMtu);
        } else if (!header.destination().isUnicast()
                || header.destination().equals(node.home())
                || !packet.hasPayload()) {
            node.drops().badDestination.drop(payload);
        } else {
            router.originate(packet);
        }
    }

    /** Handles a received or overheard message that starts with a DSR header. What is for this node goes to {@link #deliver}. */
    public final void processDSROptions(CarrierHeader<A> header, Message message) {
        input.fromLink(header, message, false);
    }

    /** As {@link #processDSROptions}, for a message that came by the {@link ReliableLink}. */
    protected final void processFromReliableLink(CarrierHeader<A> header, Message message) {
        input.fromLink(header, message, true);
    }

    /**
     * Sends by a reliable link to the neighbours that it reaches, and offers that link's MTU to the layer above. Call
     * this before the first packet. Override {@link #fragment} too, for the other neighbours and for broadcasts.
     */
    protected final void setReliableLink(ReliableLink<A> link) {
        mtu = Math.max(frameMtu, link.mtu());
        controls.answer(Controls.FRAME_MTU, () -> frameMtu);
        node.settings().allowForReliableLink();
        router.maintenance().setReliableLink(link, frameMtu);
    }

    /**
     * Lowers the MTU by {@code bytes}, but not below IPv4's minimum, so that this node's own packets leave room in a
     * frame. Relayed packets may still fill the carrier's MTU. Call this before the first packet, and before
     * {@link #setReliableLink}.
     */
    protected final void leaveRoom(int bytes) {
        frameMtu = Math.max(IPv4Packets.MIN_MTU, frameMtu - bytes);
        mtu = frameMtu;
    }

    /**
     * Sets the default of {@link DSROptions#MAX_HOPS} without lowering the MTU. Call this before the first packet.
     * Override {@link #fragment} too, since a full packet may not fit in a frame beside a long route.
     */
    protected final void allowLongRoutes(int hops) {
        node.settings().setDefaultMaxHops(hops);
    }

    /**
     * Reports that a neighbour was heard on the {@link ReliableLink}. DSR would otherwise miss a neighbour that sends
     * only the link's acknowledgements.
     */
    protected final void linkHeard(A neighbor) {
        input.neighborHeard(neighbor);
    }

    /** Reports a failed try that the {@link ReliableLink} will repeat, so that the cache learns of lossy links. */
    protected final void linkMissed(A neighbor) {
        router.maintenance().missed(neighbor);
    }

    /**
     * Returns whether relayed packets are queued for neighbours that the {@link ReliableLink} does not reach. That link
     * should then make its senders wait.
     */
    protected final boolean isRelayCongested() {
        return router.maintenance().isRelayCongested();
    }

    /** Returns how many hops the best cached route to a node has, if there is one. */
    protected final OptionalInt routeLength(A destination) {
        return routes.hopsTo(destination);
    }

    /** Returns the paths, or the single links, that the route cache holds. */
    protected final List<List<A>> cachedPaths() {
        return routes.cache().entries().stream().map(RouteCache.Entry::path).toList();
    }

    /** Makes a session's controls say whether the mesh has room for packets to a destination: see {@link BackPressure}. */
    public final void exposeBackPressure(ControlTable sessionControls, A destination) {
        node.backPressure().expose(sessionControls, () -> !destination.isUnicast() || router.hasRoom(destination));
    }

    /** Makes this module and another two interfaces of one node, between which routes may pass (RFC 4728, section 8.4). */
    public final void joinTo(DSRModule<A> other) {
        input.joinTo(other.input);
    }

    /** Says which addresses outside the mesh this node is a gateway to. It takes effect with {@link DSROptions#EXTERNAL_NETWORKS}. */
    public final void setExternalNetwork(Predicate<A> reachable) {
        routes.setExternalNetwork(reachable);
    }

    public final void setRouteCache(RouteCache<A> cache) {
        routes.setCache(cache);
    }

    public final void setSendBuffer(SendBuffer<A> buffer) {
        node.tables().sendBuffer = new BufferAdapter<>(buffer::add, buffer::remove, buffer::packets);
    }

    public final void setRetransmissionBuffer(RetransmissionBuffer<A> buffer) {
        node.tables().retransmissionBuffer = new BufferAdapter<>(buffer::add, buffer::remove, buffer::packets);
    }

    public final void setInitiatedRequestTable(InitiatedRequestTable<A> table) {
        node.tables().initiatedRequests = table;
    }

    public final void setForwardedRequestTable(ForwardedRequestTable<A> table) {
        node.tables().forwardedRequests = table;
    }

    public final void setGratuitousReplyTable(GratuitousReplyTable<A> table) {
        node.tables().gratuitousReplies = table;
    }

    /** Answers for the mesh as one link (MTU, timing, feedback), and for the options and tables. */
    @Override
    public final <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public final void close() {
        input.close();
        router.close();
        node.close();
    }

    private final class Callbacks implements CarrierCallbacks<A> {
        @Override
        public void transmit(CarrierHeader<A> header, A nextHop, Message message) {
            DSRModule.this.transmit(header, nextHop, message);
        }

        @Override
        public void deliver(Packet<A> packet) {
            DSRModule.this.deliver(packet.header(), packet.nextHeader, packet.payload);
        }

        @Override
        public void undeliverable(Packet<A> packet) {
            DSRModule.this.undeliverable(packet.header(), packet.nextHeader, packet.payload);
        }

        @Override
        public void expired(Packet<A> packet) {
            DSRModule.this.expired(packet.header(), packet.nextHeader, packet.payload);
        }

        @Override
        public ChannelLoad channelLoad() {
            return DSRModule.this.channelLoad();
        }

        @Override
        public void heardFrom(A neighbor) {
            DSRModule.this.heardFrom(neighbor);
        }

        @Override
        public List<Piece> fragment(Packet<A> packet, int room) {
            return DSRModule.this.fragment(packet.header(), packet.nextHeader, packet.payload, room);
        }
    }
}
