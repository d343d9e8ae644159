package io.pixstack.sim.kit;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.file.Pcapng;
import java.util.Optional;

/** A bottom layer with no header: a message is a frame. */
final class Wire extends BottomLayer<NoAddress> {
    private static final int MTU = 1500;

    private final Device device;

    Wire(Context context) {
        super(NoAddress.TYPE, context.forLayer("wire"), Pcapng.LINKTYPE_USER0);
        device = openDevice(new DeviceSpec.Wire("wire"), (scope, thread, listener) -> {
            throw new IllegalStateException("the kit's wire has no real device");
        });
        controls().answer(Controls.MTU, () -> MTU).answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE);
    }

    /** Gives IP a protocol number, so that it runs on this wire. */
    Wire carryingIP() {
        controls()
                .handleSome(
                        Controls.PROTOCOL_NUMBER,
                        type -> type == IPv4Packets.ETHER_TYPE ? Optional.of(0) : Optional.empty());
        return this;
    }

    @Override
    protected void send(Participants<NoAddress> participants, Message message) {
        if (message.length() > MTU) {
            throw new AssertionError("a frame of " + message.length() + " bytes was pushed into a link whose MTU is "
                    + MTU + "; count every byte that the layer adds in overhead(), or in its answer to Controls.MTU");
        }
        context().report(message, TransmitFeedback.Outcome.DEPARTED);
        tap().sent(message);
        device.send(Device.ONLY_PEER, message);
    }

    @Override
    protected void receive(int peer, Message frame) {
        if (isEnabled()) {
            tap().received(frame);
            passUp(Participants.NONE, frame);
        } else {
            disabled().drop(frame);
        }
    }
}
