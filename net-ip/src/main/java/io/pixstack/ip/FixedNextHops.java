package io.pixstack.ip;

import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds neighbours in the table that the link gives. */
final class FixedNextHops<L extends Address> implements NextHops<L> {
    /** The most packets that wait to be handed back. It is more than the burst of ICMP errors that they could cause. */
    private static final int MAX_RETURNING = 16;

    private final Context context;
    private final SortedMap<IPv4Address, L> stations;
    private final IntObjectMap<Session> sessions = new IntObjectHashMap<>();
    private final Consumer<Message> undeliverable;
    private final DropReason unknown;
    private int returning;

    FixedNextHops(
            Context context,
            Protocol<L> link,
            Participants<L> everyone,
            Map<IPv4Address, L> table,
            Consumer<Message> undeliverable) {
        this.context = context;
        this.undeliverable = undeliverable;
        stations = Collections.unmodifiableSortedMap(new TreeMap<>(table));
        unknown = context.dropReason("unknown-neighbor");
        stations.forEach((address, station) -> sessions.put(
                address.bits(), link.xOpen(new Participants<>(everyone.local(), station, everyone.number()))));
    }

    @Override
    public void send(int neighbor, Message packet) {
        Session session = sessions.get(neighbor);
        if (session != null) {
            session.xPush(packet);
            return;
        }
        unknown.drop(packet);
        if (returning < MAX_RETURNING) {
            returning++;
            Message kept = packet.copy();
            context.post(() -> {
                returning--;
                undeliverable.accept(kept);
            });
        }
    }

    @Override
    public Controllable pathTo(int neighbor) {
        Session session = sessions.get(neighbor);
        return session == null ? new ControlTable() : session;
    }

    @Override
    public boolean addressesNeighbors() {
        return true;
    }

    @Override
    public SortedMap<IPv4Address, L> stations() {
        return stations;
    }

    @Override
    public void close() {
        sessions.values().forEach(Session::close);
    }
}
