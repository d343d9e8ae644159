package io.pixstack.dsr.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.Map;

/** Makes and numbers the packets that start at this node. */
public final class PacketFactory<A extends Address> {
    private static final int DEFAULT_HOP_LIMIT = 64;

    private final A home;

    /** The number of the last payload for each destination. */
    private final Map<A, Integer> payloadNumbers = new RecentMap<>(() -> 256);

    private int nextPacketNumber;

    PacketFactory(Context context, A home) {
        this.home = home;
        // Random, so that neighbours do not take a restarted node's packets for ones that they have seen.
        nextPacketNumber = context.random().nextInt();
    }

    /** Returns a packet of our own with no payload. */
    public Packet<A> newPacket(A destination) {
        return numbered(
                new CarrierHeader<>(home, destination, DEFAULT_HOP_LIMIT, 0, 0),
                nextPacketNumber++,
                Message.allocate(0));
    }

    /**
     * Returns a packet that starts here, with a fresh number in place of the header's. Each destination has its own
     * sequence of numbers. With a shared sequence, traffic to other nodes could wrap it, and the destination would
     * mistake a repeated payload for a duplicate.
     */
    public Packet<A> newPacket(CarrierHeader<A> header, Message payload) {
        int number = payloadNumbers.merge(header.destination(), nextPacketNumber++, (last, unused) -> last + 1);
        return numbered(header, number, payload);
    }

    private Packet<A> numbered(CarrierHeader<A> header, int number, Message payload) {
        Packet<A> packet = new Packet<>(
                new CarrierHeader<>(
                        header.source(), header.destination(), header.hopLimit(), number & 0xffff, header.attributes()),
                payload);
        packet.origin = home;
        return packet;
    }
}
