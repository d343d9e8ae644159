package io.pixstack.udp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;
import java.util.Locale;

/** Describes the header that a UDP link puts before packets other than IPv4. */
public final class UDPLinkDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.firstNibble(LinkHeader.MARK), Key.layer("udp"));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (!LinkHeader.isPresent(packet)) {
            out.describe("UDP link truncated");
            out.data(packet);
            return;
        }
        int etherType = LinkHeader.etherType(packet);
        out.describe(String.format(
                Locale.ROOT, "UDP link type 0x%04x%s", etherType, LinkHeader.isBroadcast(packet) ? " broadcast" : ""));
        out.next(Key.etherType(etherType), packet.pop(LinkHeader.LENGTH));
    }
}
