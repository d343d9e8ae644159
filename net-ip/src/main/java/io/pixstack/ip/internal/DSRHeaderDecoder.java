package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.dsr.DSRDecoder;
import java.util.List;

/** Describes DSR headers in IP, and what is carried as IP in IP. */
public final class DSRHeaderDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.ipProtocol(DSRFraming.PROTOCOL), Key.ipProtocol(DSRFraming.IP_IN_IP));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.number() == DSRFraming.IP_IN_IP) {
            out.next(Key.etherType(IPHeader.ETHER_TYPE), packet);
        } else {
            DSRDecoder.decode(IPv4Address.TYPE, packet, out).ifPresent(next -> out.next(Key.ipProtocol(next), packet));
        }
    }
}
