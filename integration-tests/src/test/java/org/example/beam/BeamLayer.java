package org.example.beam;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Tap;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;

/** A bottom layer on a device of its own kind. Its header is one byte, and the device wants another before that. */
public final class BeamLayer extends AbstractProvider implements LayerProvider {
    static final int LINK_TYPE = 149;
    static final int MARK = 0xbe;

    record Lamp(String name, int bitRate) implements DeviceModel {}

    public BeamLayer() {
        super("beam", "A beam of light.");
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new Link(setup.context());
    }

    private static final class Link extends AbstractProtocol<NoAddress> implements DeviceListener {
        private final Device device;
        private final Tap tap;

        Link(Context context) {
            super(NoAddress.TYPE);
            controls().answer(Controls.MTU, () -> 500).handle(Controls.PROTOCOL_NUMBER, etherType -> 0);
            tap = context.tap(LINK_TYPE);
            device = context.openDevice(new Lamp("lamp", 8000), (unused, thread, listener) -> Device.inert(), this);
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {
            tap.sent(message.push(1).setU8(0, MARK));
            device.send(Device.ONLY_PEER, message.push(1).setU8(0, 0x55));
        }

        @Override
        public void received(int peer, Message frame) {
            tap.received(frame.pop(1));
            receivers().xDemux(Participants.NONE, frame.pop(1));
        }

        @Override
        public void carrierChanged(boolean up) {}
    }
}
