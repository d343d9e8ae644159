package org.example.mesh;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import java.util.Optional;

/** Makes a mesh out of a link on which every neighbour hears every frame. The layers above see one link. */
final class Mesh extends AbstractProtocol<NodeNumber> implements Receiver<NoAddress> {
    private static final int DEFAULT_MAX_HOPS = 8;
    private static final int HOP_LIMIT = 64;

    /** The first of ARP's hardware types for experiments (RFC 5494). */
    private static final int HARDWARE_TYPE = 36;

    private final Protocol<NoAddress> below;
    private final Session link;
    private final NodeNumber home;
    private final Routing dsr;
    private final DropReason truncated;
    private final DropReason noReceiver;

    Mesh(Context context, Protocol<NoAddress> below, Options options) {
        super(NodeNumber.TYPE, below);
        this.below = below;
        link = below.xOpen(Participants.NONE);
        home = options.get(MeshProvider.NUMBER);
        truncated = context.dropReason("truncated");
        noReceiver = context.dropReason("no-receiver");
        dsr = new Routing(context, options);
        controls()
                .prefer(dsr)
                .answer(NodeNumber.TYPE.localAddress(), () -> home)
                .answer(NodeNumber.TYPE.broadcastAddress(), () -> NodeNumber.EVERYONE)
                .answer(Controls.ARP_HARDWARE_TYPE, () -> HARDWARE_TYPE)
                .handleSome(Controls.PROTOCOL_NUMBER, type -> Optional.of(MeshHeader.PROTOCOLS.indexOf(type))
                        .filter(place -> place >= 0));
        below.xOpenEnable(0, this);
    }

    @Override
    protected void push(Participants<NodeNumber> ends, Message message) {
        dsr.xPush(new CarrierHeader<>(home, ends.remote(), HOP_LIMIT, 0, 0), ends.number(), message);
    }

    @Override
    public void xDemux(Participants<NoAddress> ends, Message frame) {
        if (frame.length() < MeshHeader.LENGTH) {
            truncated.drop(frame);
        } else {
            dsr.processDSROptions(MeshHeader.pop(frame), frame);
        }
    }

    @Override
    public void carrierChanged(boolean up) {
        receivers().carrierChanged(up);
    }

    @Override
    public void close() {
        below.xOpenDisable(0, this);
        dsr.close();
        link.close();
    }

    private Carrier<NodeNumber> carrier() {
        return new Carrier<>(
                NodeNumber.TYPE,
                home,
                NodeNumber.EVERYONE,
                below.xControl(Controls.MTU).orElseThrow() - MeshHeader.LENGTH,
                LinkTiming.of(below).withHeader(MeshHeader.LENGTH),
                below.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE),
                /* overhears= */ true,
                /* alignment= */ 1,
                DEFAULT_MAX_HOPS);
    }

    private final class Routing extends DSRModule<NodeNumber> {
        Routing(Context context, Options options) {
            super(context, carrier(), options);
        }

        @Override
        protected void transmit(CarrierHeader<NodeNumber> header, NodeNumber nextHop, Message message) {
            link.xPush(MeshHeader.push(header, message));
        }

        @Override
        protected void deliver(CarrierHeader<NodeNumber> header, int number, Message payload) {
            if (!receivers().xDemux(new Participants<>(header.destination(), header.source(), number), payload)) {
                noReceiver.drop(payload);
            }
        }

        @Override
        protected void undeliverable(CarrierHeader<NodeNumber> header, int number, Message payload) {
            receivers().undeliverable(new Participants<>(header.source(), header.destination(), number), payload);
        }
    }
}
