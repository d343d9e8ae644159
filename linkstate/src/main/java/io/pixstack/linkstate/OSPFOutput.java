package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Session;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Durations;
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
 * Sends all the packets of one interface. Updates are paced to half of the link's time. Their queues hold only keys, so
 * an LSA is up to date when it leaves, and no queue can outgrow the database.
 */
final class OSPFOutput {
    private static final int IP_HEADER = 20;
    private static final int TRANSIT_SECONDS = 1;
    private static final Duration MIN_GAP = Duration.ofMillis(1);

    /** The bytes that a packet has for its body. */
    final int room;

    private final OSPFInterface link;
    private final Set<LSAKey> toFlood = new LinkedHashSet<>();
    private final Map<OSPFNeighbor, Set<LSAKey>> toNeighbors = new LinkedHashMap<>();
    private final Timer pump;

    /** On a slow link floods wait, to share packets and to hear whether another router's makes them needless. */
    private final Timer floodDelay;

    private final Counter withheld;
    private final Counter sent;
    private boolean floodedLast;

    OSPFOutput(OSPFInterface link) {
        this.link = link;
        room = link.settings.mtu() - overhead(link.settings);
        pump = link.context.timer(this::sendUpdate);
        floodDelay = link.context.timer(this::wake);
        withheld = link.context.counter("floods-withheld");
        sent = link.context.counter("packets-sent");
    }

    /** Returns the bytes of a packet that are not its body. */
    static int overhead(Settings.Link settings) {
        return IP_HEADER + PacketFormat.HEADER + Signature.overhead(settings.keys());
    }

    void flood(LSAKey key) {
        if (link.channel.slow && toFlood.isEmpty()) {
            floodDelay.start(link.channel.jitter(1));
        }
        toFlood.add(key);
        wake();
    }

    boolean willFlood(LSAKey key) {
        return toFlood.contains(key);
    }

    void send(OSPFNeighbor to, LSAKey key) {
        toNeighbors.computeIfAbsent(to, unused -> new LinkedHashSet<>()).add(key);
        wake();
    }

    void forget(OSPFNeighbor neighbor) {
        toNeighbors.remove(neighbor);
    }

    void transmit(OSPFNeighbor to, OSPFPacket packet) {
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
        floodDelay.cancel();
    }

    private void wake() {
        if (!pump.isRunning()) {
            pump.start(Duration.ZERO);
        }
    }

    /** Sends one update. Floods and updates for single neighbours take turns. */
    private void sendUpdate() {
        boolean flooding = !floodDelay.isRunning();
        if (flooding && link.channel.slow) {
            toFlood.removeIf(this::withhold);
        }
        floodedLast = flooding && !toFlood.isEmpty() && (toNeighbors.isEmpty() || !floodedLast);
        if (floodedLast) {
            for (LSA lsa : sendUpdate(floodAddress(), toFlood)) {
                if (link.channel.slow) {
                    link.neighbors().forEach(neighbor -> neighbor.retransmissions.offered(lsa.key()));
                }
            }
        } else if (!toNeighbors.isEmpty()) {
            OSPFNeighbor next = toNeighbors.keySet().iterator().next();
            Set<LSAKey> keys = requireNonNull(toNeighbors.remove(next));
            sendUpdate(addressOf(next), keys);
            if (!keys.isEmpty()) {
                toNeighbors.put(next, keys);
            }
        }
    }

    /** Returns whether others have flooded an LSA to all who need it. If so, it is acknowledged instead. */
    private boolean withhold(LSAKey key) {
        if (link.neighbors().stream().anyMatch(neighbor -> neighbor.retransmissions.awaitsFlood(key))) {
            return false;
        }
        withheld.increment();
        Database.Entry entry = link.area.database.get(key);
        if (entry != null) {
            link.acks.soon(entry.header(link.context.nanoTime()));
        }
        return true;
    }

    private List<LSA> sendUpdate(IPv4Address to, Set<LSAKey> keys) {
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
                MIN_GAP,
                link.channel.stretch(link.channel
                        .timing
                        .transit(IP_HEADER + PacketFormat.HEADER + length)
                        .multipliedBy(2))));
        if (!lsas.isEmpty()) {
            transmit(to, new OSPFPacket.Update(lsas));
        }
        return lsas;
    }

    IPv4Address floodAddress() {
        return link.isBroadcast() && !link.isElected() ? OSPFInterface.DESIGNATED_ROUTERS : OSPFInterface.ALL_ROUTERS;
    }

    /** Section 8.1. */
    private IPv4Address addressOf(OSPFNeighbor neighbor) {
        return link.settings.network() == OSPFNetwork.POINT_TO_POINT
                        && link.neighbors().size() == 1
                ? OSPFInterface.ALL_ROUTERS
                : new IPv4Address(neighbor.address);
    }
}
