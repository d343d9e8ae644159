package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Controllable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Priority;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.UDPHeader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What IP offers to {@link OnDemandRouting} on one interface: sending to neighbours, and holding packets that have no
 * route yet.
 *
 * <pre>{@code
 * MeshInterface mesh = new MeshInterface(ip, wifi);
 * mesh.attach(routing);
 * }</pre>
 */
public final class MeshInterface implements AutoCloseable {
    private static final int WHOLE_MESH = 64;

    private final IPProtocol ip;
    private final IPInterface<?> on;
    private final IPv4Address address;
    private final MeshLink<?> link;
    private final HeldPackets held;
    private final MeshForwarder forwarder;
    private final Map<Integer, UDPHandler> listeners = new HashMap<>();
    private final DropReason notANeighbor;
    private final DropReason afterClose;
    private @Nullable OnDemandRouting routing;
    private int nextIdentification;

    /**
     * Prepares an interface for {@link #attach}.
     *
     * @throws BadInputException if the interface has no address
     */
    public MeshInterface(IPProtocol ip, StackInterface via) {
        Context context = ip.context().forLayer("ip");
        this.ip = ip;
        on = ip.interfaces().require(via);
        address = new IPv4Address(on.address());
        link = on.newMeshLink(context);
        held = new HeldPackets(context);
        forwarder = new MeshForwarder(context, link, on, this::neighborFailed, this::route);
        notANeighbor = context.dropReason("not-a-neighbor");
        afterClose = context.dropReason("closed");
    }

    /**
     * Returns the interfaces that an option names or, without it, all that have an address.
     *
     * @throws BadInputException if it names none, or one that has no address
     */
    public static List<StackInterface> chooseInterfaces(
            NetworkStack stack, Options options, Option<List<String>> option) {
        List<String> all = stack.interfaces().stream()
                .filter(each -> each.address().isPresent())
                .map(StackInterface::name)
                .toList();
        List<String> names = options.find(option).orElse(all);
        if (names.isEmpty()) {
            throw options.error(option, "name at least one interface, or leave '" + option.name() + "' out for all");
        }
        return names.stream()
                .distinct()
                .map(name -> stack.findInterface(name)
                        .filter(found -> all.contains(name))
                        .orElseThrow(() -> options.error(
                                option,
                                "no interface named " + Text.quote(name) + " has an address; "
                                        + Text.suggest(name, all))))
                .toList();
    }

    /** Returns IP and the {@link #chooseInterfaces chosen interfaces}, as a provider's {@code dependencies} lists them. */
    public static List<?> dependencies(NetworkStack stack, Options options, Option<List<String>> option) {
        return Stream.concat(stack.find(IPProtocol.class).stream(), chooseInterfaces(stack, options, option).stream())
                .toList();
    }

    /**
     * Gives a protocol every later packet that IP would send on this interface. One protocol may have several interfaces.
     *
     * @throws BadInputException if the interface has such a protocol already
     */
    public void attach(OnDemandRouting protocol) {
        if (on.mesh() != null) {
            throw new BadInputException("the interface " + Text.quote(owner().name())
                    + " has a protocol that routes on demand already; give each protocol its own 'interfaces'");
        }
        routing = protocol;
        on.setMesh(this);
    }

    public StackInterface owner() {
        return on.owner();
    }

    /** Returns this node's address on the interface. */
    public IPv4Address address() {
        return address;
    }

    /**
     * Sends a packet to its next hop. If the link reports a failure, see {@link OnDemandRouting#neighborFailed}. On a link
     * without addresses, every neighbour would take the packet and forward it.
     */
    public void forward(MeshPacket packet, IPv4Address neighbor) {
        forwarder.forward(packet, neighbor);
    }

    /** Keeps a packet until it is released or discarded, and at most for {@link OnDemandRouting#discoveryTime}. */
    public void hold(MeshPacket packet) {
        held.add(packet, discoveryTime());
    }

    /** Returns whether any packet is held for a destination. */
    public boolean holds(IPv4Address destination) {
        return held.count(destination) > 0;
    }

    /** Gives the packets that are held for a destination to {@link OnDemandRouting#route} again, oldest first. */
    public void release(IPv4Address destination) {
        held.remove(destination).forEach(this::route);
    }

    /** Drops the packets that are held for a destination, and tells this node's programs that it is unreachable. */
    public void discard(IPv4Address destination) {
        held.discard(destination);
    }

    /** Takes the datagrams that neighbours send to a UDP port on this interface. Each sender is {@link #heardFrom}. */
    public void listen(int port, UDPHandler listener) {
        UDPHandler handler = (envelope, sourcePort, message) -> {
            if (!envelope.ingress().equals(Optional.of(owner()))) {
                return;
            }
            // A datagram that came from afar has the link address of the neighbour that forwarded it.
            boolean forwarded = !envelope.broadcast()
                    && !neighborAt(presentSender()).orElse(envelope.source()).equals(envelope.source());
            if (envelope.source().isUnicast() && !forwarded) {
                heardFrom(envelope.source());
                listener.receive(envelope, sourcePort, message);
            } else {
                notANeighbor.drop(message);
            }
        };
        ip.udp().addHandler(port, handler);
        Optional.ofNullable(listeners.put(port, handler))
                .ifPresent(earlier -> ip.udp().removeHandler(port, earlier));
    }

    /**
     * Sends a routing protocol's message by UDP, from a port to the same port, with the priority {@link
     * Priority#ROUTING}. It must fit the link's MTU. A failure is told to {@link OnDemandRouting#neighborFailed}.
     *
     * @param neighbor {@link IPv4Address#BROADCAST} for all of them
     */
    public void send(IPv4Address neighbor, int port, int ttl, Message message) {
        if (routing == null) {
            afterClose.drop(message);
            return;
        }
        UDPHeader.push(message.setPriority(Priority.ROUTING), address.bits(), port, neighbor.bits(), port);
        int id = nextIdentification++ & 0xffff;
        IPHeader.push(
                message, IPHeader.INTERNETWORK_CONTROL, id, ttl, UDPHeader.PROTOCOL, address.bits(), neighbor.bits());
        forwarder.sendOnce(message, neighbor);
    }

    /**
     * Says which neighbour sent the packet that is now arriving, so that frames can be addressed to it. Frames for a
     * neighbour that was never heard are broadcast, and IP does not forward those.
     */
    public void heardFrom(IPv4Address neighbor) {
        link.heardFrom(neighbor);
    }

    /** Puts a whole IP packet on the link as it is, for a protocol that wraps packets and repeats them itself. */
    public void transmit(IPv4Address neighbor, Message packet) {
        link.send(neighbor, packet);
    }

    /** Gives IP a packet that the protocol has unwrapped, as if it had just arrived. */
    public void deliver(Message packet, boolean broadcast) {
        on.fromMesh(packet, broadcast);
    }

    /** Tells the source of a dropped packet that its destination in the mesh is unreachable. */
    public void reportUnreachable(IPv4Address destination, Message packet) {
        on.unreachable(destination);
        ip.errors().unreachable(packet, ICMPHeader.HOST_UNREACHABLE);
    }

    /** Tells the source of a dropped packet that its time to live ran out. */
    public void reportExpired(Message packet) {
        ip.errors().timeExceeded(packet, ICMPHeader.TTL_EXCEEDED);
    }

    /** Tells the source of a dropped packet that it does not fit in {@code mtu} bytes, and forbids fragmenting. */
    public void reportTooLong(Message packet, int mtu) {
        ip.errors().fragmentationNeeded(packet, mtu);
    }

    /** Drops what is held, and makes the interface an ordinary one again. */
    @Override
    public void close() {
        if (routing != null) {
            routing = null;
            on.setMesh(null);
        }
        listeners.forEach(ip.udp()::removeHandler);
        listeners.clear();
        held.close();
    }

    @Nullable
    OnDemandRouting routing() {
        return routing;
    }

    /** Takes a packet that fits the MTU. It is for a node of the mesh, or else for all. */
    boolean take(int destination, boolean unicast, int hopLimit, @Nullable MeshInterface ingress, Message packet) {
        boolean relayed = ingress != null && Objects.equals(ingress.routing, routing);
        MeshPacket taken = new MeshPacket(this, packet, destination, relayed ? ingress : null);
        if (unicast) {
            route(taken);
            return true;
        }
        return routing != null && routing.flood(taken, hopLimit == IPInterface.WHOLE_LINK ? WHOLE_MESH : hopLimit);
    }

    /** Shows the protocol a sound packet from the link, and returns whether IP should leave it alone. */
    boolean show(Message packet, boolean overheard) {
        MeshPacket shown = new MeshPacket(this, packet, MeshPacket.UNROUTED, this);
        if (routing != null && overheard) {
            routing.overheard(shown);
        }
        return overheard || (routing != null && routing.received(shown));
    }

    Duration discoveryTime() {
        return routing == null ? Duration.ZERO : routing.discoveryTime();
    }

    /** Answers for the mesh as one link. */
    <R> Optional<R> ask(Control<R> control) {
        Optional<R> answer = routing == null ? Optional.empty() : routing.xControl(control);
        return answer.isPresent() ? answer : forwarder.xControl(control);
    }

    /** Answers whether there is room for packets to a destination. */
    <R> Optional<R> ask(IPv4Address destination, Control<R> control) {
        Optional<Controllable> own = routing == null ? Optional.empty() : routing.pathTo(destination);
        return own.orElseGet(() -> holds(destination) ? held.room(destination) : forwarder.room(destination))
                .xControl(control);
    }

    int nextHop(int destination) {
        return ip.interfaces().nextHop(destination);
    }

    Address presentSender() {
        return link.presentSender();
    }

    Optional<IPv4Address> neighborAt(Address station) {
        return link.neighborAt(station);
    }

    /** Closes because the interface has gone. */
    void detach() {
        OnDemandRouting protocol = routing;
        close();
        if (protocol != null) {
            protocol.detached(this);
        }
    }

    private void route(MeshPacket packet) {
        if (routing == null) {
            afterClose.drop(packet.message());
        } else {
            routing.route(packet);
        }
    }

    private void neighborFailed(IPv4Address neighbor) {
        if (routing != null) {
            routing.neighborFailed(neighbor);
        }
    }
}
