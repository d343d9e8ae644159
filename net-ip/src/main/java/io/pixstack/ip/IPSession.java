package io.pixstack.ip;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Durations;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A path to one destination. The route and the source address are chosen anew for each datagram. */
final class IPSession implements Session {
    private static final int DEFAULT_TTL = 0;
    private static final int LARGEST_TTL = 255;

    private static final Duration SHORTEST_TIMEOUT = Duration.ofSeconds(5);

    /** The timeout allows for this many hops like the first, since the links beyond it are likely to be similar. */
    private static final int MIN_HOPS = 3;

    /** A mesh may have to discover a route each way, and to try that again. */
    private static final int TRANSITS_TO_FIND_ROUTES = 6;

    /** A fragment goes there and back, with one retransmission each way. */
    private static final int TRANSITS_PER_FRAGMENT = 4;

    private final IPOutput output;
    private final IPInterfaces interfaces;
    private final int wantedSource;
    private final int destination;
    private final int protocol;
    private final @Nullable IPInterface<?> via;
    private int ttl = DEFAULT_TTL;
    private int typeOfService;
    private boolean dontFragment;
    private int broadcastHopLimit = IPInterface.WHOLE_LINK;

    IPSession(
            IPOutput output,
            IPInterfaces interfaces,
            int wantedSource,
            int destination,
            int protocol,
            @Nullable IPInterface<?> via) {
        this.output = output;
        this.interfaces = interfaces;
        this.wantedSource = wantedSource;
        this.destination = destination;
        this.protocol = protocol;
        this.via = via;
    }

    /** Returns the address that was asked for if it is this node's, and otherwise the one nearest the destination. */
    int source() {
        if (interfaces.isOwn(wantedSource)) {
            return wantedSource;
        }
        if (interfaces.isLocal(destination)) {
            return Addresses.isLoopback(wantedSource) ? wantedSource : destination;
        }
        IPInterface<?> egress = egress();
        return egress == null ? interfaces.firstAddress() : egress.address();
    }

    int destination() {
        return destination;
    }

    int protocol() {
        return protocol;
    }

    @Nullable
    IPInterface<?> egress() {
        return via != null ? via : interfaces.egress(wantedSource, destination);
    }

    int nextHop() {
        return via != null ? destination : interfaces.nextHop(destination);
    }

    /** Returns how long to wait for the answer to a payload of this size that is sent now. */
    Duration patience(int bytes) {
        IPInterface<?> egress = egress();
        if (egress == null) {
            return SHORTEST_TIMEOUT;
        }
        int room = (egress.mtu() - IPHeader.MIN_LENGTH) & -IPHeader.FRAGMENT_UNIT;
        long fragments = ((long) bytes + room - 1) / room;
        LinkTiming timing =
                egress.timing().withHops(Math.max(MIN_HOPS, egress.timing().hops()));
        int packet = Math.min(bytes, room) + IPHeader.MIN_LENGTH;
        Duration journey = timing.transit(Math.min(packet, egress.frameMtu()))
                .multipliedBy(TRANSITS_TO_FIND_ROUTES)
                .plus(timing.transit(packet).multipliedBy(TRANSITS_PER_FRAGMENT * fragments));
        return Durations.max(SHORTEST_TIMEOUT, journey).plus(egress.resolutionTime(nextHop()));
    }

    int ttl() {
        if (ttl != DEFAULT_TTL) {
            return ttl;
        }
        // RFC 1112, 6.1: a multicast stays on its link unless the sender says otherwise.
        return Addresses.isMulticast(destination) ? 1 : output.defaultTTL();
    }

    IPSession setTTL(int ttl) {
        this.ttl = ttl;
        return this;
    }

    int typeOfService() {
        return typeOfService;
    }

    IPSession setTypeOfService(int typeOfService) {
        this.typeOfService = typeOfService;
        return this;
    }

    boolean dontFragment() {
        return dontFragment;
    }

    int broadcastHopLimit() {
        return broadcastHopLimit;
    }

    @Override
    public void xPush(Message message) {
        output.send(this, message);
    }

    /** Spares the table of controls, since a stream asks before every segment. */
    @Override
    public boolean isWritable() {
        IPInterface<?> egress = egress();
        return egress == null || interfaces.isLocal(destination) || egress.isWritable(nextHop());
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        IPInterface<?> egress = egress();
        LinkTiming timing = egress == null ? LinkTiming.FAST_WIRE : egress.timing();
        ControlTable controls = new ControlTable()
                .answer(Controls.MTU, () -> IPHeader.MAX_PAYLOAD)
                .answer(Controls.TIMING, () -> timing.withHeader(IPHeader.MIN_LENGTH))
                .answer(IPv4Address.TYPE.localAddress(), () -> new IPv4Address(source()))
                .answer(
                        IPProtocol.UNFRAGMENTED_MTU,
                        () -> egress == null ? IPHeader.MAX_PAYLOAD : egress.mtu() - IPHeader.MIN_LENGTH)
                .handle(IPProtocol.SET_DONT_FRAGMENT, this::setDontFragment)
                .handle(Controls.SET_HOP_LIMIT, this::limitHops);
        if (egress != null && !interfaces.isLocal(destination)) {
            egress.exposeRoom(controls, nextHop());
            egress.exposeLink(controls);
        }
        IPProtocol.TTL.expose(controls, this::ttl, this::setTTL);
        return controls.xControl(control);
    }

    @Override
    public void close() {}

    private boolean setDontFragment(boolean wanted) {
        dontFragment = wanted;
        return wanted;
    }

    private int limitHops(int limit) {
        ttl = Math.max(1, Math.min(LARGEST_TTL, limit));
        broadcastHopLimit = ttl;
        return ttl;
    }
}
