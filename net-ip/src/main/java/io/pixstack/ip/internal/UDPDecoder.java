package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;

/** Describes UDP datagrams, and hands the payload to the decoder of either port. */
public final class UDPDecoder implements Decoder {
    public UDPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.ipProtocol(UDPHeader.PROTOCOL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (packet.length() < UDPHeader.LENGTH || UDPHeader.totalLength(packet) < UDPHeader.LENGTH) {
            out.describe("UDP bad header");
            out.data(packet);
            return;
        }
        Key from = Key.udpPort(UDPHeader.sourcePort(packet));
        Key to = Key.udpPort(UDPHeader.destinationPort(packet));
        int length = UDPHeader.totalLength(packet);
        String text = "UDP " + from.number() + " > " + to.number() + " length " + (length - UDPHeader.LENGTH);
        if (UDPHeader.isComplete(packet)) {
            out.describe(text);
            out.next(out.knows(to) ? to : from, packet.truncate(length).pop(UDPHeader.LENGTH));
        } else {
            out.describe(text + ", partial");
            out.data(packet.pop(UDPHeader.LENGTH));
        }
    }
}
