package io.pixstack.sim.kit;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;

/** A bottom layer with no header: a message is a frame. */
final class Wire extends AbstractProtocol<NoAddress> implements DeviceListener {
    private static final int MTU = 1500;

    private final Context context;
    private final Device device;
    private boolean carrier;

    Wire(Context context) {
        super(NoAddress.TYPE);
        this.context = context;
        Driver none = (scope, thread, listener) -> {
            throw new IllegalStateException("the kit's wire has no real device");
        };
        device = context.forLayer("wire").openDevice(new DeviceSpec.Wire("wire"), none, this);
        controls()
                .answer(Controls.MTU, () -> MTU)
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                .answer(Controls.CARRIER, () -> carrier);
    }

    @Override
    protected void push(Participants<NoAddress> participants, Message message) {
        if (message.length() > MTU) {
            throw new AssertionError("a frame of " + message.length() + " bytes was pushed into a link whose MTU is "
                    + MTU + "; count every byte that the layer adds in overhead(), or in its answer to Controls.MTU");
        }
        context.report(message, TransmitFeedback.Outcome.DEPARTED);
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
