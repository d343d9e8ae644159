package io.pixstack.ip;

import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;

/** Sends every packet to the whole link. That suits a link with two ends, which needs no addresses. */
final class BroadcastNextHops<L extends Address> implements NextHops<L> {
    private final Session everyone;

    BroadcastNextHops(Session everyone) {
        this.everyone = everyone;
    }

    @Override
    public void send(int neighbor, Message packet) {
        everyone.xPush(packet);
    }

    @Override
    public Session pathTo(int neighbor) {
        return everyone;
    }

    @Override
    public boolean addressesNeighbors() {
        return false;
    }

    @Override
    public void close() {
        everyone.close();
    }
}
