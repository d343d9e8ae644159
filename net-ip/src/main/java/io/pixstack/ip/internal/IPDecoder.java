package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.security.Key;
import java.util.List;
import java.util.stream.Stream;

/** Describes IPv4 packets. Only the first fragment of a datagram is handed on. */
public final class IPDecoder implements Decoder {

    private static final int LINK_TYPE_IPV4 = 228;
    private static final int TOTAL_LENGTH = 2;

    /** Raw IP as older capture tools number it. */
    private static final List<Key> OLD_RAW = List.of(Key.linkType(12), Key.linkType(14));

    private static final Key TEST_PACKET = Key.ipProtocol(0);

    public IPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(
                Key.etherType(IPHeader.ETHER_TYPE), Key.linkType(Pcapng.LINKTYPE_RAW), Key.linkType(LINK_TYPE_IPV4));
    }

    @Override
    public List<Key> fallbackKeys() {
        return Stream.concat(OLD_RAW.stream(), Stream.of(TEST_PACKET)).toList();
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.equals(TEST_PACKET)) {
            out.describe("test packet");
            out.data(packet);
            return;
        }
        if ((key.equals(Key.linkType(Pcapng.LINKTYPE_RAW)) || OLD_RAW.contains(key)) && packet.length() > 0) {
            Key other = Key.firstNibble(packet.getU8(0) >> 4);
            if (out.knows(other)) {
                out.next(other, packet);
                return;
            }
        }
        // A packet that was captured before the adapter cut it into segments has no length and no checksum yet.
        boolean offloaded = packet.length() >= IPHeader.MIN_LENGTH && IPHeader.totalLength(packet) == 0;
        if (!IPHeader.isPresent(offloaded ? packet.copy().setU16(TOTAL_LENGTH, 0xffff) : packet)) {
            out.describe("IPv4 bad header");
            out.data(packet);
            return;
        }
        Key next = Key.ipProtocol(IPHeader.protocol(packet));
        boolean handedOn = IPHeader.fragmentOffset(packet) == 0 && out.knows(next);
        int length = offloaded ? packet.length() : IPHeader.totalLength(packet);
        out.describe("IPv4 " + summary(packet, length) + (handedOn ? "" : " protocol " + next.number())
                + remarks(packet, offloaded));
        packet.truncate(Math.min(packet.length(), length)).pop(IPHeader.length(packet));
        if (handedOn) {
            out.next(next, packet);
        } else {
            out.data(packet);
        }
    }

    private static String summary(Message packet, int length) {
        return new IPv4Address(IPHeader.source(packet)) + " > " + new IPv4Address(IPHeader.destination(packet))
                + " ttl " + IPHeader.ttl(packet) + " length " + length;
    }

    private static String remarks(Message packet, boolean offloaded) {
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
        if (offloaded) {
            text.append(", offloaded");
        } else if (!IPHeader.hasGoodChecksum(packet)) {
            text.append(", bad checksum");
        }
        if (IPHeader.totalLength(packet) > packet.length()) {
            text.append(", truncated");
        }
        return text.toString();
    }
}
