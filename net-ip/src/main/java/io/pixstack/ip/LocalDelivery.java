package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receivers;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands the datagrams and errors that are for this node to those who registered for their protocol. */
final class LocalDelivery {
    /** ICMP or UDP. Unlike other handlers they get the IP header too, for their answers and errors. */
    interface BuiltIn {
        void receive(IPEnvelope envelope, Message packet);

        void error(ICMPError error, Message payload);

        /** Returns whether an arriving datagram is for the stack, and not for the host that shares its address. */
        boolean claims(Message packet);

        /** Returns whether the stack, and not the host, sent the datagram that an error quotes. */
        boolean sent(Message quoted);
    }

    final PortHandlers ports = new PortHandlers();

    private final Receivers<IPv4Address> receivers;
    private final Registry<IPHandler> handlers;
    private final Map<Integer, BuiltIn> builtIn = new HashMap<>();
    private final Reassembler reassembler;
    private final MeshDuplicateFilter meshDuplicates;
    private final ICMPErrors errors;
    private final Counter delivered;
    private final DropReason noReceiver;
    private IntFunction<List<IPHandler>> fallback = protocol -> List.of();

    private @Nullable HostSession host;

    LocalDelivery(Context context, Receivers<IPv4Address> receivers, Registry<IPHandler> handlers, ICMPErrors errors) {
        this.receivers = receivers;
        this.handlers = handlers;
        this.errors = errors;
        reassembler = new Reassembler(context, errors);
        meshDuplicates = new MeshDuplicateFilter(context);
        delivered = context.counter("datagrams-delivered");
        noReceiver = context.dropReason("no-receiver");
    }

    void install(int protocol, BuiltIn implementation) {
        builtIn.put(protocol, implementation);
    }

    /** Sets the handlers for any protocol that nobody has registered. Without one, such a protocol is unreachable. */
    void setFallback(IntFunction<List<IPHandler>> fallback) {
        this.fallback = fallback;
    }

    /** Sets the host that gets whatever the stack does not claim, or null for none. */
    void setHost(@Nullable HostSession host) {
        this.host = host;
    }

    boolean hasHostStack() {
        return host != null;
    }

    /** Takes a checked packet that the host, which has the address of {@code shared}, sent to this node. */
    void fromHost(IPInterface<?> shared, Message packet) {
        if (!IPHeader.isFragment(packet)) {
            reassembler.cameWhole(packet);
            loopBack(packet);
            return;
        }
        Reassembler.Whole whole = reassembler.add(shared, false, packet);
        if (whole != null) {
            loopBack(whole.packet());
        }
    }

    /** Returns whether the stack, and not the host, sent the datagram that an error quotes. */
    boolean sent(Message quoted) {
        int protocol = IPHeader.protocol(quoted);
        BuiltIn own = builtIn.get(protocol);
        return ports.claims(quoted, false) || (own == null ? isRegistered(protocol) : own.sent(quoted));
    }

    /** Returns whether a packet's handler takes it as the driver left it, which spares cutting it and summing it. */
    boolean takesWhole(Message packet) {
        return packet.isChecksumUnfinished()
                && packet.checksumStart() == IPHeader.length(packet)
                && ports.claims(packet, true);
    }

    /** Takes a checked packet from an interface. */
    void receive(IPInterface<?> ingress, boolean broadcast, Message packet) {
        if (!IPHeader.isFragment(packet)) {
            reassembler.cameWhole(packet);
            deliverOnce(ingress, broadcast, packet, false);
            return;
        }
        Reassembler.Whole whole = reassembler.add(ingress, broadcast, packet);
        if (whole != null) {
            deliverOnce(ingress, whole.broadcast(), whole.packet(), true);
        }
    }

    /** Takes a packet that this node sent to itself. */
    void loopBack(Message packet) {
        deliver(null, false, packet);
    }

    void error(ICMPError error, Message payload) {
        int protocol = error.datagram().number();
        handlersOf(protocol).forEach(handler -> handler.error(error, payload.view()));
        PortHandler sharing = ports.of(protocol);
        if (sharing != null) {
            sharing.error(error, payload.view());
        }
        if (error.isUnreachable()) {
            receivers.undeliverable(error.datagram(), payload.view());
        }
        BuiltIn own = builtIn.get(protocol);
        if (own != null) {
            own.error(error, payload);
        }
    }

    void close() {
        reassembler.close();
    }

    private boolean isRegistered(int protocol) {
        return receivers.has(protocol) || !handlers.get(protocol).isEmpty();
    }

    private List<IPHandler> handlersOf(int protocol) {
        List<IPHandler> registered = handlers.get(protocol);
        boolean unclaimed = registered.isEmpty() && !builtIn.containsKey(protocol) && !receivers.has(protocol);
        return unclaimed ? fallback.apply(protocol) : registered;
    }

    private void deliverOnce(IPInterface<?> ingress, boolean broadcast, Message packet, boolean reassembled) {
        if (!ingress.isUnwrapped() || meshDuplicates.isNew(ingress, packet, reassembled)) {
            deliver(ingress, broadcast, packet);
        }
    }

    private void deliver(@Nullable IPInterface<?> from, boolean broadcast, Message packet) {
        Optional<StackInterface> ingress = from == null ? Optional.empty() : Optional.of(from.owner());
        int protocol = IPHeader.protocol(packet);
        BuiltIn own = builtIn.get(protocol);
        boolean claimed = ports.claims(packet, true);
        if (host != null
                && !claimed
                && host.isAddressed(ingress, packet)
                && !(own == null ? isRegistered(protocol) : own.claims(packet))) {
            host.deliver(packet);
            return;
        }
        List<IPHandler> registered = handlersOf(protocol);
        PortHandler sharing = ports.of(protocol);
        if (sharing != null && (claimed || (own == null && !isRegistered(protocol)))) {
            registered = claimed
                    ? List.of(sharing)
                    : Stream.concat(registered.stream(), Stream.of(sharing)).toList();
        }
        if (own == null && registered.isEmpty() && !receivers.has(protocol)) {
            if (broadcast) {
                noReceiver.count();
            } else {
                noReceiver.drop(packet);
                errors.unreachable(packet, ICMPHeader.PROTOCOL_UNREACHABLE);
            }
            return;
        }
        delivered.increment();
        IPv4Address source = new IPv4Address(IPHeader.source(packet));
        IPv4Address destination = new IPv4Address(IPHeader.destination(packet));
        IPEnvelope envelope = new IPEnvelope(source, destination, IPHeader.ttl(packet), ingress, broadcast);
        int headerLength = IPHeader.length(packet);
        for (IPHandler handler : registered) {
            handler.receive(
                    envelope,
                    from == null ? Optional.empty() : from.linkSource(),
                    packet.view().pop(headerLength));
        }
        if (claimed) {
            return;
        }
        if (receivers.has(protocol)) {
            receivers.xDemux(
                    new Participants<>(destination, source, protocol),
                    packet.view().pop(headerLength));
        }
        if (own != null) {
            own.receive(envelope, packet);
        }
    }
}
