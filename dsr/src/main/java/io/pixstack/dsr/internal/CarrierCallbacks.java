package io.pixstack.dsr.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.List;

/** The protected methods of {@link DSRModule}, where each is described, for callers outside its package. */
public interface CarrierCallbacks<A extends Address> {
    void transmit(CarrierHeader<A> header, A nextHop, Message message);

    void deliver(Packet<A> packet);

    void undeliverable(Packet<A> packet);

    ChannelLoad channelLoad();

    void heardFrom(A neighbor);

    void expired(Packet<A> packet);

    List<DSRModule.Piece> fragment(Packet<A> packet, int room);
}
