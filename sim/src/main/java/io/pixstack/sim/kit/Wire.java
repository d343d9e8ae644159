package io.pixstack.sim.kit;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;

/** A bottom layer with no header: a message is a frame. */
final class Wire extends AbstractProtocol<NoAddress> implements DeviceListener {
    private final Device device;
    private boolean carrier;

    Wire(Context context) {
        super(NoAddress.TYPE);
        Driver none = (scope, thread, listener) -> {
            throw new IllegalStateException("the kit's wire has no real device");
        };
        device = context.forLayer("wire").openDevice(new DeviceSpec.Wire("wire"), none, this);
        controls().answer(Controls.MTU, () -> 1500).answer(Controls.CARRIER, () -> carrier);
    }

    @Override
    protected void push(Participants<NoAddress> participants, Message message) {
        device.send(Device.ONLY_PEER, message);
    }

    @Override
    public void received(int peer, Message frame) {
        receivers().xDemux(Participants.NONE, frame);
    }

    @Override
    public void carrierChanged(boolean up) {
        carrier = up;
        receivers().carrierChanged(up);
    }

    @Override
    public void close() {
        device.close();
    }
}
