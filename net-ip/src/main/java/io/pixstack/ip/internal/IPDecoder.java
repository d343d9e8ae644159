package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;

/** Describes IPv4 packets. Only the first fragment of a datagram is handed on. */
public final class IPDecoder implements Decoder {
    private static final int LINK_TYPE_RAW = 101;
    private static final int LINK_TYPE_IPV4 = 228;

    public IPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.etherType(IPHeader.ETHER_TYPE), Key.linkType(LINK_TYPE_RAW), Key.linkType(LINK_TYPE_IPV4));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.equals(Key.linkType(LINK_TYPE_RAW)) && packet.length() > 0) {
            Key other = Key.firstNibble(packet.getU8(0) >> 4);
            if (out.knows(other)) {
                out.next(other, packet);
                return;
            }
        }
        if (!IPHeader.isPresent(packet)) {
            out.describe("IPv4 bad header");
            out.data(packet);
            return;
        }
        Key next = Key.ipProtocol(IPHeader.protocol(packet));
        boolean handedOn = IPHeader.fragmentOffset(packet) == 0 && out.knows(next);
        out.describe("IPv4 " + summary(packet) + (handedOn ? "" : " protocol " + next.number()) + remarks(packet));
        packet.truncate(Math.min(packet.length(), IPHeader.totalLength(packet))).pop(IPHeader.length(packet));
        if (handedOn) {
            out.next(next, packet);
        } else {
            out.data(packet);
        }
    }

    private static String summary(Message packet) {
        return new IPv4Address(IPHeader.source(packet)) + " > " + new IPv4Address(IPHeader.destination(packet))
                + " ttl " + IPHeader.ttl(packet) + " length " + IPHeader.totalLength(packet);
    }

    private static String remarks(Message packet) {
        StringBuilder text = new StringBuilder();
        if (IPHeader.dontFragment(packet)) {
            text.append(" DF");
        }
        if (IPHeader.isFragment(packet)) {
            text.append(IPHeader.moreFragments(packet) ? ", fragment" : ", last fragment")
                    .append(" of ")
                    .append(IPHeader.identification(packet))
                    .append(" at ")
                    .append(IPHeader.fragmentOffset(packet));
        }
        if (IPHeader.length(packet) > IPHeader.MIN_LENGTH) {
            text.append(IPOptions.findFault(packet) == IPOptions.NO_FAULT ? ", options" : ", bad options");
        }
        if (!IPHeader.hasGoodChecksum(packet)) {
            text.append(", bad checksum");
        }
        if (IPHeader.totalLength(packet) > packet.length()) {
            text.append(", truncated");
        }
        return text.toString();
    }
}
