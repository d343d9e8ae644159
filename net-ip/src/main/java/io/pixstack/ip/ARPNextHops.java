package io.pixstack.ip;

import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.arp.ARPResolver;
import io.pixstack.arp.Neighbor;
import io.pixstack.arp.Resolution;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds neighbours by ARP. */
final class ARPNextHops<L extends Address> implements NextHops<L> {
    private static final int MAX_SESSIONS = 4096;

    /** 224.0.0.0/24, which no router forwards. */
    private static final int LOCAL_GROUPS = 0xe0000000;

    private static final int AX25_HARDWARE = 3;

    private final StackInterface owner;
    private final @Nullable LinkStations<L> stations;
    private final Protocol<L> link;
    private final int number;
    private final boolean slow;
    private final Receiver<L> listener = this::heard;
    private final ARPResolver<IPv4Address, L> resolver;
    private final IntObjectMap<Session> sessions = new IntObjectHashMap<>();

    ARPNextHops(
            Context context,
            StackInterface owner,
            Protocol<L> link,
            IPv4Address own,
            BiConsumer<IPv4Address, Message> undeliverable) {
        resolver = new ARPResolver<>(context, link, IPHeader.ETHER_TYPE, IPv4Address.TYPE, own, undeliverable);
        this.link = link;
        number = link.xControl(Controls.PROTOCOL_NUMBER.with(IPHeader.ETHER_TYPE))
                .orElseThrow();
        slow = LinkTiming.of(link).isSlow();
        this.owner = owner;
        stations = link.xControl(Controls.ARP_HARDWARE_TYPE).equals(Optional.of(AX25_HARDWARE))
                ? new LinkStations<>(context, owner, link, number, resolver)
                : null;
        if (slow || stations != null) {
            link.xOpenEnable(number, listener);
        }
        setAddress(own);
    }

    @Override
    public void setAddress(IPv4Address own) {
        resolver.setAddress(own, owner.hasAutoAddress() ? this::move : null);
        reviewRoster();
    }

    @Override
    public Optional<CallsignDirectory> callsigns() {
        return Optional.ofNullable(stations);
    }

    @Override
    public void send(int neighbor, Message packet) {
        pathTo(neighbor).xPush(packet);
    }

    @Override
    public Session pathTo(int neighbor) {
        Session session = sessions.get(neighbor);
        if (session == null) {
            if (sessions.size() >= MAX_SESSIONS) {
                // The resolver keeps the mappings, so clearing the sessions costs each neighbour only one lookup.
                sessions.values().forEach(Session::close);
                sessions.clear();
            }
            session = resolver.xOpen(new IPv4Address(neighbor));
            sessions.put(neighbor, session);
        }
        return session;
    }

    @Override
    public boolean addressesNeighbors() {
        return true;
    }

    @Override
    public Duration resolutionTime(int neighbor) {
        return resolver.patience(new IPv4Address(neighbor));
    }

    @Override
    public CompletableFuture<Boolean> probe(IPv4Address neighbor) {
        return resolver.resolveAfresh(neighbor).thenApply(outcome -> !(outcome instanceof Resolution.TimedOut<L>));
    }

    @Override
    public void unreachable(L station) {
        resolver.recheck(station);
    }

    @Override
    public List<Neighbor<IPv4Address, L>> neighbors() {
        return resolver.neighbors();
    }

    @Override
    public void setUp(boolean up) {
        resolver.setEnabled(up);
        reviewRoster();
    }

    @Override
    public void close() {
        if (slow || stations != null) {
            link.xOpenDisable(number, listener);
        }
        if (stations != null) {
            stations.close();
        }
        resolver.close();
    }

    private boolean move(Predicate<IPv4Address> taken) {
        return owner.moveAddress(taken.or(address -> stations != null && stations.isOnRoster(address)));
    }

    private void reviewRoster() {
        if (stations != null && owner.isUp()) {
            stations.reviewRoster();
        }
    }

    /** Learns mappings from IP packets, to save requests. Routing hellos supply one for every neighbour. */
    private void heard(Participants<L> ends, Message packet) {
        if (IPHeader.isPresent(packet) && IPHeader.hasGoodChecksum(packet)) {
            boolean unrelayed = (IPHeader.destination(packet) & ~0xff) == LOCAL_GROUPS;
            if (slow) {
                resolver.heard(new IPv4Address(IPHeader.source(packet)), ends.remote(), unrelayed);
            }
            if (stations != null) {
                stations.heard(ends.remote(), packet);
            }
        }
    }
}
