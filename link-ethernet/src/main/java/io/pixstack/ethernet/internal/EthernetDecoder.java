package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.security.Key;
import java.util.List;

/** Describes Ethernet frames, and the common protocols on them that PixStack does not speak. It needs no libpcap. */
public final class EthernetDecoder implements Decoder {
    static final Key ETHERNET = Key.linkType(Pcapng.LINKTYPE_ETHERNET);
    static final Key VLAN = Key.etherType(0x8100);
    static final Key OUTER_VLAN = Key.etherType(0x88a8);
    static final Key IPV6 = Key.etherType(0x86dd);
    static final List<Key> OTHER_IPV6 = List.of(Key.firstNibble(6), Key.linkType(229), Key.ipProtocol(41));
    static final Key ICMPV6 = Key.ipProtocol(58);

    @Override
    public List<Key> keys() {
        return List.of(ETHERNET, VLAN, OUTER_VLAN, IPV6, ICMPV6);
    }

    @Override
    public List<Key> fallbackKeys() {
        return OTHER_IPV6;
    }

    /** The work is in another class, so that pcap4j is loaded only for a capture that needs it. */
    @Override
    public void decode(Key key, Message packet, Dissection out) {
        new Pcap4jDissector(packet, out).read(key);
    }
}
