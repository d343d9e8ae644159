package org.example.slip;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.file.Pcapng;
import java.util.Optional;

/** SLIP on a serial line that a TCP server offers. It has no header, so it carries only one protocol. */
final class SLIP extends BottomLayer<NoAddress> {
    private final SLIPFraming framing = new SLIPFraming();
    private final DropReason tooLong;
    private final Device device;

    SLIP(Context context, HostPort server, int baud) {
        super(NoAddress.TYPE, context, Pcapng.LINKTYPE_RAW);
        tooLong = context.dropReason("too-long");
        SerialLine line = new SerialLine(server.toString(), baud);
        controls()
                .answer(Controls.MTU, () -> SLIPFraming.MTU)
                .answer(Controls.TIMING, () -> line.timing().withHeader(2))
                .handleSome(
                        Controls.PROTOCOL_NUMBER,
                        type -> type == IPv4Packets.ETHER_TYPE ? Optional.of(0) : Optional.empty());
        device = openDevice(line, (scope, thread, listener) -> new TCPLine(scope, thread, listener, server));
    }

    @Override
    protected void send(Participants<NoAddress> ends, Message message) {
        if (message.length() > SLIPFraming.MTU) {
            tooLong.drop(message);
        } else {
            tap().sent(message);
            device.send(Device.ONLY_PEER, SLIPFraming.encode(message));
        }
    }

    @Override
    protected void receive(int peer, Message bytes) {
        framing.decode(bytes, frame -> {
            if (!isEnabled()) {
                disabled().drop(frame);
            } else if (frame.length() > SLIPFraming.MTU) {
                tooLong.drop(frame);
            } else {
                tap().received(frame);
                passUp(Participants.NONE, frame);
            }
        });
    }

    @Override
    protected void onCarrier(boolean up) {
        framing.reset();
    }
}
