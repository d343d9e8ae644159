package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Session;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.internal.Durations;
import io.pixstack.ip.IPProtocol;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import io.pixstack.linkstate.internal.PacketFormat;
import io.pixstack.linkstate.internal.Signature;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Everything that leaves on one interface. Updates are paced to half of the link. Their queues hold only names, so an
 * LSA goes as it is when its turn comes, and no queue can outgrow the database.
 */
final class Outbox {
    private static final int IP_HEADER = 20;
    private static final int TRANSIT_SECONDS = 1;
    private static final Duration LEAST_GAP = Duration.ofMillis(1);

    /** The bytes that a packet has for its body. */
    final int room;

    private final OSPFInterface link;
    private final LinkTiming timing;
    private final Set<LSAKey> toFlood = new LinkedHashSet<>();
    private final Map<Neighbor, Set<LSAKey>> toNeighbors = new LinkedHashMap<>();
    private final List<LSAHeader> toAcknowledge = new ArrayList<>();
    private final Timer pump;
    private final Timer ackDelay;
    private final Counter sent;
    private boolean floodedLast;

    Outbox(OSPFInterface link) {
        this.link = link;
        timing = LinkTiming.of(link.via.link());
        room = link.settings.mtu() - IP_HEADER - PacketFormat.HEADER - Signature.overhead(link.settings.keys());
        pump = link.context.timer(this::sendUpdate);
        ackDelay = link.context.timer(this::sendDelayedAcks);
        sent = link.context.counter("packets-sent");
    }

    void flood(LSAKey key) {
        toFlood.add(key);
        wake();
    }

    boolean willFlood(LSAKey key) {
        return toFlood.contains(key);
    }

    void send(Neighbor to, LSAKey key) {
        toNeighbors.computeIfAbsent(to, unused -> new LinkedHashSet<>()).add(key);
        wake();
    }

    void forget(Neighbor neighbor) {
        toNeighbors.remove(neighbor);
    }

    void acknowledgeSoon(LSAHeader header) {
        toAcknowledge.add(header);
        if (toAcknowledge.size() >= acksPerPacket()) {
            sendDelayedAcks();
        } else if (!ackDelay.isRunning()) {
            ackDelay.start(link.settings.retransmit().dividedBy(8));
        }
    }

    void acknowledgeNow(Neighbor to, List<LSAHeader> headers) {
        for (int at = 0; at < headers.size(); at += acksPerPacket()) {
            transmit(to, new OSPFPacket.Ack(headers.subList(at, Math.min(headers.size(), at + acksPerPacket()))));
        }
    }

    void transmit(Neighbor to, OSPFPacket packet) {
        transmit(addressOf(to), packet);
    }

    void transmit(IPv4Address to, OSPFPacket packet) {
        Area area = link.area;
        Message message = PacketFormat.write(packet, area.routerId, area.settings.area);
        Signature.sign(message, link.settings.keys(), area.signatureNumbers::next);
        sent.increment();
        try (Session session = area.ip.xOpen(
                new Participants<>(new IPv4Address(link.address), to, PacketFormat.IP_PROTOCOL), link.via)) {
            if (!to.isMulticast()) {
                session.xControl(IPProtocol.TTL.set(1));
            }
            session.xPush(message.setPriority(Priority.ROUTING));
        }
    }

    void close() {
        pump.cancel();
        ackDelay.cancel();
    }

    private void wake() {
        if (!pump.isRunning()) {
            pump.start(Duration.ZERO);
        }
    }

    /** The flood and the neighbours take turns. */
    private void sendUpdate() {
        floodedLast = !toFlood.isEmpty() && (toNeighbors.isEmpty() || !floodedLast);
        if (floodedLast) {
            sendUpdate(floodAddress(), toFlood);
        } else if (!toNeighbors.isEmpty()) {
            Neighbor next = toNeighbors.keySet().iterator().next();
            Set<LSAKey> keys = requireNonNull(toNeighbors.remove(next));
            sendUpdate(addressOf(next), keys);
            if (!keys.isEmpty()) {
                toNeighbors.put(next, keys);
            }
        }
    }

    private void sendUpdate(IPv4Address to, Set<LSAKey> keys) {
        long now = link.context.nanoTime();
        List<LSA> lsas = new ArrayList<>();
        int length = Integer.BYTES;
        for (Iterator<LSAKey> queue = keys.iterator(); queue.hasNext(); queue.remove()) {
            Database.Entry entry = link.area.database.get(queue.next());
            if (entry != null) {
                if (!lsas.isEmpty() && length + entry.lsa.header().length() > room) {
                    break;
                }
                length += entry.lsa.header().length();
                lsas.add(entry.lsa.withAge(Math.min(LSAHeader.MAX_AGE, entry.age(now) + TRANSIT_SECONDS)));
            }
        }
        pump.start(Durations.max(
                LEAST_GAP,
                timing.transit(IP_HEADER + PacketFormat.HEADER + length).multipliedBy(2)));
        if (!lsas.isEmpty()) {
            transmit(to, new OSPFPacket.Update(lsas));
        }
    }

    private void sendDelayedAcks() {
        ackDelay.cancel();
        OSPFPacket.Ack ack = new OSPFPacket.Ack(List.copyOf(toAcknowledge));
        toAcknowledge.clear();
        transmit(floodAddress(), ack);
    }

    private int acksPerPacket() {
        return Math.max(1, room / LSAHeader.LENGTH);
    }

    private IPv4Address floodAddress() {
        return link.isBroadcast() && !link.isElected() ? OSPFInterface.DESIGNATED_ROUTERS : OSPFInterface.ALL_ROUTERS;
    }

    /** Section 8.1. */
    private IPv4Address addressOf(Neighbor neighbor) {
        return link.settings.network() == OSPFNetwork.POINT_TO_POINT
                        && link.neighbors().size() == 1
                ? OSPFInterface.ALL_ROUTERS
                : new IPv4Address(neighbor.address);
    }
}
