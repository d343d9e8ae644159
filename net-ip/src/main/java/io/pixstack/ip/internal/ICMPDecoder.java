package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;

/** Describes ICMP messages. It may be given only a first fragment, so it does not judge the checksum. */
public final class ICMPDecoder implements Decoder {
    public ICMPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.ipProtocol(ICMPHeader.PROTOCOL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (packet.length() < ICMPHeader.LENGTH) {
            out.describe("ICMP truncated");
            out.data(packet);
            return;
        }
        int type = ICMPHeader.type(packet);
        String text = "ICMP " + ICMPHeader.describe(type, ICMPHeader.code(packet), ICMPHeader.parameter(packet));
        Message body = packet.pop(ICMPHeader.LENGTH);
        if (!ICMPHeader.isQuery(type) && IPHeader.isPresent(body)) {
            text += ", for " + new IPv4Address(IPHeader.source(body)) + " > "
                    + new IPv4Address(IPHeader.destination(body)) + " protocol " + IPHeader.protocol(body);
        }
        out.describe(text);
    }
}
