package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Text;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.linkstate.internal.Fault;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.LSAText;
import io.pixstack.linkstate.internal.OSPFPacket;
import io.pixstack.linkstate.internal.PacketFormat;
import io.pixstack.linkstate.internal.Signature;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks each packet of one interface, and hands it to the part that it concerns (section 8.2). */
final class OSPFInput {
    private final OSPFInterface link;
    private final Area area;
    private final Map<Fault, DropReason> faults = new EnumMap<>(Fault.class);

    private final Counter received;

    OSPFInput(OSPFInterface link) {
        this.link = link;
        this.area = link.area;
        for (Fault fault : Fault.values()) {
            faults.put(fault, link.context.dropReason(Text.word(fault)));
        }
        received = link.context.counter("packets-received");
    }

    void receive(IPEnvelope envelope, Message message) {
        Fault fault = PacketFormat.check(message);
        fault = fault == null ? checkSender(envelope, message) : fault;
        OSPFPacket packet = fault == null ? PacketFormat.read(message, this::count) : null;
        fault = packet == null ? fault : deliver(envelope, packet, message);
        if (fault != null) {
            count(fault);
        }
    }

    private void count(Fault fault) {
        requireNonNull(faults.get(fault)).count();
    }

    private @Nullable Fault checkSender(IPEnvelope envelope, Message message) {
        IPv4Address from = envelope.source();
        if (!from.isUnicast()
                || from.bits() == link.address
                || (envelope.destination().equals(OSPFInterface.DESIGNATED_ROUTERS) && !link.isElected())) {
            return Fault.NOT_FOR_US;
        }
        if (PacketFormat.area(message) != area.settings.area) {
            link.mismatches.same(
                    from, "area", LSAText.dotted(PacketFormat.area(message)), LSAText.dotted(area.settings.area));
            return Fault.OTHER_AREA;
        }
        if (!Signature.isAccepted(message, link.settings.keys())) {
            link.mismatches.warn(
                    from,
                    "refused {}, which uses {} where this router has {}; give both the same algorithm, id and key",
                    from,
                    Signature.describe(message),
                    Signature.describe(link.settings.keys()));
            return Fault.BAD_AUTHENTICATION;
        }
        if (PacketFormat.routerId(message) == area.routerId) {
            if (!area.isOwnAddress(from.bits())) {
                link.mismatches.warn(
                        from,
                        "{} has the router id {}, and so has this router, at {}; give one of them another 'router-id'",
                        from,
                        LSAText.dotted(area.routerId),
                        LSAText.dotted(link.address));
            }
            return Fault.OWN_ROUTER_ID;
        }
        if (link.settings.network() != OSPFNetwork.POINT_TO_POINT && !link.via.isOnLink(from)) {
            link.mismatches.warn(
                    from,
                    "{} is outside this interface's network, {}; give both the same network and mask",
                    from,
                    link.prefix);
            return Fault.OTHER_NETWORK;
        }
        return null;
    }

    private @Nullable Fault deliver(IPEnvelope envelope, OSPFPacket packet, Message message) {
        IPv4Address source = envelope.source();
        int routerId = PacketFormat.routerId(message);
        OSPFNeighbor from = link.neighbor(source.bits());
        // The signature does not cover the source address, so a recording could come back under another.
        for (OSPFNeighbor known : link.neighbors()) {
            if (Signature.isNumbered(message)
                    && (known.routerId == routerId || known.equals(from))
                    && !isNew(known, message)) {
                return Fault.REPLAY;
            }
        }
        if (packet instanceof OSPFPacket.Hello hello) {
            if (link.hellos.agrees(source, hello)) {
                receiveHello(from == null || from.routerId != routerId ? addNeighbor(source, message) : from, hello);
            } else if (from != null) {
                from.disagrees();
            }
            return null;
        }
        if (from == null || from.routerId != routerId) {
            return Fault.NOT_ADJACENT;
        }
        from.heardOtherPacket();
        boolean multicast = envelope.destination().isMulticast();
        boolean overheard =
                multicast && link.channel.isOverheard() && from.isTwoWay() && !(packet instanceof OSPFPacket.Request);
        if (!(from.isAdjacent() || overheard || packet instanceof OSPFPacket.Description)) {
            if (!multicast) {
                // The neighbour has missed this router's restart, and thinks that the two are still adjacent.
                from.asksForAdjacency();
            }
            return Fault.NOT_ADJACENT;
        }
        received.increment();
        if (packet instanceof OSPFPacket.Description description) {
            int own = link.settings.mtu();
            boolean suits = description.mtu() == 0
                    || (description.mtu() >= own && description.mtu() <= link.settings.largestMtu());
            link.mismatches.same(
                    source, "MTU", Integer.toString(suits ? own : description.mtu()), Integer.toString(own));
            if (description.mtu() > link.settings.largestMtu()) {
                return Fault.MTU_MISMATCH;
            }
            from.exchange.receive(description);
        } else if (packet instanceof OSPFPacket.Request request) {
            from.exchange.answer(request);
        } else if (packet instanceof OSPFPacket.Update update) {
            update.lsas().forEach(lsa -> checkNetworkType(from, lsa));
            area.flooding.receive(from, update, multicast);
        } else if (packet instanceof OSPFPacket.Ack ack) {
            ack.headers().forEach(from.retransmissions::acknowledged);
        }
        return null;
    }

    /** Warns of a neighbour that treats a broadcast link as point-to-point. Only its LSA shows that. */
    private void checkNetworkType(OSPFNeighbor from, LSA lsa) {
        if (link.isBroadcast()
                && lsa.key().type() == LSAKey.ROUTER
                && lsa.key().router() == from.routerId
                && lsa.body() instanceof LSABody.Router router
                && router.links().stream()
                        .anyMatch(each -> each.type() == LSABody.Link.ROUTER
                                && each.id() == area.routerId
                                && each.data() == from.address)) {
            link.mismatches.same(new IPv4Address(from.address), "network type", "point-to-point", "broadcast");
        }
    }

    private void receiveHello(@Nullable OSPFNeighbor from, OSPFPacket.Hello hello) {
        if (from != null) {
            received.increment();
            link.hellos.receive(from, hello);
        }
    }

    private @Nullable OSPFNeighbor addNeighbor(IPv4Address source, Message hello) {
        OSPFNeighbor neighbor = link.hellos.addNeighbor(source.bits(), PacketFormat.routerId(hello));
        if (neighbor != null && Signature.isNumbered(hello)) {
            isNew(neighbor, hello);
        }
        return neighbor;
    }

    private static boolean isNew(OSPFNeighbor sender, Message message) {
        // BIRD keeps its number until it has been silent for a second, so its hellos can be the same to the byte.
        long number = Signature.number(message);
        return sender.signatures.accept(number, Signature.fingerprint(message)) || sender.signatures.mayRepeat(number);
    }
}
