package io.pixstack.ip;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSRModule.Piece;
import io.pixstack.dsr.DSROptions;
import io.pixstack.ip.internal.DSRFraming;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.IPOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * DSR at the IP layer, on one interface: RFC 4728's packets, as protocol 48.
 *
 * <pre>{@code
 * ip.xControl(IPProtocol.SET_DSR_MODULE.with(new IPDSRModule(ip, lan, Options.NONE)));
 * }</pre>
 *
 * <p>A packet that RFC 4728's header cannot describe travels whole inside another, as IP in IP: a fragment, a broadcast,
 * one with IP options, or one for a gateway that the route table chose.
 */
public final class IPDSRModule extends DSRModule<IPv4Address> {
    /** A key of a node's {@code dsr} protocol, which makes one module for each. */
    public static final Option<List<String>> INTERFACES = Option.optional(
            "interfaces",
            OptionType.listOf(OptionType.TEXT),
            "The interfaces on which it runs; by default, all that have an address.");

    /** A key of a node's {@code dsr} protocol, which offers the routes. */
    public static final Option<List<IPv4Prefix>> PREFIXES = Option.of(
            "prefixes",
            OptionType.listOf(OptionType.IPV4_PREFIX),
            List.of(),
            "Addresses to seek through the mesh, besides its interfaces' own subnets.");

    private static final int ALIGNMENT = 4;
    private static final int SHORT_FRAME = 576;
    private static final int UNICAST_HOP_LIMIT = 64;

    /** Enough for several hundred nodes. A reply over such a route still fits in {@link #SHORT_FRAME} bytes. */
    private static final int LONG_ROUTE = 40;

    private final IPProtocol ip;
    private final IPInterface<?> on;
    private final MeshInterface mesh;
    private final Context context;
    private final DropReason fragmented;
    private final DropReason interfaceDown;

    /**
     * Makes a module for {@link IPProtocol#SET_DSR_MODULE}.
     *
     * @throws BadInputException if the interface has no address or is a mesh already, or the options do not suit it
     */
    public IPDSRModule(IPProtocol ip, StackInterface via, Options options) {
        super(ip.context().forInterface(via.name()), carrier(ip.interfaces().require(via), options), options);
        context = ip.context().forInterface(via.name()).forLayer("dsr");
        this.ip = ip;
        this.on = ip.interfaces().require(via);
        this.mesh = new MeshInterface(ip, via);
        this.interfaceDown = context.dropReason("interface-down");
        this.fragmented = context.dropReason("fragmented");
        setExternalNetwork(this::isBehindUs);
        if (on.mtu() >= SHORT_FRAME) {
            allowLongRoutes(LONG_ROUTE);
        }
    }

    @Override
    protected void transmit(CarrierHeader<IPv4Address> header, IPv4Address nextHop, Message message) {
        if (mesh.owner().isUp()) {
            mesh.transmit(nextHop, DSRFraming.push(header, DSRFraming.PROTOCOL, message));
        } else {
            // DSR still has the packet, and need not wait for a timeout.
            interfaceDown.count();
            context.report(message, TransmitFeedback.Outcome.UNREACHABLE);
        }
    }

    @Override
    protected void deliver(CarrierHeader<IPv4Address> header, int protocolNumber, Message payload) {
        // An address stays reachable through the node's other interfaces while its own is down.
        MeshInterface ingress = mesh;
        if (!mesh.owner().isUp()) {
            ingress = attachedModules()
                    .map(module -> module.mesh)
                    .filter(other -> other.owner().isUp())
                    .findFirst()
                    .orElse(mesh);
        }
        ingress.deliver(
                DSRFraming.unwrap(header, protocolNumber, payload),
                header.destination().equals(IPv4Address.BROADCAST));
    }

    @Override
    protected void undeliverable(CarrierHeader<IPv4Address> header, int protocolNumber, Message payload) {
        mesh.reportUnreachable(header.destination(), DSRFraming.unwrap(header, protocolNumber, payload));
    }

    @Override
    protected void expired(CarrierHeader<IPv4Address> header, int protocolNumber, Message payload) {
        mesh.reportExpired(DSRFraming.unwrap(header, protocolNumber, payload));
    }

    @Override
    protected void heardFrom(IPv4Address neighbor) {
        mesh.heardFrom(neighbor);
    }

    @Override
    protected ChannelLoad channelLoad() {
        return ChannelLoad.of(mesh.owner().link());
    }

    @Override
    protected List<Piece> fragment(CarrierHeader<IPv4Address> header, int protocolNumber, Message payload, int room) {
        Message packet = DSRFraming.unwrap(header, protocolNumber, payload.copy());
        List<Piece> pieces = new ArrayList<>();
        if (IPHeader.isPresent(packet)
                && room >= IPv4Packets.MIN_MTU
                && IPOptions.findFault(packet) == IPOptions.NO_FAULT) {
            if (IPHeader.dontFragment(packet)) {
                mesh.reportTooLong(packet, room);
            } else {
                IPv4Packets.cut(packet, room).forEach(fragment -> pieces.add(new Piece(DSRFraming.IP_IN_IP, fragment)));
            }
        }
        return pieces;
    }

    /** Takes over its interface, and joins the modules on the node's other interfaces. */
    IPDSRModule attachTo(IPProtocol owner) {
        if (!owner.interfaces().all().contains(on) || on.mesh() != null) {
            throw new IllegalStateException("an interface takes one DSR module, and only one that was made for it");
        }
        attachedModules().forEach(this::joinTo);
        mesh.attach(new Routing());
        return this;
    }

    /** Gives the interface back to IP, and closes. */
    public void detach() {
        mesh.detach();
    }

    /** Sends a whole IP packet to a node of the mesh, or to everyone. */
    private void send(IPv4Address nextHop, int hopLimit, Message packet) {
        CarrierHeader<IPv4Address> header = DSRFraming.read(packet);
        // Prefer the module that owns the source address, but only if the packet fits it: IP fragmented for this
        // interface.
        Optional<IPDSRModule> owner =
                moduleOf(ip.interfaces().meshAt(header.source().bits()));
        IPDSRModule sender = owner.filter(module -> nextHop.isUnicast() && packet.length() <= module.on.mtu())
                .orElse(this);
        boolean known = header.source().equals(sender.mesh.address())
                || (owner.isEmpty()
                        && xControl(DSROptions.EXTERNAL_NETWORKS.get()).orElseThrow());
        if (known && nextHop.isUnicast() && nextHop.equals(header.destination()) && DSRFraming.canDescribe(packet)) {
            sender.xPush(header, IPHeader.protocol(packet), packet.pop(IPHeader.MIN_LENGTH));
        } else {
            int typeOfService = IPHeader.typeOfService(packet);
            sender.xPush(
                    new CarrierHeader<>(sender.mesh.address(), nextHop, hopLimit, 0, typeOfService),
                    DSRFraming.IP_IN_IP,
                    packet);
        }
    }

    private boolean isBehindUs(IPv4Address address) {
        IPInterface<?> egress = ip.interfaces().egress(Addresses.ANY, address.bits());
        return ip.interfaces().isOwn(address.bits())
                ? moduleOf(ip.interfaces().meshAt(address.bits())).isEmpty()
                : address.isUnicast()
                        && egress != null
                        && moduleOf(egress.mesh()).isEmpty();
    }

    private Stream<IPDSRModule> attachedModules() {
        return ip.interfaces().all().stream().flatMap(each -> moduleOf(each.mesh()).stream());
    }

    private static Optional<IPDSRModule> moduleOf(@Nullable MeshInterface mesh) {
        return mesh != null && mesh.routing() instanceof Routing routing
                ? Optional.of(routing.module())
                : Optional.empty();
    }

    private static Carrier<IPv4Address> carrier(IPInterface<?> on, Options options) {
        Protocol<?> link = on.owner().link();
        if (on.mesh() != null || link.xControl(DSROptions.MAX_HOPS.get()).isPresent()) {
            throw new BadInputException(
                    options.location(),
                    "the interface " + Text.quote(on.owner().name())
                            + (on.mesh() == null || moduleOf(on.mesh()).isPresent()
                                    ? " is a DSR mesh already; run DSR at one layer only"
                                    : " has a protocol that routes on demand already; give each protocol its own 'interfaces'"));
        }
        return new Carrier<>(
                IPv4Address.TYPE,
                new IPv4Address(on.address()),
                IPv4Address.BROADCAST,
                on.mtu() - IPHeader.MIN_LENGTH,
                on.timing().withHeader(IPHeader.MIN_LENGTH),
                link.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE),
                link.xControl(Controls.OVERHEARS).orElse(!on.nextHops().addressesNeighbors()),
                ALIGNMENT,
                on.mtu() < SHORT_FRAME ? 8 : 16);
    }

    /** DSR writes the route into each packet, so it takes them all, and holds and repeats them itself. */
    private final class Routing implements OnDemandRouting {
        IPDSRModule module() {
            return IPDSRModule.this;
        }

        @Override
        public void route(MeshPacket packet) {
            send(packet.destination(), UNICAST_HOP_LIMIT, packet.message());
        }

        @Override
        public boolean flood(MeshPacket packet, int hopLimit) {
            send(IPv4Address.BROADCAST, hopLimit, packet.message());
            return true;
        }

        @Override
        public boolean received(MeshPacket arrived) {
            if (arrived.protocol() != DSRFraming.PROTOCOL) {
                return false;
            }
            Message packet = arrived.message();
            if (IPHeader.isFragment(packet)) {
                fragmented.drop(packet);
            } else {
                processDSROptions(
                        DSRFraming.read(packet), packet.finishChecksum().pop(IPHeader.length(packet)));
            }
            return true;
        }

        @Override
        public void overheard(MeshPacket packet) {
            received(packet);
        }

        @Override
        public Duration discoveryTime() {
            return xControl(DSROptions.SEND_BUFFER_TIMEOUT.get()).orElseThrow();
        }

        @Override
        public Optional<Controllable> pathTo(IPv4Address destination) {
            ControlTable controls = new ControlTable();
            exposeBackPressure(controls, destination);
            return Optional.of(controls);
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return IPDSRModule.this.xControl(control);
        }

        @Override
        public void detached(MeshInterface from) {
            close();
        }
    }
}
